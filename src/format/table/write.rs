//! An instance as tables that read back to the same instance.

use super::layout::Setting;
use super::setups;
use super::words::{Heading, protected};
use crate::format::sheet::{Kind, Row, Sheet, csv};
use crate::model::calendar::{Calendar, DAY, Moment, Unit, hours_text};
use crate::model::{Decimal, Error, Instance};

/// A cell's text and kind.
pub(crate) type Entry = (String, Kind);

pub(crate) fn name(text: &str) -> Entry {
    (protected(text), Kind::Text)
}

pub(crate) fn heading(text: &str) -> Entry {
    (text.to_owned(), Kind::Heading)
}

pub(crate) fn number(value: Decimal) -> Entry {
    (value.to_string(), Kind::Number)
}

pub(crate) fn row(entries: &[Entry]) -> Row {
    let mut row = Row::default();
    entries.iter().for_each(|(text, kind)| row.push(text, *kind));
    row
}

pub(crate) fn sheet(name: &str, rows: Vec<Row>) -> Sheet {
    Sheet { name: name.to_owned(), separator: None, rows }
}

/// Writes times as the user states them. Each text reads back as the same time.
#[derive(Clone, Copy)]
pub(crate) struct Wording(pub Option<Calendar>);

impl Wording {
    fn seconds(self, time: Decimal) -> Option<Decimal> {
        time.times(self.0?.unit.seconds(), 1)
    }

    fn in_seconds(self, time: Decimal) -> Entry {
        self.seconds(time).map_or_else(|| number(time), |seconds| (format!("{seconds} s"), Kind::Duration))
    }

    pub fn duration(self, time: Decimal) -> Entry {
        let Some(Calendar { unit, stated_unit: Some(stated), .. }) = self.0 else { return number(time) };
        let whole_seconds = self
            .seconds(time)
            .and_then(|seconds| seconds.scaled(0))
            .filter(|seconds| seconds.abs() < 1 << 40);
        match (time.times(unit.seconds(), stated.seconds()), whole_seconds) {
            (Some(exact), seconds) if stated != Unit::Hours || seconds.is_none() => number(exact),
            (_, Some(seconds)) => (hours_text(seconds), Kind::Duration),
            _ => self.in_seconds(time),
        }
    }

    /// A release, or with `is_due` a due date, for which a day alone means its end.
    pub fn instant(self, time: Decimal, is_due: bool) -> Entry {
        let Some(start) = self.0.and_then(|calendar| calendar.start) else { return self.duration(time) };
        let date = || {
            let moment = Moment::new(start.seconds().checked_add(self.seconds(time)?.scaled(0)?)?)?;
            let ends_day = is_due && moment.time_of_day() == 0;
            Some(if ends_day { Moment::new(moment.seconds() - DAY)?.date() } else { moment.to_string() })
        };
        date().map_or_else(|| self.in_seconds(time), |text| (text, Kind::Date))
    }

    /// A start or an end, to the nearest second if it is a date.
    pub fn rounded_instant(self, time: Decimal) -> Entry {
        let moment = self.0.and_then(|calendar| calendar.moment(time.to_f64()));
        moment.map_or_else(|| self.duration(time), |moment| (moment.to_string(), Kind::Date))
    }
}

/// The columns before the machines.
const JOB_HEADINGS: [&str; 5] = ["Job", "Due", "Release", "Early weight", "Late weight"];

impl Instance {
    /// Writes the instance as CSV, with its settings above the jobs and its setups below them.
    /// [`Instance::read`] gives the same instance back.
    pub fn to_csv(&self) -> String {
        csv::write(&self.to_sheets())
    }

    pub(crate) fn wording(&self) -> Wording {
        Wording(self.calendar())
    }

    /// A small plan that shows the columns, for users to fill with their own jobs.
    pub(crate) fn template() -> Result<Self, Error> {
        Self::read(include_bytes!("template.csv"))
    }

    /// The cells under `JOB_HEADINGS`, then one for each machine.
    pub(crate) fn job_cells(&self, index: usize) -> Vec<Entry> {
        let (job, wording) = (self.jobs()[index], self.wording());
        let mut cells = vec![
            name(&self.job_names()[index]),
            wording.instant(self.user_time(job.due), true),
            if job.release == 0 {
                Entry::default()
            } else {
                wording.instant(self.user_time(job.release), false)
            },
            number(self.user_weight(job.early_weight)),
            number(self.user_weight(job.tardy_weight)),
        ];
        cells.extend((0..self.machine_count()).map(|machine| match self.allows(machine, index) {
            true => wording.duration(self.user_time(self.processing(machine, index))),
            false => Entry::default(),
        }));
        cells
    }

    pub(crate) fn to_sheets(&self) -> Vec<Sheet> {
        let (calendar, text) = (self.calendar(), |text: &str| (text.to_owned(), Kind::Text));
        let settings = [
            (Setting::Name, Some(name(self.name())).filter(|_| !self.name().is_empty())),
            (Setting::Start, calendar.and_then(|calendar| Some((calendar.start?.to_string(), Kind::Date)))),
            (Setting::Unit, calendar.map(|calendar| text(calendar.stated().name()))),
            (
                Setting::CostUnit,
                calendar.and_then(|calendar| calendar.stated_unit.map(|_| text(calendar.unit.name()))),
            ),
            (Setting::Idle, Some(text(if self.idle() { "yes" } else { "no" }))),
        ];
        let mut rows: Vec<Row> = settings
            .into_iter()
            .filter_map(|(setting, value)| Some(row(&[heading(setting.label()), value?])))
            .collect();
        let mut headings = JOB_HEADINGS.map(heading).to_vec();
        headings.extend(self.machine_names().iter().map(|machine| heading(&Heading::for_machine(machine))));
        rows.extend([Row::default(), row(&headings)]);
        rows.extend((0..self.job_count()).map(|job| row(&self.job_cells(job))));
        let mut sheets = vec![sheet("Jobs", rows)];
        sheets.extend(self.has_setups().then(|| sheet("Setups", self.setup_rows())));
        sheets
    }

    fn setup_rows(&self) -> Vec<Row> {
        let (jobs, tables, mut rows) = (self.job_names(), self.setup_tables(), Vec::new());
        for machine in 0..tables {
            let mut headings =
                vec![heading(&setups::title(if tables > 1 { &self.machine_names()[machine] } else { "" }))];
            headings.extend(jobs.iter().map(|job| heading(&protected(job))));
            rows.extend((machine > 0).then(Row::default));
            rows.push(row(&headings));
            for previous in (0..=jobs.len()).map(|row| row.checked_sub(1)) {
                let mut cells =
                    vec![previous.map_or(heading(setups::INITIAL), |job| headings[job + 1].clone())];
                let time = |job| self.wording().duration(self.user_time(self.setup(machine, previous, job)));
                cells.extend((0..jobs.len()).map(time));
                rows.push(row(&cells));
            }
        }
        rows
    }
}
