//! A perturbation variant that is accepted reads back from its text.
#![no_main]

use qap_tabu::Perturbation;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(variant) = text.parse::<Perturbation>() else { return };
    assert_eq!(variant.to_string().parse(), Ok(variant));
});
