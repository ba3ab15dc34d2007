//! The hybrid: a small population whose every child is improved by an iterated local search.

mod board;
mod construct;
mod descent;
mod improve;
mod kick;
mod line;
mod population;
mod scan;
mod tables;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Run;
use super::solver::{Meter, Outcome, Solver};
use crate::model::random::{Random, Stream};
use crate::model::{Decimal, Error, Instance, Schedule};
use improve::Improver;
use population::{Member, Population};
use tables::Tables;

/// An iteration ends after this much work, a few milliseconds' worth, even if its child is not finished.
const ITERATION_WORK: u64 = 3_000_000;

/// A run of the hybrid, the strongest of the solvers.
pub type HybridRun = Run<Hybrid>;

/// The parameters of the hybrid. It tunes the rest as it runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct HybridOptions {
    /// A schedule to start from: each machine's jobs in running order. The result is never worse.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Vec<Vec<usize>>>,
}

/// Where an iteration's child came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Origin {
    /// Built by a dispatching rule.
    Construction,
    /// Given by the caller.
    Given,
    /// Bred from two members of the population.
    Crossover,
    /// The previous iteration's child, which was not finished.
    Continued,
}

/// What one iteration of the hybrid did: it improved one child for a few milliseconds at most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct HybridStep {
    /// Where the child came from.
    pub origin: Origin,
    /// After a crossover, the parents' places in the population before this iteration.
    pub parents: Vec<usize>,
    /// The child's cost before the iteration.
    pub before: Decimal,
    /// The child's cost after it.
    pub after: Decimal,
    /// The costs of the population after the iteration, cheapest first.
    pub population_costs: Vec<Decimal>,
    /// Whether the child is a new global best.
    pub new_best: bool,
}

/// The iteration in progress.
#[derive(Clone)]
struct Shift {
    origin: Origin,
    parents: Vec<usize>,
    ends_at: u64,
}

#[derive(Clone)]
pub struct Hybrid {
    random: Random,
    improver: Improver,
    population: Population,
    /// A schedule that is to be the next child.
    waiting: Option<(Origin, Schedule)>,
    shift: Option<Shift>,
    child: Schedule,
    is_child_finished: bool,
    children: usize,
    stale: usize,
    effort: f64,
    best: Schedule,
}

impl Solver for Hybrid {
    type Options = HybridOptions;
    type Step = HybridStep;

    fn start(
        instance: &Instance,
        options: HybridOptions,
        seed: u32,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut random = Random::new(seed, Stream::Hybrid);
        let (origin, first) = match options.start {
            Some(sequences) => (Origin::Given, Schedule::new(instance, sequences)?),
            None => {
                let built = [0.0, 0.5, 1.0].map(|tightness| {
                    Schedule::of_valid(instance, construct::dispatch(instance, tightness, 0.0, &mut random))
                });
                (Origin::Construction, built.into_iter().min_by_key(Schedule::cost).expect("three schedules"))
            }
        };
        meter.charge(1, 0);
        Ok(Self {
            improver: Improver::new(instance, Arc::new(Tables::new(instance, &mut random))),
            random,
            population: Population::default(),
            waiting: Some((origin, first.clone())),
            shift: None,
            child: first.clone(),
            is_child_finished: true,
            children: 0,
            stale: 0,
            effort: 4.0,
            best: first,
        })
    }

    fn iterate(&mut self, instance: &Instance, meter: &mut Meter) -> Outcome<HybridStep> {
        // Take the next child, unless the last one is still improving.
        let shift = match self.shift.take() {
            Some(shift) => shift,
            None => self.begin_shift(instance),
        };

        // Improve it.
        while !self.is_child_finished && self.improver.board.work < shift.ends_at {
            if meter.is_spent() {
                self.shift = Some(shift);
                return Outcome::Paused;
            }
            let work = self.improver.board.work;
            self.is_child_finished = !self.improver.work(instance, &mut self.random);
            meter.charge(
                std::mem::take(&mut self.improver.board.evaluations) as usize,
                1 + (self.improver.board.work - work) as usize / 4,
            );
        }
        self.improver.note_best();
        let before = self.child.objective();
        if self.improver.best_cost < self.child.cost() {
            self.child = Schedule::of_valid(instance, self.improver.best.clone());
        }

        // Update the global best, and let a finished child into the population.
        let new_best = self.child.cost() < self.best.cost();
        if new_best {
            self.best = self.child.clone();
        }
        if self.is_child_finished {
            let record =
                self.population.members.first().is_none_or(|m| self.child.cost() < m.schedule.cost());
            self.stale = if record { 0 } else { self.stale + 1 };
            self.population.admit(Member::new(instance, self.child.clone()), 6, &self.improver.board.tables);
            if self.stale >= 30 {
                self.population.members.clear();
                (self.stale, self.children) = (0, 1);
                self.effort *= 1.5;
            }
        }
        Outcome::Finished(HybridStep {
            origin: shift.origin,
            parents: shift.parents,
            before,
            after: self.child.objective(),
            population_costs: self
                .population
                .members
                .iter()
                .map(|member| member.schedule.objective())
                .collect(),
            new_best,
        })
    }

    fn current(&self) -> &Schedule {
        &self.child
    }

    fn best(&self) -> &Schedule {
        &self.best
    }
}

impl HybridRun {
    /// Makes a schedule of this instance the next child.
    pub(crate) fn offer(&mut self, schedule: Schedule) {
        self.intervene(|hybrid| {
            if schedule.cost() < hybrid.best.cost() {
                hybrid.best = schedule.clone();
            }
            if hybrid.waiting.as_ref().is_none_or(|(_, other)| schedule.cost() < other.cost()) {
                hybrid.waiting = Some((Origin::Given, schedule));
            }
        });
    }
}

impl Hybrid {
    fn begin_shift(&mut self, instance: &Instance) -> Shift {
        let mut shift = Shift {
            origin: Origin::Continued,
            parents: Vec::new(),
            ends_at: self.improver.board.work + ITERATION_WORK,
        };
        if !self.is_child_finished {
            return shift;
        }
        let Self { random, population, .. } = self;
        (shift.origin, self.child) = if let Some(waiting) = self.waiting.take() {
            waiting
        } else if self.children < 6 || population.members.len() < 2 {
            let sequences = construct::dispatch(instance, random.fraction(), 0.3 * random.fraction(), random);
            (Origin::Construction, Schedule::of_valid(instance, sequences))
        } else {
            let parents = population.choose_parents(random);
            shift.parents = parents.to_vec();
            (
                Origin::Crossover,
                Schedule::of_valid(
                    instance,
                    population.cross(parents, instance, &self.improver.board.tables, random),
                ),
            )
        };
        let rounds = (self.effort * instance.job_count() as f64).ceil() as usize;
        let heat = if self.children == 0 { 0.0 } else { 1.0 };
        self.improver.begin(instance, self.child.sequences(), rounds, heat, &mut self.random);
        (self.children, self.is_child_finished) = (self.children + 1, false);
        shift
    }
}
