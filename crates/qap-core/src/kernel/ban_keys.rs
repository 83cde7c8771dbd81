//! Finding the few bans that a swap may end, 32 at a time.

use bytemuck::Zeroable;
use fearless_simd::prelude::*;

use super::lanes::{Lane, Line};

/// For each ban of a list, its two facilities and the low bits of the time at which it ends.
#[derive(Default)]
pub(crate) struct BanKeys {
    chunks: Vec<[Line; 3]>,
}

impl BanKeys {
    /// The bans that one call of [`suspects`](Self::suspects) looks at.
    pub const CHUNK: usize = i16::COUNT;

    /// Sets the keys of a ban, which is at most one beyond the last.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, keys: [u16; 3]) {
        if slot / Self::CHUNK == self.chunks.len() {
            self.chunks.push(Zeroable::zeroed());
        }
        for (line, key) in self.chunks[slot / Self::CHUNK].iter_mut().zip(keys) {
            line.lanes_mut()[slot % Self::CHUNK] = key as i16;
        }
    }

    /// A bit for each ban from `slot` on that has this time, or one of these facilities.
    #[inline(always)]
    pub fn suspects<S: Simd>(&self, simd: S, slot: usize, [v, w, time]: [u16; 3]) -> u64 {
        let [first, second, until] = &self.chunks[slot / Self::CHUNK];
        let mut found = i16::read(simd, until).simd_eq(time as i16);
        for facilities in [first, second] {
            let facilities = i16::read(simd, facilities);
            found = found | facilities.simd_eq(v as i16) | facilities.simd_eq(w as i16);
        }
        found.to_bitmask()
    }
}
