//! Checks a stated instance and scales it to integers.

use std::collections::HashMap;

use super::{BARRED, Instance, Job};
use crate::model::calendar::Calendar;
use crate::model::spec::{InstanceSpec, JobSpec, Processing, SetupSpec};
use crate::model::{Decimal, Error, Time, ensure};

const MAX_JOBS: usize = 20_000;
pub(crate) const MAX_MACHINES: usize = 250;
const MAX_SETUP_CELLS: u64 = 9_000_000;
/// For a time or a weight, once scaled to an integer.
pub(crate) const MAX_VALUE: u64 = 1_000_000_000_000;
/// Leaves room to add and subtract a few costs in 64 bits.
const MAX_COST: i128 = 1 << 59;

/// Refuses an instance that is too large, before anything of that size is built.
pub(crate) fn check_size(jobs: usize, machines: usize, setup_tables: usize) -> Result<(), Error> {
    ensure!(jobs > 0, "there are no jobs");
    ensure!(machines > 0, "there are no machines");
    ensure!(jobs <= MAX_JOBS, "there are {jobs} jobs, and the limit is {MAX_JOBS}");
    ensure!(machines <= MAX_MACHINES, "there are {machines} machines, and the limit is {MAX_MACHINES}");
    let cells = (jobs as u64).pow(2) * setup_tables as u64;
    ensure!(cells <= MAX_SETUP_CELLS, "the setups need {cells} cells, and the limit is {MAX_SETUP_CELLS}");
    Ok(())
}

impl Instance {
    pub(crate) fn new(mut spec: InstanceSpec) -> Result<Self, Error> {
        let (jobs, machines, tables) = (spec.jobs.len(), spec.machines.len(), spec.setups.len());
        check_size(jobs, machines, tables)?;
        ensure!(
            tables <= 1 || tables == machines,
            "setups: there are {tables} tables for {machines} machines; give one for all, or one each"
        );
        let job_names: Vec<String> = spec.jobs.iter().map(|job| job.name.clone()).collect();
        check_names("machine", &spec.machines)?;
        check_names("job", &job_names)?;
        spec.calendar.as_ref().map_or(Ok(()), Calendar::check)?;

        let mut time = Scale(0);
        spec.for_each_time(&mut |value| time.0 = time.0.max(value.places()));
        let weight = Scale::fitting(spec.jobs.iter().flat_map(JobSpec::weights));
        let mut instance = Self {
            name: spec.name,
            idle: spec.idle,
            calendar: spec.calendar,
            machine_names: spec.machines,
            job_names,
            jobs: Vec::with_capacity(jobs),
            processing: vec![BARRED; jobs * machines],
            setups: Vec::new(),
            time_places: time.0,
            weight_places: weight.0,
            recipe: None,
        };
        for (index, job) in spec.jobs.iter().enumerate() {
            let added = instance.add_job(job, time, weight);
            added.map_err(|error| error.at(format_args!("job {} (\"{}\")", index + 1, job.name)))?;
        }
        for (index, table) in spec.setups.iter().enumerate() {
            let table = setup_table(table, jobs, time);
            instance.setups.push(table.map_err(|error| error.at(format_args!("setup table {}", index + 1)))?);
        }
        ensure!(
            instance.worst_cost() <= MAX_COST,
            "times and weights are too large together for exact costs; use larger units or fewer decimals"
        );
        Ok(instance)
    }

    fn add_job(&mut self, job: &JobSpec, time: Scale, weight: Scale) -> Result<(), Error> {
        let (index, stride, machines) = (self.jobs.len(), self.job_names.len(), self.machine_count());
        if let Processing::PerMachine(list) = &job.processing {
            ensure!(list.len() == machines, "processing has {} entries for {machines} machines", list.len());
            ensure!(list.iter().any(Option::is_some), "no machine can run it");
        }
        for machine in 0..machines {
            let stated = match &job.processing {
                Processing::Same(length) => Some(*length),
                Processing::PerMachine(list) => list[machine],
            };
            if let Some(length) = stated {
                let place = format_args!("processing on {}", self.machine_names[machine]);
                self.processing[machine * stride + index] = time.unsigned(length).map_err(|e| e.at(place))?;
            }
        }
        if let Some(both) = job.weight {
            ensure!(both.to_f64() >= 0.0, "weight: {both} is negative");
        }
        let [early, tardy] = job.weights();
        self.jobs.push(Job {
            due: time.signed(job.due).map_err(|error| error.at("due"))?,
            release: time.unsigned(job.release).map_err(|error| error.at("release"))?,
            early_weight: weight.unsigned(early).map_err(|error| error.at("early weight"))?,
            tardy_weight: weight.unsigned(tardy).map_err(|error| error.at("tardy weight"))?,
        });
        Ok(())
    }

    /// No schedule that the timing gives costs more, with idle time or without.
    fn worst_cost(&self) -> i128 {
        let longest_setup = self.setups.iter().flatten().copied().max().unwrap_or(0);
        let longest =
            |job| self.machines_for(job).map(|machine| self.processing(machine, job)).max().unwrap_or(0);
        let last_wait = self.jobs.iter().map(|job| job.due.max(job.release)).max().unwrap_or(0);
        let horizon = last_wait + (0..self.job_count()).map(|job| longest(job) + longest_setup).sum::<Time>();
        let worst = |job: &Job| {
            i128::from(job.early_weight.max(job.tardy_weight)) * i128::from(horizon + job.due.abs())
        };
        self.jobs.iter().map(worst).sum()
    }
}

fn check_names(kind: &str, names: &[String]) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for (number, name) in (1..).zip(names) {
        ensure!(!name.trim().is_empty(), "{kind} {number} has no name");
        if let Some(first) = seen.insert(name, number) {
            return Err(Error::new(format_args!("{kind}s {first} and {number} are both named \"{name}\"")));
        }
    }
    Ok(())
}

fn setup_table(spec: &SetupSpec, jobs: usize, time: Scale) -> Result<Vec<Time>, Error> {
    ensure!(spec.between.len() == jobs, "between has {} rows for {jobs} jobs", spec.between.len());
    let no_setups = vec![Decimal::default(); jobs];
    let rows = std::iter::once(spec.initial.as_ref().unwrap_or(&no_setups)).chain(&spec.between);
    let mut table = Vec::with_capacity((jobs + 1) * jobs);
    for (number, row) in rows.enumerate() {
        let name = if number == 0 { "initial".to_owned() } else { format!("row {number} of between") };
        ensure!(row.len() == jobs, "{name} has {} entries for {jobs} jobs", row.len());
        for (column, &setup) in (1..).zip(row) {
            table.push(
                time.unsigned(setup).map_err(|error| error.at(format_args!("{name}, entry {column}")))?,
            );
        }
    }
    Ok(table)
}

/// The number of decimal places that makes a family of values whole.
#[derive(Clone, Copy)]
struct Scale(u8);

impl Scale {
    fn fitting(values: impl Iterator<Item = Decimal>) -> Self {
        Self(values.map(Decimal::places).max().unwrap_or(0))
    }

    fn signed(self, value: Decimal) -> Result<i64, Error> {
        value.scaled(self.0).filter(|scaled| scaled.unsigned_abs() <= MAX_VALUE).ok_or_else(|| {
            let limit = Decimal::new(MAX_VALUE as i64, self.0);
            Error::new(format_args!(
                "{value} is too large; with {} decimal places the limit is {limit}",
                self.0
            ))
        })
    }

    fn unsigned(self, value: Decimal) -> Result<i64, Error> {
        let scaled = self.signed(value)?;
        ensure!(scaled >= 0, "{value} is negative");
        Ok(scaled)
    }
}
