//! The type of every item that rustdoc lists for the release. The test is that this compiles.
//!
//! A function that is generic is pinned by one of the same signature that calls it. A type that is
//! not `#[non_exhaustive]` is matched in full, since a new field or variant would break its users.

#![expect(dead_code, reason = "these functions are compiled, and never called")]
#![allow(
    clippy::extra_unused_lifetimes,
    clippy::needless_lifetimes,
    clippy::type_complexity,
    reason = "the types are spelt out on purpose"
)]

/// Pins the traits of a type.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}

/// Pins the traits of an algorithm, and the field and the setter of each of its parameters.
macro_rules! algorithm {
    ($algorithm:path { $($parameter:ident: $type:ty,)* }) => {
        const _: () = {
            fn pin(_value: &$algorithm) {
                implements!($algorithm: qap_core::Algorithm + qap_core::Parameters);
                implements!($algorithm: Clone + std::fmt::Debug + PartialEq);
                $(
                    let _: &$type = &_value.$parameter;
                    let _: fn($algorithm, $type) -> $algorithm = <$algorithm>::$parameter;
                )*
            }
        };
    };
}

mod catalog;
mod core;
mod engines;
mod experiment;
mod layout;
mod library;
mod qaplib;
mod reexports;
mod replan;
