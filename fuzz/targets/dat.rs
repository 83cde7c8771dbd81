//! An instance that is accepted has a cost, and is the same after it is written and read back.
#![no_main]

use qap_core::qaplib::{format_instance, parse_decimals, parse_instance};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decimals = parse_decimals(bytes);
    let Ok(instance) = parse_instance(bytes) else { return };
    let size = instance.facilities();
    let flows = (0..size).flat_map(|row| instance.flows().row(row)).map(|&flow| flow as f64);
    assert_eq!(decimals.unwrap().flows, flows.collect::<Vec<_>>());
    instance.cost(&Vec::from_iter(0..size)).unwrap();

    let again = parse_instance(format_instance(&instance).unwrap().as_bytes()).unwrap();
    assert_eq!((again.flows(), again.distances()), (instance.flows(), instance.distances()));
});
