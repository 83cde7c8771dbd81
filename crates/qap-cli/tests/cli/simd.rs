//! The instruction set changes the speed, and never the answer.

use serde_json::Value;

use crate::sandbox::{Run, Sandbox};

#[test]
fn a_mistyped_path_gets_one_warning() {
    let run = Run::of(Sandbox::new().command("solve tai10a -a 2opt").env("QAP_SIMD", "protable"));
    assert_eq!((run.code, run.stderr.lines().count()), (0, 1), "{}", run.stderr);
    assert!(run.stderr.starts_with("warning: QAP_SIMD=protable"), "{}", run.stderr);
    assert!(run.stderr.contains("did you mean `portable`?"), "{}", run.stderr);
}

#[test]
fn a_seed_gives_one_answer_on_every_simd_path() {
    let sandbox = Sandbox::new();
    sandbox.run("instances generate grid --size 36 --density 0.2 -o grid.dat");
    for instance in ["tai35a", "grid.dat"] {
        for algorithm in ["auto", "tabu", "pbil-vns"] {
            let arguments = format!(
                "solve {instance} -a {algorithm} --seed 3 --threads 1 --max-evaluations 500000 \
                 --format json"
            );
            let [best, portable] = [None, Some("portable")].map(|path| {
                let mut command = sandbox.command(&arguments);
                let run = Run::of(command.envs(path.map(|path| ("QAP_SIMD", path))));
                run.stdout.parse::<Value>().unwrap_or_else(|_| panic!("{}", run.stderr))
            });
            assert!(portable["kernel"].as_str().unwrap().starts_with("portable/"), "{portable}");
            for key in ["permutation", "cost", "iterations", "evaluations"] {
                assert!(!best[key].is_null(), "{key}");
                assert_eq!(best[key], portable[key], "{key} of {arguments}");
            }
        }
    }
}
