//! Decoding the bytes of a text file, in an encoding that is declared, named or guessed.

use std::borrow::Cow;

use encoding_rs::Encoding;
use qap_core::internal::text;

use super::Source;
use super::hint::Hint;

/// A file counts as UTF-16 if more than one byte in this number is zero. UTF-16 has a zero byte in
/// every digit and delimiter, while other encodings of text have none.
const UTF16_BYTES_PER_ZERO: usize = 16;

/// The text of a file.
pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// A warning for the user, if the encoding was guessed.
    pub warning: Option<String>,
}

impl Source {
    /// Decodes the bytes of a text file. The error is the cause, for a message.
    pub(crate) fn decode<'a>(&self, bytes: &'a [u8]) -> Result<Decoded<'a>, String> {
        match declared_encoding(bytes).or(self.encoding.as_deref()) {
            Some(label) => Ok(Decoded { text: decode_as(label, bytes)?, warning: None }),
            None => self.decode_by_guess(bytes),
        }
    }

    /// Decodes UTF-8 and UTF-16, and takes anything else for Windows-1252 with a warning.
    fn decode_by_guess<'a>(&self, bytes: &'a [u8]) -> Result<Decoded<'a>, String> {
        let hint = self.advise(Hint::Encoding);
        let advice = format!("save it as UTF-8, or name its encoding, as in {hint}");
        let warning = match guess_encoding(bytes) {
            Guess::Unicode => None,
            Guess::CodePage => {
                Some(format!("it was read as Windows-1252; if the names look wrong, {advice}"))
            }
            Guess::Mixed { line } => {
                return Err(format!("line {line} is in another encoding than the rest; {advice}"));
            }
        };
        Ok(Decoded { text: text::decode(bytes), warning })
    }
}

/// The legacy encoding that an XML declaration names, as `<?xml version="1.0" encoding="gbk"?>`
/// does.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    (encoding.output_encoding() != encoding_rs::UTF_8).then_some(label)
}

/// Decodes bytes in the encoding called `label`. Valid UTF-8 and a byte-order mark override the
/// label, because the user gives one label for all files and only some of them may need it.
fn decode_as<'a>(label: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, String> {
    let look_up = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    // Python calls the Windows code pages `cp874`, `cp1250` and so on.
    let Some(encoding) = look_up(&label.replace("cp", "windows-")).or_else(|| look_up(label))
    else {
        return Err(format!(
            "`{label}` is not a known encoding; try `windows-1250`, `shift_jis` or `gbk`"
        ));
    };
    if str::from_utf8(bytes).is_ok() || Encoding::for_bom(bytes).is_some() {
        return Ok(text::decode(bytes));
    }
    let Some(unicode) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        return Err(format!("it is not in the encoding {}", encoding.name()));
    };
    // The text still needs its line ends normalised.
    Ok(Cow::Owned(text::decode(unicode.as_bytes()).into_owned()))
}

/// The encoding that some bytes appear to have.
enum Guess {
    /// UTF-8 or UTF-16.
    Unicode,
    /// A legacy code page, such as Windows-1252.
    CodePage,
    /// UTF-8 mixed with a code page, which first appears on `line`. Such a file is refused, since
    /// it could spell one name in two ways.
    Mixed { line: usize },
}

/// Guesses the encoding from the byte sequences that are not valid UTF-8.
///
/// A code page forms a valid non-ASCII character of UTF-8 only now and then, by chance. So a file
/// with at least as many such characters as invalid sequences is taken for a mixture.
fn guess_encoding(bytes: &[u8]) -> Guess {
    if str::from_utf8(bytes).is_ok() {
        return Guess::Unicode;
    }
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let is_utf16 = zeros > bytes.len() / UTF16_BYTES_PER_ZERO;
    let invalid_sequences = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if is_utf16 {
        return Guess::Unicode;
    }
    let characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if characters.filter(|character| !character.is_ascii()).count() < invalid_sequences {
        return Guess::CodePage;
    }
    let valid_start = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    Guess::Mixed { line: valid_start.matches('\n').count() + 1 }
}
