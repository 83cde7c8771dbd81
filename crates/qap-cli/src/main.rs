//! The `qap` program.

fn main() -> std::process::ExitCode {
    qap_cli::run(std::env::args_os().collect(), None).into()
}
