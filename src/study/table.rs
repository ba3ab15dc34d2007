//! A study's results: what the command prints, and all that the page draws from.

use serde::Serialize;

use super::estimate::Estimate;

/// A number, a word, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Number(f64),
    Word(&'static str),
    Empty,
}

/// Named columns, and rows with a cell for each.
#[derive(Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct StudyTable {
    pub columns: Vec<String>,
    #[cfg_attr(target_arch = "wasm32", tsify(type = "(number | string | undefined)[][]"))]
    pub rows: Vec<Vec<Cell>>,
}

impl StudyTable {
    /// Begins a row. The first one names the columns, and the others must follow it.
    pub(super) fn row(&mut self) -> &mut Self {
        self.rows.push(Vec::new());
        self
    }

    fn add(&mut self, name: &str, suffix: &str, cell: Cell) -> &mut Self {
        let last = self.rows.len() - 1;
        if last == 0 {
            self.columns.push([name, suffix].concat());
        }
        self.rows[last].push(cell);
        self
    }

    pub(super) fn word(&mut self, name: &str, word: Option<&'static str>) -> &mut Self {
        self.add(name, "", word.map_or(Cell::Empty, Cell::Word))
    }

    pub(super) fn number(&mut self, name: &str, value: f64) -> &mut Self {
        self.add(name, "", rounded(value))
    }

    pub(super) fn count(&mut self, name: &str, count: usize) -> &mut Self {
        self.number(name, count as f64)
    }

    /// Three columns: the value and the ends of its interval.
    pub(super) fn estimate(&mut self, name: &str, Estimate { value, margin }: Estimate) -> &mut Self {
        self.number(name, value);
        self.add(name, "_low", rounded(value - margin)).add(name, "_high", rounded(value + margin))
    }

    pub(super) fn mean(&mut self, name: &str, samples: &[f64]) -> &mut Self {
        self.estimate(name, Estimate::mean(samples))
    }

    /// No name or word needs quoting.
    pub fn to_csv(&self) -> String {
        let mut text = self.columns.join(",");
        for row in &self.rows {
            for (index, cell) in row.iter().enumerate() {
                text.push(if index == 0 { '\n' } else { ',' });
                match cell {
                    Cell::Number(value) => text += &value.to_string(),
                    Cell::Word(word) => text += word,
                    Cell::Empty => {}
                }
            }
        }
        text + "\n"
    }
}

/// To four decimals. Adding 0 turns -0 into 0.
fn rounded(value: f64) -> Cell {
    if value.is_finite() { Cell::Number((value * 1e4).round() / 1e4 + 0.0) } else { Cell::Empty }
}
