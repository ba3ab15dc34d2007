//! Lower bounds and proofs of optimality. `docs/algorithms.md` explains the stages.

mod capacity;
mod exact;
mod network;
mod pairs;
mod paths;
mod problem;
mod stages;
mod tally;
#[cfg(test)]
mod tests;
mod timed;
mod volume;

use std::sync::Arc;

use crate::model::{Clock, Cost, Decimal, Error, Instance, Schedule};
use problem::Problem;
use stages::Stages;

/// A lower bound that rises step by step. The better the schedules that it is offered, the sooner
/// it proves one optimal.
///
/// ```
/// # use punctual::{BoundRun, Recipe, Schedule};
/// let instance = std::sync::Arc::new(Recipe::paper(6, 2, 1).generate()?);
/// let any = Schedule::new(&instance, vec![vec![0, 1, 2], vec![3, 4, 5]])?;
/// let mut bound = BoundRun::new(instance, &any)?;
/// bound.advance(&|| 0.0, f64::INFINITY);
/// assert_eq!(bound.lower_bound(), bound.best().objective());
/// # Ok::<(), punctual::Error>(())
/// ```
pub struct BoundRun {
    instance: Arc<Instance>,
    problem: Arc<Problem>,
    stages: Stages,
    best: Schedule,
    /// No schedule that beats `best` costs less, in the problem's units.
    proven: Cost,
    hint: Option<Schedule>,
}

impl BoundRun {
    /// Starts from any schedule of the instance; a good one helps.
    pub fn new(instance: Arc<Instance>, schedule: &Schedule) -> Result<Self, Error> {
        let best = Schedule::new(&instance, schedule.sequences().to_vec())?;
        let problem = Arc::new(Problem::new(&instance, &best));
        Ok(Self {
            stages: Stages::new(&instance, &problem),
            proven: problem.lone_costs().sum(),
            instance,
            problem,
            best,
            hint: None,
        })
    }

    /// Tells it of a schedule, which it keeps if it is the best so far.
    pub fn offer(&mut self, schedule: &Schedule) -> Result<(), Error> {
        if schedule.cost() < self.best.cost() {
            // Checked and costed anew, because a proof rests on it.
            self.keep_if_better(&Schedule::new(&self.instance, schedule.sequences().to_vec())?);
        }
        Ok(())
    }

    pub(crate) fn keep_if_better(&mut self, schedule: &Schedule) {
        if schedule.cost() < self.best.cost() {
            self.best = schedule.clone();
        }
    }

    /// Works for about `seconds`, or until it has finished.
    pub fn advance(&mut self, clock: Clock, seconds: f64) {
        let began = clock();
        while !self.is_finished() {
            self.step();
            if clock() - began >= seconds {
                break;
            }
        }
    }

    pub(crate) fn step(&mut self) {
        let finding =
            self.stages.step(&self.instance, &self.problem, self.best.cost() / self.problem.cost_unit);
        self.proven = self.proven.max(finding.proven);
        if let Some(sequences) = finding.schedule {
            let schedule = Schedule::of_valid(&self.instance, sequences);
            self.keep_if_better(&schedule);
            self.hint = Some(schedule);
        }
    }

    /// A generous guess at the next step's duration in seconds, the same on every machine.
    pub(crate) fn next_step_seconds(&self) -> f64 {
        self.stages.work(&self.problem) * 1e-9
    }

    /// Whether the instance is small enough for a quick proof, whatever it holds.
    pub(crate) fn is_sure_to_prove(&self) -> bool {
        self.instance.job_count() <= stages::SURE_JOBS
    }

    /// A schedule that the latest prices point to, and that a local search may well improve.
    pub(crate) fn take_hint(&mut self) -> Option<Schedule> {
        self.hint.take()
    }

    pub(crate) fn lower_cost(&self) -> Cost {
        self.proven.saturating_mul(self.problem.cost_unit).min(self.best.cost())
    }

    /// No schedule costs less than this.
    pub fn lower_bound(&self) -> Decimal {
        self.instance.user_cost(self.lower_cost())
    }

    /// The best schedule that it was offered or has found. It is optimal if it costs the bound.
    pub fn best(&self) -> &Schedule {
        &self.best
    }

    /// Whether more work would not raise the bound.
    pub fn is_finished(&self) -> bool {
        self.lower_cost() == self.best.cost() || self.stages.is_finished()
    }
}
