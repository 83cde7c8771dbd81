//! Unpacking gzip, which may be around a file of any format.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

/// The most bytes that a file may unpack to. A thousandth of this can stand for as much, so without
/// a limit a small file could fill the memory.
const MAX_UNPACKED_BYTES: u64 = 500_000_000;

/// The most times that a file may be packed. A web server sometimes packs a `.gz` file again.
const MAX_LAYERS: usize = 2;

pub(crate) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1f\x8b")
}

/// The contents of a file that may be packed with gzip. Any other bytes are returned as they are.
///
/// # Errors
/// The cause, for a message, if the file is damaged or too large.
pub fn unpack(mut bytes: Cow<'_, [u8]>) -> Result<Cow<'_, [u8]>, String> {
    for _ in 0..MAX_LAYERS {
        if is_gzip(&bytes) {
            bytes = Cow::Owned(unpack_layer(&bytes)?);
        }
    }
    Ok(bytes)
}

fn unpack_layer(packed: &[u8]) -> Result<Vec<u8>, String> {
    let damaged = |error: io::Error| {
        format!("it is a gzip file that cannot be unpacked ({error}); check that it is complete")
    };
    // The size in the file's trailer may be wrong. So the bytes are counted first, and a file that
    // is too large is refused before it takes any memory.
    let mut counted = MultiGzDecoder::new(packed).take(MAX_UNPACKED_BYTES + 1);
    let size = io::copy(&mut counted, &mut io::sink()).map_err(damaged)?;
    if size > MAX_UNPACKED_BYTES {
        let limit = MAX_UNPACKED_BYTES / 1_000_000;
        return Err(format!(
            "it is a gzip file that unpacks to more than {limit} MB, which is the limit; unpack \
             it with `gunzip` first"
        ));
    }
    let mut bytes = vec![];
    bytes.try_reserve_exact(size as usize).map_err(|error| damaged(error.into()))?;
    MultiGzDecoder::new(packed).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}
