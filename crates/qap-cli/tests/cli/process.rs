//! Signals and pipes.

use std::io::{self, BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

#[test]
fn a_signal_prints_and_saves_the_best_so_far() {
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let sandbox = Sandbox::new();
        let mut solve = sandbox.command("solve tai30a -t 1m --threads 2 --format json -o b.sln -v");
        let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        log.find(|line| line.contains("improved")).unwrap();
        // Twice, as `timeout` does.
        let kill = format!("kill -{signal} {0} {0}", child.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        log.for_each(drop);

        let output = child.wait_with_output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(
            (output.status.code(), &answer["stop_reason"]),
            (Some(code), &"cancelled".into())
        );
        assert_eq!(sandbox.json("eval tai30a b.sln")["cost"], answer["cost"]);
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_loses_nothing() {
    let sandbox = Sandbox::new();
    for arguments in
        ["solve tai10a -a 2opt -o b.sln", "instances list", "completions zsh", "--help"]
    {
        let (_, closed) = io::pipe().unwrap();
        let run = Run::of(sandbox.command(arguments).stdout(closed));
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{arguments}");
    }
    assert!(sandbox.read("b.sln").starts_with("10 "));
}
