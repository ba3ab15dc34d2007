//! What the text of one cell says.

mod date;
mod duration;
mod number;
#[cfg(test)]
mod tests;

use super::sheet::{Cell, Kind};
use crate::model::Decimal;
use crate::model::calendar::Moment;

pub(crate) use date::from_number as date_from_number;
pub(crate) use duration::unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    /// `rounded` if it had too many decimal places.
    Number { value: Decimal, rounded: bool },
    /// In seconds: `90 min`.
    Span(Decimal),
    /// In seconds: `1:30`, which may be a duration or a time of day.
    Clock(i64),
    /// The start of a day, and perhaps the seconds after it. `zoned` if a time zone was left out.
    Date { day: Moment, time: Option<i64>, zoned: bool },
}

/// The two habits that a cell alone may not show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub decimal_comma: bool,
    pub month_first: bool,
}

pub(crate) fn parse(cell: Cell, style: Style) -> Option<Value> {
    let (text, comma) = (cell.text(), style.decimal_comma && cell.kind != Kind::Number);
    if text.len() <= 15 && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse::<i64>().ok().map(|whole| Value::Number { value: whole.into(), rounded: false });
    }
    if text.len() > 400 {
        return None;
    }
    let text: String = text.chars().map(plain).collect();
    (number::parse(&text, comma).map(|(value, rounded)| Value::Number { value, rounded }))
        .or_else(|| duration::clock(&text).map(Value::Clock))
        .or_else(|| duration::span(&text, comma).map(Value::Span))
        .or_else(|| date::parse(&text, style.month_first))
}

/// The value under any style.
pub(crate) fn guess(cell: Cell) -> Option<Value> {
    parse(cell, Style::default()).or_else(|| parse(cell, Style { decimal_comma: true, month_first: true }))
}

/// Whether the cell is empty, or holds what people type for "none".
pub(crate) fn is_blank(cell: Cell) -> bool {
    matches!(cell.text(), "" | "-" | "--" | "–" | "—" | "n/a" | "N/A" | "NA" | "n.a.")
}

/// The ASCII twin of a typographic or full-width character.
fn plain(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        '−' | '–' => '-',
        '’' => '\'',
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    }
}

/// Up to nine digits and nothing else.
fn whole(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() <= 9 && text.bytes().all(|byte| byte.is_ascii_digit()))
}
