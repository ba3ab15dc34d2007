//! Improves one child: kick, descend, then keep or undo, a little less tolerant of worse each time.

use std::sync::Arc;

use super::board::Board;
use super::descent::Descent;
use super::kick::{KICKS, Kicker};
use super::tables::Tables;
use crate::model::random::Random;
use crate::model::{Cost, Instance};

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    wins: f64,
    work: f64,
    tries: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Improver {
    pub board: Board,
    pub descent: Descent,
    /// The child at its best.
    pub best: Vec<Vec<usize>>,
    pub best_cost: Cost,
    accepted_cost: Cost,
    /// The kick being followed up, and the work done before it.
    kick: Option<(usize, u64)>,
    records: [Record; KICKS.len()],
    round: usize,
    last_round: usize,
    cooling_rounds: usize,
    heat: f64,
    /// Tracks a low quantile of how much worse a failed round ends.
    typical_loss: f64,
    pub total: u64,
}

impl Improver {
    pub fn new(instance: &Instance, tables: Arc<Tables>) -> Self {
        Self {
            board: Board::new(instance, tables),
            descent: Descent::new(instance),
            best: Vec::new(),
            best_cost: Cost::MAX,
            accepted_cost: Cost::MAX,
            kick: None,
            records: [Record::default(); KICKS.len()],
            round: 0,
            last_round: 0,
            cooling_rounds: 0,
            heat: 0.0,
            typical_loss: 1.0,
            total: 0,
        }
    }

    pub fn begin(
        &mut self,
        instance: &Instance,
        sequences: &[Vec<usize>],
        rounds: usize,
        heat: f64,
        random: &mut Random,
    ) {
        self.board.load(instance, sequences);
        (self.best, self.best_cost, self.accepted_cost) = (sequences.to_vec(), self.board.cost, Cost::MAX);
        (self.kick, self.round, self.last_round, self.cooling_rounds, self.heat) =
            (None, 0, rounds, rounds, heat);
        self.wake_all(instance, random);
    }

    fn wake_all(&mut self, instance: &Instance, random: &mut Random) {
        for job in random.permutation(instance.job_count()) {
            self.descent.wake(job);
        }
    }

    /// Does a small piece of work. False once the child is finished.
    pub fn work(&mut self, instance: &Instance, random: &mut Random) -> bool {
        if self.descent.visit(instance, &mut self.board) {
            return true;
        }
        self.judge(instance, random);
        self.round += 1;
        self.total += 1;
        if self.round > self.last_round || self.best_cost == 0 {
            return false;
        }
        if self.round % (1.0 * instance.job_count() as f64).ceil() as usize == 0 {
            self.wake_all(instance, random);
            return true;
        }
        let kick = self.choose_kick(random);
        self.kick = Some((kick, self.board.work));
        self.board.work += 100;
        Kicker { instance, board: &mut self.board, descent: &mut self.descent, random }.kick(KICKS[kick]);
        true
    }

    /// Remembers the board if it is the child's best so far.
    pub fn note_best(&mut self) {
        if self.board.cost < self.best_cost {
            self.best_cost = self.board.cost;
            for (kept, line) in self.best.iter_mut().zip(&self.board.lines) {
                kept.clone_from(&line.jobs);
            }
            self.board.work += self.board.places.len() as u64 / 4;
            self.last_round =
                self.last_round.max(self.round + (1.0 * self.board.places.len() as f64) as usize);
        }
    }

    fn judge(&mut self, instance: &Instance, random: &mut Random) {
        let loss = (self.board.cost - self.accepted_cost) as f64;
        if let Some((kick, work_before)) = self.kick.take() {
            let record = &mut self.records[kick];
            record.work += (self.board.work - work_before) as f64;
            record.wins += f64::from(loss < 0.0);
            record.tries += 1.0;
        }
        if loss > 0.0 {
            let q = 0.2;
            self.typical_loss *=
                if loss > self.typical_loss { 1.0 + 0.05 * q } else { 1.0 - 0.05 * (1.0 - q) };
        }
        self.note_best();
        let warmth = 1.0 - (self.round as f64 / self.cooling_rounds as f64).min(1.0);
        let chance = random.fraction();
        if loss <= self.heat * warmth * self.typical_loss * chance * chance * 3.0 {
            self.accepted_cost = self.board.cost;
            self.board.accept();
        } else {
            self.board.roll_back(instance);
        }
    }

    /// Gives each kick a share of the work in proportion to its wins for that work.
    fn choose_kick(&mut self, random: &mut Random) -> usize {
        let weights = self.records.map(|record| {
            let work = record.work + 1000.0;
            (record.wins + 3.0) / work * (record.tries + 1.0) / work
        });
        let mut ball = random.fraction() * weights.iter().sum::<f64>();
        let lands = |weight: &f64| {
            ball -= weight;
            ball < 0.0
        };
        weights.iter().position(lands).unwrap_or(0)
    }
}
