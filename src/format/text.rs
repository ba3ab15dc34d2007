//! Bytes to text, the way files are really saved. A library for encodings would bring the tables of
//! every script into the wasm.

use std::borrow::Cow;

use crate::model::{Error, ensure};

pub(crate) const MAX_FILE_BYTES: usize = 64 << 20;
const SAVE_AS_UTF_8: &str = "save the file as UTF-8";
/// Bytes 0x80 to 0x9f. Every other byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(crate) fn check_file_size(bytes: &[u8]) -> Result<(), Error> {
    ensure!(
        bytes.len() <= MAX_FILE_BYTES,
        "the file is larger than the limit of {} MB",
        MAX_FILE_BYTES >> 20
    );
    Ok(())
}

/// Follows a byte-order mark; without one, takes UTF-16 if every other byte of the start is zero,
/// UTF-8 if that is valid, and Windows-1252 otherwise.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf_16(rest, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, rest @ ..] => utf_16(rest, u16::from_be_bytes)?.into(),
        [1..=255, 0, 1..=255, 0, ..] => utf_16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=255, 0, 1..=255, ..] => utf_16(bytes, u16::from_be_bytes)?.into(),
        _ => {
            let controls = bytes.iter().take(1024).filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
            ensure!(controls < 8, "this is not a text file or an xlsx workbook");
            match str::from_utf8(bytes) {
                Ok(text) => Cow::from(text.trim_start_matches('\u{feff}')),
                Err(error) => windows_1252(bytes, error.valid_up_to())?.into(),
            }
        }
    };
    Ok(text)
}

fn utf_16(bytes: &[u8], order: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(order)).collect();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| Error::new("the file is damaged: it is not valid UTF-16"))
}

/// Refuses what would come out garbled: UTF-8 with a stray byte, or another script's code page.
fn windows_1252(bytes: &[u8], first_invalid: usize) -> Result<String, Error> {
    let line = |at: usize| 1 + bytes[..at].iter().filter(|&&byte| byte == b'\n').count();
    if let Some(at) = bytes.windows(4).position(|run| run.iter().all(|&byte| byte > 0xa0))
        && str::from_utf8(&bytes[..at + 4]).is_err_and(|error| error.error_len().is_some())
    {
        let cause = format_args!("the text is neither UTF-8, UTF-16 nor Windows-1252; {SAVE_AS_UTF_8}");
        return Err(Error::new(cause).at(format_args!("line {}", line(at))));
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    ensure!(
        valid < invalid,
        "line {}: UTF-8 is mixed with another encoding; {SAVE_AS_UTF_8}",
        line(first_invalid)
    );
    let letter = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into()),
        _ => byte.into(),
    };
    Ok(bytes.iter().map(letter).collect())
}
