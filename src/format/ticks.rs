//! Where a time axis is marked: at round numbers, or at round dates if there is a plan start.

use serde::Serialize;

use crate::model::Decimal;
use crate::model::calendar::{Calendar, DAY, Moment, hours_text};

#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Tick {
    /// In the instance's unit.
    pub time: f64,
    pub label: String,
}

/// In seconds.
const CLOCK_STEPS: [i64; 16] =
    [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY, 2 * DAY, 7 * DAY];
/// 5 January 1970, so that weeks start on Mondays.
const A_MONDAY: i64 = 4 * DAY;

/// About `count` marks, or fewer, from `from` to `to`.
pub(crate) fn ticks(calendar: Option<Calendar>, from: f64, to: f64, count: usize) -> Vec<Tick> {
    let least_step = (to - from) / count.clamp(1, 1000) as f64;
    if !(least_step > 0.0 && from.abs().max(to.abs()) < 1e17) {
        return Vec::new();
    }
    let Some(calendar) = calendar else { return round_numbers(from, to, least_step, 1.0) };
    let unit = calendar.unit.seconds() as f64;
    let step = CLOCK_STEPS.into_iter().find(|&step| step as f64 >= least_step * unit);
    if let (Some(start), Some(first), Some(last)) =
        (calendar.start, calendar.moment(from), calendar.moment(to))
    {
        let marks = match step {
            Some(step) => days_and_hours(first, last, step),
            None => months(first, last, (least_step * unit / (31 * DAY) as f64) as i64 + 1),
        };
        let tick = |(moment, label): (Moment, String)| Tick {
            time: (moment.seconds() - start.seconds()) as f64 / unit,
            label,
        };
        return marks.into_iter().map(tick).collect();
    }
    let stated = calendar.stated().seconds() as f64 / unit;
    match step.filter(|_| stated > 1.0 && least_step < stated / 2.0 && from.abs() < 1e9) {
        Some(step) => ((from * unit / step as f64).ceil() as i64..=(to * unit / step as f64).floor() as i64)
            .map(|index| Tick { time: (index * step) as f64 / unit, label: hours_text(index * step) })
            .collect(),
        None => round_numbers(from, to, least_step, stated),
    }
}

/// Labels are in units of `size`.
fn round_numbers(from: f64, to: f64, least_step: f64, size: f64) -> Vec<Tick> {
    let steps = (0..24).flat_map(|power| {
        [1, 2, 5].map(|digit| (digit * 10i64.pow(power.max(6) - 6), 6 - power.min(6) as u8))
    });
    let mut steps =
        steps.map(|(digits, places)| (digits, places, Decimal::new(digits, places).to_f64() * size));
    let Some((digits, places, step)) = steps.find(|step| step.2 >= least_step) else { return Vec::new() };
    let tick = |index: i64| {
        let value = Decimal::new(index.saturating_mul(digits), places);
        Tick { time: value.to_f64() * size, label: value.to_string() }
    };
    ((from / step).ceil() as i64..=(to / step).floor() as i64).take(1001).map(tick).collect()
}

/// The first mark and each midnight show the day.
fn days_and_hours(first: Moment, last: Moment, step: i64) -> Vec<(Moment, String)> {
    let start = first.seconds() + (A_MONDAY - first.seconds()).rem_euclid(step);
    let moments = (0..).map_while(|index| Moment::new(start + index * step).filter(|&moment| moment <= last));
    let label = |moment: Moment| match moment.time_of_day() {
        0 => moment.day_and_month(),
        _ if moment.seconds() == start => format!("{} {}", moment.day_and_month(), moment.clock()),
        _ => moment.clock(),
    };
    moments.map(|moment| (moment, label(moment))).collect()
}

fn months(first: Moment, last: Moment, least: i64) -> Vec<(Moment, String)> {
    let step = [1, 2, 3, 6].into_iter().find(|&step| step >= least).unwrap_or((least + 11) / 12 * 12);
    let year = first.day()[0];
    let moments = (0..).map_while(|index| {
        Moment::of_day(year + index * step / 12, 1 + index * step % 12, 1).filter(|&moment| moment <= last)
    });
    let label = |moment: Moment| format!("{} {}", &moment.day_and_month()[2..], moment.day()[0]);
    moments.filter(|&moment| moment >= first).map(|moment| (moment, label(moment))).collect()
}
