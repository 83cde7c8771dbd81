use crate::sandbox::Sandbox;

/// The subcommands that a help text lists.
fn subcommands(help: &str) -> Vec<&str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let lines = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    lines.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect()
}

#[test]
fn every_command_has_examples() {
    let (sandbox, mut commands, mut seen) = (Sandbox::new(), vec![String::new()], vec![]);
    while let Some(command) = commands.pop() {
        let help = sandbox.output(&format!("{command} --help"));
        assert!(help.contains(&format!("\n  qap{command} ")), "qap{command}");
        commands.extend(subcommands(&help).iter().map(|name| format!("{command} {name}")));
        seen.push(command);
    }
    assert!(seen.contains(&" instances fetch".to_owned()));
}

#[test]
fn completions_know_the_options_and_the_algorithms() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Sandbox::new().output(&format!("completions {shell}"));
        assert!(script.contains("time-limit") && script.contains("greedy-2opt"), "{shell}");
    }
}

#[test]
fn every_listed_algorithm_is_described_and_takes_the_defaults_that_it_shows() {
    let sandbox = Sandbox::new();
    let list = sandbox.output("algorithms");
    for algorithm in sandbox.json("algorithms").as_array().unwrap() {
        let name = algorithm["name"].as_str().unwrap();
        assert!(list.lines().any(|line| line.starts_with(&format!("{name} "))), "{name}");
        let description = sandbox.output(&format!("algorithms {name}"));
        let defaults = description.lines().filter_map(|line| line.strip_prefix("  "));
        let settings: Vec<_> = defaults.filter(|line| !line.starts_with(' ')).collect();
        assert_eq!(settings.len(), algorithm["parameters"].as_array().unwrap().len(), "{name}");

        let solve = format!("solve tai10a -a {name} --max-evaluations 100");
        let explicit = [&[solve.as_str()], &settings[..]].concat().join(" --set ");
        assert_eq!(sandbox.json(&explicit)["parameters"], sandbox.json(&solve)["parameters"]);
    }
}
