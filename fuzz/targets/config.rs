//! A config that is accepted has something to run.
#![no_main]

use qap_experiment::{Config, Registry};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Patterns list folders, and without separators they stay in the current one.
    let text = text.replace(['/', '\\'], "_");
    let Ok(config) = Config::parse(&text, &Registry::default()) else { return };
    assert!(config.runs > 0 && !config.instances.is_empty() && !config.algorithms.is_empty());
});
