//! A solved instance, as JSON and as a table to read.

use super::json::{lines, or_null, quoted};
use super::verdict::verdict;
use crate::model::{Decimal, Instance, Schedule};
use crate::search::Status;

pub(crate) struct Report<'a> {
    pub instance: &'a Instance,
    pub schedule: &'a Schedule,
    pub lower_bound: Option<Decimal>,
    pub algorithm: &'a str,
    pub status: Status,
}

impl Report<'_> {
    fn is_optimal(&self) -> bool {
        self.lower_bound == Some(self.schedule.objective())
    }

    pub fn to_json(&self) -> String {
        let (instance, table) = (self.instance, self.schedule.timetable(self.instance));
        let row = |&job: &usize| {
            let [name, machine] = [&instance.job_names()[job], &instance.machine_names()[table.machine[job]]]
                .map(|name| quoted(name));
            format!(
                "{{\"job\": {name}, \"machine\": {machine}, \"start\": {}, \"end\": {}}}",
                table.start[job], table.end[job]
            )
        };
        let fields = [
            ("objective", table.objective.to_string()),
            ("lower_bound", or_null(self.lower_bound)),
            ("optimal", self.is_optimal().to_string()),
            ("algorithm", quoted(self.algorithm)),
            ("seed", self.status.seed.to_string()),
            ("iterations", self.status.iteration.to_string()),
            ("evaluations", self.status.evaluations.to_string()),
            ("seconds", format!("{:.3}", self.status.seconds)),
            ("stop", serde_json::json!(self.status.stop).to_string()),
            ("schedule", lines(table.sequences.iter().flatten().map(row), 1)),
        ];
        format!("{{\n{}\n}}\n", fields.map(|(key, value)| format!("  \"{key}\": {value}")).join(",\n"))
    }

    pub fn to_text(&self) -> String {
        let (instance, table) = (self.instance, self.schedule.timetable(self.instance));
        let mut rows = vec![["Machine", "Job", "Start", "End", "Due", "Late by", "Cost"].map(String::from)];
        rows.extend(table.sequences.iter().flatten().map(|&job| {
            [
                printable(&instance.machine_names()[table.machine[job]]),
                printable(&instance.job_names()[job]),
                table.start[job].to_string(),
                table.end[job].to_string(),
                instance.user_time(instance.jobs()[job].due).to_string(),
                table.lateness[job].to_string(),
                table.cost[job].to_string(),
            ]
        }));
        let Status { seed, iteration, seconds, stop, .. } = self.status;
        let verdict =
            self.lower_bound.map_or(String::new(), |bound| format!(", {}", verdict(table.objective, bound)));
        let stop = stop.map_or("was stopped".to_owned(), |reason| reason.to_string());
        format!(
            "{}\nTotal cost {}{verdict}\n{} {stop}: {iteration} iterations, {seconds:.2} s, seed {seed}\n",
            aligned(&rows),
            table.objective,
            self.algorithm
        )
    }
}

/// A name must not break the table or steer the terminal.
fn printable(name: &str) -> String {
    name.replace(char::is_control, " ")
}

/// The two columns of names go left, and numbers right.
fn aligned<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; COLUMNS]| {
        let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| match column {
            0 | 1 => format!("{cell:<width$}"),
            _ => format!("{cell:>width$}"),
        });
        cells.collect::<Vec<_>>().join("  ") + "\n"
    };
    rows.iter().map(line).collect()
}
