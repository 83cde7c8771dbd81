use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn blocks(language: &str) -> Vec<String> {
    let readme = fs::read_to_string(root().join("README.md")).unwrap().replace("\r\n", "\n");
    let fenced = readme.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| Some(block.strip_prefix(language)?.trim().to_owned())).collect()
}

#[test]
fn its_commands_run() {
    let mut sandbox = Sandbox::new();
    let mut ran = 0;
    for command in blocks("sh").join("\n").replace("\\\n", "").lines() {
        // This test is part of the first, and `cargo xtask check-install` stands for the second.
        if command == "cargo test --workspace" || command.starts_with("cargo install ") {
            continue;
        }
        let arguments =
            command.strip_prefix("qap ").or(command.strip_prefix("cargo run --release -- "));
        let arguments = arguments.unwrap_or_else(|| panic!("an unknown command: {command}"));
        for input in arguments.split_whitespace().filter(|word| word.contains('/')) {
            sandbox = sandbox.with(input, fs::read(root().join(input)).unwrap());
        }
        let run = sandbox.run(arguments);
        assert_eq!(run.code, 0, "{command}\n{}", run.stderr);
        ran += 1;
    }
    assert_eq!(ran, 5);
    assert!(sandbox.path("clinic.svg").exists() && sandbox.path("comparison/report.html").exists());
}

#[test]
fn its_rust_is_an_example_that_is_compiled() {
    let example = fs::read_to_string(root().join("crates/qap/examples/clinic.rs")).unwrap();
    let [code] = &blocks("rust")[..] else { panic!("not one block of Rust") };
    assert!(example.replace("\r\n", "\n").contains(code));
}

#[test]
fn its_links_and_those_of_the_docs_lead_to_files() {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in docs.filter(|path| path.is_file()).chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.is_empty() && !link.contains("://")) {
            assert!(page.with_file_name(link).exists(), "{link} in {}", page.display());
        }
    }
}
