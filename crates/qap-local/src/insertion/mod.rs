//! Pricing insertions, each in O(n) vector operations.
//!
//! Take one entry `x` out of the permutation. That leaves a string `t` of `n − 1` entries and a
//! hole that `x` will fill. With the hole at `j`, the entry `t[r]` stands at `r + [r ≥ j]`, and
//!
//! ```text
//! own[j]   = Σᵣ distance(x, t[r]) · H[r][j]                  H[r][j] = flow(j, r + [r ≥ j])
//! shift[j] = Σᵣ distance(t[j], t[r]) · (H[r][j] − H[r][j + 1])
//! ```
//!
//! are what `x` costs in the hole, and what the others' cost changes by when the hole moves on.
//! Moving `x` from `j` to `j + 1` thus costs `own[j + 1] − own[j] + shift[j]`, and a running sum
//! prices all its insertions. `H` never changes. Taking out the next entry in place of `x` changes
//! one entry of `t`, so `shift` follows in O(n).
//!
//! Arithmetic wraps, which is exact as long as the delta of each swap of neighbours fits a lane.

mod lane;
mod scanner;
mod tables;

use fearless_simd::{Level, dispatch};
use qap_core::Search;
use scanner::Scanner;
use tables::{Survey, Tables};

use crate::moves::Move;

/// An insertion that lowers the cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Insertion {
    pub from: usize,
    pub to: usize,
    pub delta: i64,
}

impl Insertion {
    pub fn apply(self, permutation: &mut [usize]) {
        Move::Insert { from: self.from, to: self.to }.apply(permutation);
    }
}

/// What is prepared once for a problem, to price its insertions.
pub(crate) struct Insertions {
    level: Level,
    tables: ByWidth<Tables<i32>, Tables<i64>>,
}

enum ByWidth<Narrow, Wide> {
    Narrow(Narrow),
    Wide(Wide),
}

impl Insertions {
    /// Returns `None` if the run stops first.
    pub fn new(search: &mut Search<'_>) -> Option<Self> {
        let survey = Survey::of(search)?;
        let tables = if survey.fits_32_bits {
            ByWidth::Narrow(Tables::new(search, &survey)?)
        } else {
            ByWidth::Wide(Tables::new(search, &survey)?)
        };
        Some(Self { level: simd_level(), tables })
    }

    /// A cursor at a permutation, in O(n²).
    pub fn cursor(&self, permutation: &[usize]) -> Cursor<'_> {
        let scanner = match &self.tables {
            ByWidth::Narrow(tables) => ByWidth::Narrow(Scanner::new(tables)),
            ByWidth::Wide(tables) => ByWidth::Wide(Scanner::new(tables)),
        };
        let mut cursor = Cursor { level: self.level, scanner };
        cursor.reset(permutation);
        cursor
    }
}

/// The best instruction set, unless `QAP_SIMD` names another, as it does for the swap kernel.
fn simd_level() -> Level {
    let best = Level::new();
    match std::env::var("QAP_SIMD").as_deref() {
        Ok("portable") => Level::baseline(),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Ok("avx2") => best.as_avx2().map_or(best, Level::Avx2),
        _ => best,
    }
}

/// Prices the insertions of one permutation, an entry at a time.
pub(crate) struct Cursor<'a> {
    level: Level,
    scanner: ByWidth<Scanner<'a, i32>, Scanner<'a, i64>>,
}

/// Evaluates `$body` with the cursor's scanner, compiled for the CPU's instruction set.
macro_rules! with_scanner {
    ($cursor:ident, $simd:ident, $scanner:ident => $body:expr) => {
        match &mut $cursor.scanner {
            ByWidth::Narrow($scanner) => dispatch!($cursor.level, $simd => $body),
            ByWidth::Wide($scanner) => dispatch!($cursor.level, $simd => $body),
        }
    };
}

impl Cursor<'_> {
    /// Moves to another permutation, in O(n²).
    pub fn reset(&mut self, permutation: &[usize]) {
        with_scanner!(self, simd, scanner => scanner.reset(simd, permutation));
    }

    /// The best insertion of one entry, if its delta is below `limit`, in O(n²). Among equals the
    /// lowest place wins.
    pub fn best_from(&mut self, from: usize, limit: i64) -> Option<Insertion> {
        with_scanner!(self, simd, scanner => scanner.best_from(simd, from, limit))
    }

    /// Makes the insertion that [`best_from`](Self::best_from) has just returned, in O(1).
    pub fn follow(&mut self, insertion: Insertion) {
        match &mut self.scanner {
            ByWidth::Narrow(scanner) => scanner.hole = insertion.to,
            ByWidth::Wide(scanner) => scanner.hole = insertion.to,
        }
    }
}
