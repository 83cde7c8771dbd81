//! Getting the bytes of a source, and finding their format.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use super::{Source, source_error};
use crate::Error;
use crate::format::{Format, Signature, identify_bytes, identify_text, is_gzip, unpack};

/// The most bytes that a workbook may have, packed or unpacked.
pub(crate) const MAX_WORKBOOK_BYTES: u64 = 100_000_000;

/// The contents of a file in a format that some reader takes.
pub(crate) struct Identified<'a> {
    pub signature: &'static Signature,
    pub bytes: &'a [u8],
    /// The decoded bytes, or nothing if the format is binary.
    pub text: Cow<'a, str>,
    /// A warning for the user, if the encoding was guessed.
    pub encoding_warning: Option<String>,
}

/// Reads a file in full. A workbook or a file that no reader takes is read only up to one byte
/// beyond the limit for workbooks, which is enough to refuse it later.
fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = qap_core::internal::files::open_input(path)?;
    let mut bytes = vec![];
    let has_more = file.by_ref().take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)? as u64
        > MAX_WORKBOOK_BYTES;
    let may_be_large = || {
        is_gzip(&bytes) || identify_bytes(&bytes).is_none_or(|found| found.format == Format::NumPy)
    };
    if has_more && may_be_large() {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

impl Source {
    /// The bytes that the source holds, or else those of its file, unpacked if they are gzip.
    pub(crate) fn contents(&self) -> Result<Cow<'_, [u8]>, Error> {
        let stored = match &self.bytes {
            Some(bytes) => Cow::Borrowed(&bytes[..]),
            None => read_within_limit(self.path()).map(Cow::Owned).map_err(|error| {
                source_error(self, None, format!("cannot read it: {error}; check the path"))
            })?,
        };
        unpack(stored).map_err(|problem| source_error(self, None, problem))
    }

    /// Finds the format of the source's [contents](Self::contents), and decodes them if they are
    /// text. The `extension` of its file marks some graph formats.
    ///
    /// # Errors
    /// If no reader takes the format, or the text cannot be decoded.
    pub(crate) fn identify<'a>(
        &self,
        bytes: &'a [u8],
        extension: &str,
    ) -> Result<Identified<'a>, Error> {
        let fail = |problem: String| source_error(self, None, problem);
        let file = match identify_bytes(bytes) {
            Some(signature) => {
                Identified { signature, bytes, text: "".into(), encoding_warning: None }
            }
            None => {
                let decoded = self.decode(bytes).map_err(fail)?;
                let signature = identify_text(&decoded.text, extension);
                Identified {
                    signature,
                    bytes,
                    text: decoded.text,
                    encoding_warning: decoded.warning,
                }
            }
        };
        if let Some(refusal) = file.signature.refusal() {
            return Err(fail(refusal));
        }
        match self.path_and_sheet() {
            (_, Some(sheet)) if file.signature.format != Format::Workbook => {
                Err(fail(format!("it is not an xlsx workbook; leave out `#{sheet}`")))
            }
            _ => Ok(file),
        }
    }
}

impl Identified<'_> {
    /// A warning of the first control character in the text, which reading it leaves out. Those at
    /// the end are only padding.
    pub fn control_character_warning(&self) -> Option<String> {
        let text = self.text.trim_end_matches(char::is_control).as_bytes();
        let is_control = |&byte: &u8| byte < b' ' && !byte.is_ascii_whitespace();
        // Without an early exit, the compiler tests many bytes at once.
        let has_any = text.iter().fold(false, |found, byte| found | is_control(byte));
        let offset = has_any.then(|| text.iter().position(is_control))??;
        let line = text[..offset].iter().filter(|&&byte| byte == b'\n').count() + 1;
        Some(format!(
            "line {line} has a control character, which was left out; check that the file is \
             plain text"
        ))
    }
}

/// The extension of a source's file in lower case, without any `.gz` after it.
pub fn extension_of(source: &Source) -> String {
    let name = source.path().to_string_lossy().to_lowercase();
    let extension = Path::new(name.trim_end_matches(".gz")).extension();
    extension.unwrap_or_default().to_string_lossy().into_owned()
}

/// The same source with its contents in memory. A pipe can be read only once, and this lets several
/// readers try its contents in turn.
pub fn fetch(source: &Source) -> Result<Cow<'_, Source>, Error> {
    if source.is_in_memory() {
        return Ok(Cow::Borrowed(source));
    }
    Ok(match source.contents()? {
        Cow::Borrowed(_) => Cow::Borrowed(source),
        Cow::Owned(bytes) => Cow::Owned(Source { bytes: Some(bytes), ..source.clone() }),
    })
}

/// The text of a [fetched](fetch) source.
///
/// Returns `None` for a table in memory, binary data, a path that names a sheet, and bytes that
/// cannot be decoded. Loading the source as a table then reads it or reports the cause.
pub fn text_of(source: &Source) -> Option<Cow<'_, str>> {
    let bytes = source.bytes.as_deref()?;
    let (_, sheet) = source.path_and_sheet();
    if identify_bytes(bytes).is_some() || sheet.is_some() {
        return None;
    }
    source.decode(bytes).ok().map(|decoded| decoded.text)
}
