//! Reads the schedule of a result JSON back.

use std::collections::HashMap;

use serde::Deserialize;

use crate::format::{json, text};
use crate::{Error, Instance, Schedule};

#[derive(Deserialize)]
struct Stored {
    schedule: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    job: String,
    machine: String,
}

/// Only the order of the rows counts: the times are worked out anew.
pub fn read_schedule(instance: &Instance, bytes: &[u8]) -> Result<Schedule, Error> {
    let stored: Stored = json::parse(&text::decode(bytes)?)?;
    let [jobs, machines] = [instance.job_names(), instance.machine_names()]
        .map(|names| names.iter().zip(0..).collect::<HashMap<_, usize>>());
    let mut sequences = vec![Vec::new(); machines.len()];
    for (index, row) in stored.schedule.iter().enumerate() {
        let unknown =
            |kind, name| Error::new(format_args!("schedule[{index}]: the instance has no {kind} \"{name}\""));
        let machine = machines.get(&row.machine).ok_or_else(|| unknown("machine", &row.machine))?;
        sequences[*machine].push(*jobs.get(&row.job).ok_or_else(|| unknown("job", &row.job))?);
    }
    Schedule::new(instance, sequences)
}
