//! `qap completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;
use qap::{AlgorithmInfo, Registry};

use crate::failure::Result;
use crate::{Cli, console};

const AFTER_HELP: &str = "\
Examples:
  qap completions bash > ~/.local/share/bash-completion/completions/qap
  qap completions zsh > ~/.zfunc/_qap
  qap completions fish > ~/.config/fish/completions/qap.fish";

/// Print a script that makes a shell complete commands and options
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Result {
    // The parser itself takes any name, because the registry has the better error message.
    let names: Vec<_> = Registry::default().algorithms().iter().map(AlgorithmInfo::name).collect();
    let offer_names = |arg: Arg| arg.value_parser(PossibleValuesParser::new(&names));
    let mut command = Cli::command()
        .mut_subcommand("solve", |solve| solve.mut_arg("algorithm", offer_names))
        .mut_subcommand("match", |matching| matching.mut_arg("algorithm", offer_names))
        .mut_subcommand("algorithms", |algorithms| algorithms.mut_arg("name", offer_names));
    let mut script = vec![];
    clap_complete::generate(args.shell, &mut command, "qap", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
