//! One definition of an algorithm's parameters, for the library, config files and help text.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Error;

/// An algorithm that can be chosen by name and configured from text. Implement it with
/// [`parameters!`](crate::parameters).
pub trait Parameters: Default + Serialize + DeserializeOwned {
    /// The name that selects it, such as `tabu`.
    const NAME: &'static str;
    /// Where it was published.
    const SOURCE: &'static str;
    /// Its doc comment. The first paragraph is a summary.
    const DESCRIPTION: &'static str;
    /// Each parameter's key and doc comment.
    const FIELDS: &'static [(&'static str, &'static str)];

    /// Checks each parameter against its range.
    ///
    /// # Errors
    /// An [`Error::Parameter`] for the first that is outside it.
    fn check_ranges(&self) -> Result<(), Error>;
}

/// Defines an algorithm's parameter struct.
///
/// The struct is `#[non_exhaustive]`, with public fields, a chaining setter named after each
/// field, `Default`, [`Parameters`], and serde with unknown keys refused.
///
/// ```
/// use qap_core::Parameters;
///
/// qap_core::parameters! {
///     /// Tries random permutations.
///     pub struct Sampling("sampling", "folklore") {
///         /// How many to try.
///         samples: u64 = 100, in 1..=1_000_000;
///     }
/// }
///
/// assert!(Sampling::default().check_ranges().is_ok());
/// assert!(Sampling::default().samples(0).check_ranges().is_err());
/// ```
#[macro_export]
macro_rules! parameters {
    (
        $(#[doc = $description:literal])*
        $visibility:vis struct $algorithm:ident($name:literal, $source:expr) {
            $(
                $(#[doc = $doc:literal])*
                $field:ident: $type:ty = $default:expr $(, in $range:expr)?;
            )*
        }
    ) => {
        $(#[doc = $description])*
        #[derive(Debug, Clone, PartialEq)]
        #[derive($crate::__serde::Serialize, $crate::__serde::Deserialize)]
        #[serde(crate = "::qap_core::__serde", default, deny_unknown_fields)]
        #[non_exhaustive]
        $visibility struct $algorithm {
            $($(#[doc = $doc])* pub $field: $type,)*
        }

        #[allow(clippy::derivable_impls)]
        impl Default for $algorithm {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $algorithm {
            $(
                #[doc = concat!("Sets the field `", stringify!($field), "`.")]
                #[must_use]
                pub fn $field(mut self, value: $type) -> Self {
                    self.$field = value;
                    self
                }
            )*
        }

        impl $crate::Parameters for $algorithm {
            const NAME: &'static str = $name;
            const SOURCE: &'static str = $source;
            const DESCRIPTION: &'static str = concat!($($description, "\n"),*);
            const FIELDS: &'static [(&'static str, &'static str)] =
                &[$((stringify!($field), concat!($($doc, "\n"),*))),*];

            fn check_ranges(&self) -> ::std::result::Result<(), $crate::Error> {
                $($(
                    let range: ::std::ops::RangeInclusive<$type> = $range;
                    if !range.contains(&self.$field) {
                        let (low, high, value) = (range.start(), range.end(), &self.$field);
                        let problem = format!("must be from {low} to {high}, not {value}");
                        return Err($crate::Error::parameter(stringify!($field), problem));
                    }
                )?)*
                Ok(())
            }
        }
    };
}
