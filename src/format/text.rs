//! Bytes to text, the way files are really saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::model::{Error, ensure};

pub(crate) const MAX_FILE_BYTES: usize = 64 << 20;

/// Follows a byte-order mark; without one, takes UTF-16 if every other byte of the start is zero,
/// UTF-8 if that is valid, and Windows-1252 otherwise.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    ensure!(
        bytes.len() <= MAX_FILE_BYTES,
        "the file is larger than the limit of {} MB",
        MAX_FILE_BYTES >> 20
    );
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    text.ok_or_else(|| Error::new(format_args!("the file is damaged: it is not valid {}", encoding.name())))
}
