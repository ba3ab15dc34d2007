//! Instance JSON.

use std::fmt::Display;

use serde::de::DeserializeOwned;

use super::text;
use crate::model::spec::{InstanceSpec, JobSpec, Processing, SetupSpec};
use crate::model::{Decimal, Error, Instance, ensure};

impl Instance {
    /// Reads instance JSON. An error names the key, the line and the column, or the job.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Self::new(parse(json)?)
    }

    /// Reads the bytes of a file, in UTF-8, UTF-16 or Windows-1252.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_json(&text::decode(bytes)?)
    }

    /// Writes instance JSON, a line a job.
    pub fn to_json(&self) -> String {
        let InstanceSpec { name, idle, machines, jobs, setups, .. } = self.to_spec();
        let mut fields = vec![
            "\"version\": 1".to_owned(),
            format!("\"name\": {}", quoted(&name)),
            format!("\"idle\": {idle}"),
            format!("\"machines\": {}", list(machines.iter().map(|name| quoted(name)))),
            format!("\"jobs\": {}", lines(jobs.iter().map(job_json), 1)),
        ];
        if !setups.is_empty() {
            fields.push(format!("\"setups\": {}", lines(setups.iter().map(setup_json), 1)));
        }
        format!("{{\n  {}\n}}\n", fields.join(",\n  "))
    }
}

pub(crate) fn parse<T: DeserializeOwned>(json: &str) -> Result<T, Error> {
    let json = json.trim_start_matches('\u{feff}');
    ensure!(!json.trim().is_empty(), "the file is empty");
    // Tracking the path is slow, so it is done only to explain a failure.
    serde_json::from_str(json).map_err(|plain| {
        if !plain.is_data() {
            return Error::new(plain).at("not valid JSON");
        }
        match serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(json)) {
            Err(located) if located.path().iter().next().is_some() => Error::new(plain).at(located.path()),
            _ => Error::new(plain),
        }
    })
}

fn job_json(job: &JobSpec) -> String {
    let processing = match &job.processing {
        Processing::Same(time) => time.to_string(),
        Processing::PerMachine(times) => list(times.iter().map(|time| or_null(*time))),
    };
    let optional = [
        ("weight", job.weight),
        ("early_weight", job.early_weight),
        ("tardy_weight", job.tardy_weight),
        ("release", Some(job.release).filter(|&release| release != Decimal::default())),
    ];
    let rest: String =
        optional.into_iter().filter_map(|(key, value)| Some(format!(", \"{key}\": {}", value?))).collect();
    format!("{{\"name\": {}, \"processing\": {processing}, \"due\": {}{rest}}}", quoted(&job.name), job.due)
}

fn setup_json(table: &SetupSpec) -> String {
    let between = lines(table.between.iter().map(|row| list(row.iter())), 2);
    format!("{{\"initial\": {}, \"between\": {between}}}", list(table.initial.iter().flatten()))
}

// Numbers are written from their digits: a JSON library would round them through floats.
pub(super) fn or_null(value: Option<Decimal>) -> String {
    value.map_or("null".to_owned(), |value| value.to_string())
}

pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn list(items: impl Iterator<Item = impl Display>) -> String {
    format!("[{}]", items.map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// A list with an item a line.
pub(super) fn lines(items: impl Iterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    format!("[\n{indent}  {}\n{indent}]", items.collect::<Vec<_>>().join(&format!(",\n{indent}  ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instances_survive_a_round_trip() {
        for (instance, _) in crate::testing::random_instances(300, 6, 3) {
            assert_eq!(Instance::from_json(&instance.to_json()).unwrap().to_spec(), instance.to_spec());
        }
    }
}
