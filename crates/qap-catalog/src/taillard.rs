//! The generator of the `tai…a` instances (Taillard 1991).

use qap_core::Instance;

use crate::generator::symmetric;

const MODULUS: i64 = (1 << 31) - 1;

/// QAPLIB's instance `tai{size}a`.
pub(crate) fn uniform(size: usize) -> Instance {
    let mut state = 123_456_789;
    let mut draw = |_, _| {
        state = 16_807 * state % MODULUS;
        100 * state / MODULUS
    };
    let (first, second) = (symmetric(size, &mut draw), symmetric(size, &mut draw));
    // Only these two files hold the matrices in the order in which they are drawn.
    let (flows, distances) =
        if matches!(size, 50 | 100) { (first, second) } else { (second, first) };
    Instance::new(flows, distances).expect("small square matrices are an instance")
}
