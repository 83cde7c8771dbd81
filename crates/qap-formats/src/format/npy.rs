//! The `.npy` format of `numpy.save`, as `numpy.lib.format` documents it.
//!
//! After the magic bytes and the version come the length of the header, the header, and the values.
//! The header is a Python dictionary:
//!
//! ```text
//! {'descr': '<f8', 'fortran_order': False, 'shape': (6, 6), }
//! ```

use qap_core::qaplib::Number;

/// The offset of the major version, after `\x93NUMPY`.
const VERSION_OFFSET: usize = 6;

/// The offset of the header's length, which has two bytes in version 1 and four in later versions.
const LENGTH_OFFSET: usize = 8;

/// A two-dimensional array of numbers, whose values are decoded when they are asked for.
pub(crate) struct Array<'a> {
    pub rows: usize,
    pub columns: usize,
    element: Element,
    is_column_major: bool,
    data: &'a [u8],
}

/// The type of the values, which the header gives as in `<f8`.
#[derive(Clone, Copy)]
struct Element {
    is_big_endian: bool,
    /// `b` for booleans, `i` and `u` for signed and unsigned integers, and `f` for floats.
    kind: u8,
    size: usize,
}

impl Element {
    fn parse(description: &str) -> Option<Self> {
        let [order @ (b'<' | b'>' | b'|'), kind, size] = *description.as_bytes() else {
            return None;
        };
        let is_number = matches!(
            (kind, size),
            (b'b' | b'i' | b'u', b'1') | (b'i' | b'u' | b'f', b'2' | b'4' | b'8')
        );
        is_number.then(|| Self {
            is_big_endian: order == b'>',
            kind,
            size: usize::from(size - b'0'),
        })
    }

    fn decode(self, bytes: &[u8]) -> Number {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let unused_bits = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (b'f', 8) => Number::Decimal(f64::from_bits(bits)),
            (b'f', 4) => Number::Decimal(f32::from_bits(bits as u32).into()),
            (b'f', _) => Number::Decimal(half_precision(bits)),
            (b'i', _) => Number::Integer(((bits << unused_bits) as i64) >> unused_bits),
            _ => i64::try_from(bits).map_or(Number::Decimal(bits as f64), Number::Integer),
        }
    }
}

/// The value of an IEEE 754 float of 16 bits: a sign, 5 bits of exponent and 10 of fraction.
fn half_precision(bits: u64) -> f64 {
    let sign = if bits >> 15 == 1 { -1.0 } else { 1.0 };
    let fraction = bits & 0x3ff;
    let in_units_of_least = match (bits >> 10) & 0x1f {
        0 => fraction,
        0x1f => return if fraction == 0 { sign * f64::INFINITY } else { f64::NAN },
        exponent => (0x400 + fraction) << (exponent - 1),
    };
    sign * in_units_of_least as f64 / f64::from(1 << 24)
}

impl<'a> Array<'a> {
    /// Parses a file that starts with the magic bytes. The error is the cause, for a message.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, String> {
        let damaged = || "it is a NumPy file whose header is damaged; save it again".to_owned();
        let (header, data) = split_header(bytes).ok_or_else(damaged)?;
        let value_of = |key: &str| Some(header.split_once(&format!("'{key}':"))?.1.trim_start());

        let description = value_of("descr").ok_or_else(damaged)?;
        let quoted = description.strip_prefix('\'').and_then(|rest| rest.split('\'').next());
        let element = quoted.and_then(Element::parse).ok_or(
            "it is a NumPy array that does not hold plain real numbers; save a matrix of integers \
             or floats, or a sparse one with `scipy.io.mmwrite`",
        )?;
        let is_column_major = value_of("fortran_order").ok_or_else(damaged)?.starts_with("True");
        let shape = value_of("shape").and_then(parse_shape).ok_or_else(damaged)?;
        let [rows @ (1..), columns @ (1..)] = shape[..] else {
            return Err(format!(
                "it is a NumPy array of the shape {shape:?}; save one with rows and columns"
            ));
        };
        let needed = rows.checked_mul(columns).and_then(|count| count.checked_mul(element.size));
        if needed != Some(data.len()) {
            return Err(format!(
                "it is a NumPy array of {rows} × {columns} numbers, but has {} bytes of data; \
                 check that it is complete and holds one array",
                data.len()
            ));
        }
        Ok(Self { rows, columns, element, is_column_major, data })
    }

    pub fn get(&self, row: usize, column: usize) -> Number {
        let index = if self.is_column_major {
            column * self.rows + row
        } else {
            row * self.columns + column
        };
        self.element.decode(&self.data[index * self.element.size..][..self.element.size])
    }
}

/// The header and the data of a file.
fn split_header(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let length_size = if *bytes.get(VERSION_OFFSET)? == 1 { 2 } else { 4 };
    let (length, rest) = bytes.get(LENGTH_OFFSET..)?.split_at_checked(length_size)?;
    let length = length.iter().rfold(0, |length, &byte| length << 8 | usize::from(byte));
    let (header, data) = rest.split_at_checked(length)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// Parses the tuple at the start of a text, such as `(6, 6)`. Python 2 wrote it as `(6L, 6L)`.
fn parse_shape(text: &str) -> Option<Vec<usize>> {
    let (sizes, _) = text.strip_prefix('(')?.split_once(')')?;
    let sizes = sizes.split(',').map(str::trim).filter(|size| !size.is_empty());
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}
