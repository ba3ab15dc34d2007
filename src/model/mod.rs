//! The problem: instances, schedules, and what a schedule costs.

mod decimal;
mod error;
mod generate;
mod instance;
pub(crate) mod lanes;
pub(crate) mod random;
mod schedule;
pub(crate) mod spec;
pub(crate) mod timing;

pub use decimal::Decimal;
pub use error::Error;
pub(crate) use error::ensure;
pub use generate::{Recipe, Spread};
pub use instance::Instance;
pub(crate) use instance::Job;
pub use schedule::{Schedule, Timetable};

/// Seconds since any fixed moment. The core has no clock of its own.
pub type Clock<'a> = &'a dyn Fn() -> f64;

/// A time in the instance's smallest unit.
pub(crate) type Time = i64;
/// A cost in the instance's smallest unit.
pub(crate) type Cost = i64;
