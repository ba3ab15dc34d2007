//! Where a result goes, and in what form.

use crate::format::result::Report;
use crate::model::Error;

#[derive(clap::Args)]
pub struct Output {
    /// Print the result as JSON.
    #[arg(long)]
    json: bool,
}

impl Output {
    /// Returns what goes to standard output.
    pub fn deliver(&self, report: &Report) -> Result<Vec<u8>, Error> {
        Ok(if self.json { report.to_json() } else { report.to_text() }.into_bytes())
    }
}
