//! The instance that a subcommand works on.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::format::text::MAX_FILE_BYTES;
use crate::model::{Error, Instance};

#[derive(clap::Args)]
pub struct Input {
    /// The instance, or - for standard input.
    file: PathBuf,
    /// Let jobs wait, whatever the file says.
    #[arg(long, conflicts_with = "no_idle")]
    idle: bool,
    /// Start every job as early as it can, whatever the file says.
    #[arg(long)]
    no_idle: bool,
}

impl Input {
    pub fn load(&self) -> Result<Instance, Error> {
        let instance =
            Instance::read(&read_file(&self.file)?).map_err(|error| error.at(self.file.display()))?;
        let idle = (instance.idle() || self.idle) && !self.no_idle;
        Ok(instance.with_idle(idle))
    }
}

/// Reads one byte past the size limit at most, which is enough for the reader to refuse the file.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let read = || {
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path)?)
        };
        let mut bytes = Vec::new();
        source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| Error::new(error).at(path.display()))
}
