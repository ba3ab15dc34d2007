//! One schedule under iterated local search. A round kicks it, descends, and keeps or undoes the
//! result. Over a cycle of rounds it grows less tolerant of worse results, and each cycle that finds
//! something earns another, twice as long.

use std::sync::Arc;

use super::board::Board;
use super::descent::Descent;
use super::kick::{Coach, Kicker};
use super::redeal::Dealer;
use super::tables::Tables;
use crate::model::random::Random;
use crate::model::{Cost, Instance, Schedule};
use crate::search::solver::Meter;

/// Rounds in the longest cycle, for each job.
const LONGEST_CYCLE: usize = 32;
/// The share of failed rounds that lose less than the typical loss.
const TYPICAL_QUANTILE: f64 = 0.2;

#[derive(Clone, Debug)]
struct Cycle {
    round: usize,
    rounds: usize,
    /// How tolerant it starts; at 1, a typical loss is accepted one time in five.
    heat: f64,
    /// It must get below this to earn another cycle.
    goal: Cost,
}

#[derive(Clone, Debug)]
pub(super) struct Child {
    board: Board,
    descent: Descent,
    coach: Coach,
    dealer: Dealer,
    /// `None` once finished.
    cycle: Option<Cycle>,
    best: Vec<Vec<usize>>,
    best_cost: Cost,
    accepted_cost: Cost,
    /// It scales the tolerance, so that no setting depends on the instance's units.
    typical_loss: f64,
}

impl Child {
    pub fn new(instance: &Instance, tables: &Arc<Tables>) -> Self {
        Self {
            board: Board::new(instance, tables.clone()),
            descent: Descent::new(instance),
            coach: Coach::default(),
            dealer: Dealer::default(),
            cycle: None,
            best: Vec::new(),
            best_cost: Cost::MAX,
            accepted_cost: Cost::MAX,
            typical_loss: 0.0,
        }
    }

    /// Starts anew, keeping what it has learnt. It gets a second cycle only by beating `rival`.
    pub fn begin(
        &mut self,
        instance: &Instance,
        schedule: &Schedule,
        heat: f64,
        rival: Cost,
        random: &mut Random,
    ) {
        (self.best, self.best_cost) = (schedule.sequences().to_vec(), schedule.cost());
        self.begin_cycle(
            instance,
            Cycle { round: 0, rounds: instance.job_count(), heat, goal: rival },
            random,
        );
    }

    fn begin_cycle(&mut self, instance: &Instance, cycle: Cycle, random: &mut Random) {
        self.board.load(instance, &self.best);
        (self.cycle, self.accepted_cost) = (Some(cycle), self.best_cost);
        self.descent.wake_all(random);
    }

    pub fn is_finished(&self) -> bool {
        self.cycle.is_none()
    }

    pub fn work(&self) -> u64 {
        self.board.work
    }

    pub fn best(&mut self, instance: &Instance) -> Schedule {
        self.note_best();
        Schedule::of_valid(instance, self.best.clone())
    }

    /// Does a small piece of work.
    pub fn improve(&mut self, instance: &Instance, random: &mut Random, meter: &mut Meter) {
        let work = self.board.work;
        // Back at the old cost, the kick has almost surely been undone.
        let is_undone = self.coach.is_waiting() && self.board.cost == self.accepted_cost;
        let Self { board, descent, dealer, .. } = self;
        if is_undone
            || !(descent.visit(instance, board)
                || board.tables.is_uniform() && dealer.improve(instance, board, descent, random))
        {
            descent.rest();
            self.next_round(instance, random);
        }
        meter.charge(
            std::mem::take(&mut self.board.evaluations) as usize,
            1 + (self.board.work - work) as usize / 4,
        );
    }

    fn next_round(&mut self, instance: &Instance, random: &mut Random) {
        let Some(mut cycle) = self.cycle.take() else { return };
        self.judge(instance, cycle.heat * (1.0 - cycle.round as f64 / cycle.rounds as f64), random);
        cycle.round += 1;
        if self.best_cost == 0 {
            return;
        }
        if cycle.round > cycle.rounds {
            if self.best_cost < cycle.goal {
                let rounds = (2 * cycle.rounds).min(LONGEST_CYCLE * instance.job_count());
                self.begin_cycle(
                    instance,
                    Cycle { round: 0, rounds, heat: 1.0, goal: self.best_cost },
                    random,
                );
            }
            return;
        }
        // A kick shifts jobs far from it too, so now and then every job gets a look.
        if cycle.round % instance.job_count() == 0 {
            self.descent.wake_all(random);
        } else {
            self.coach.kick(Kicker { instance, board: &mut self.board, descent: &mut self.descent, random });
        }
        self.cycle = Some(cycle);
    }

    fn judge(&mut self, instance: &Instance, heat: f64, random: &mut Random) {
        let loss = (self.board.cost - self.accepted_cost) as f64;
        self.coach.review(loss < 0.0, self.board.work);
        if loss > 0.0 {
            let nudge = TYPICAL_QUANTILE - f64::from(loss <= self.typical_loss);
            self.typical_loss =
                if self.typical_loss == 0.0 { loss / 8.0 } else { self.typical_loss * (1.0 + 0.08 * nudge) };
        }
        self.note_best();
        let luck = random.fraction();
        if loss <= 1.6 * heat * self.typical_loss * luck * luck {
            self.accepted_cost = self.board.cost;
            self.board.accept();
        } else {
            self.board.roll_back(instance);
        }
    }

    fn note_best(&mut self) {
        if self.board.cost < self.best_cost {
            self.best_cost = self.board.cost;
            self.best.iter_mut().zip(&self.board.lines).for_each(|(kept, line)| kept.clone_from(&line.jobs));
            self.board.work += self.board.places.len() as u64 / 4;
        }
    }
}
