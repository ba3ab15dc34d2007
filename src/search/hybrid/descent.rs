//! Local search that looks only at jobs near a change, and learns which kinds of move pay.

use std::collections::VecDeque;

use super::board::{Block, Board, Offer};
use crate::model::Instance;
use crate::model::random::Random;

/// Costs are whole, so this is the least real gain.
const GAIN: f32 = -0.5;

/// A job's own machine, then the others by their rank in speed for it.
const TIERS: [std::ops::Range<usize>; 7] = [0..0, 0..1, 1..2, 2..3, 3..5, 5..10, 10..256];
/// A visit looks at this many machines of a tier, and the next visit at others.
const MACHINES_PER_TIER: usize = 6;

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// So many jobs from this one on, for so many elsewhere.
    Trade(usize, usize),
    /// The same, for a block that ends with this job.
    TradeBack(usize, usize),
    /// Two machines exchange all their jobs from about this time on.
    Tails,
}

/// One shape of move on one tier of machines, with its record.
#[derive(Clone, Debug)]
struct Arm {
    shape: Shape,
    tier: usize,
    /// Arms of a later stage are tried only if the earlier ones find nothing.
    stage: usize,
    wins: f32,
    work: f32,
    share: f32,
    credit: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Descent {
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    arms: Vec<Arm>,
    visits: u32,
}

impl Descent {
    pub fn new(instance: &Instance) -> Self {
        use Shape::{Tails, Trade, TradeBack};
        let mut shapes = vec![
            (0, Trade(1, 0)),
            (0, Trade(1, 1)),
            (1, Trade(2, 0)),
            (1, Trade(2, 1)),
            (1, Trade(1, 2)),
            (1, Tails),
            (2, Trade(2, 2)),
            (2, Trade(3, 0)),
        ];
        if instance.has_setups() {
            shapes.extend(
                (2..=(12).min(instance.job_count() / instance.machine_count() / 3))
                    .flat_map(|len| [(len, Trade(len + 2, 0)), (len, TradeBack(len, 0))]),
            );
        }
        let tiers = TIERS
            .iter()
            .enumerate()
            .filter(|(tier, ranks)| *tier == 0 || instance.machine_count() > ranks.start.max(1));
        let arms = shapes.into_iter().flat_map(|(stage, shape)| {
            let tiers = tiers.clone().filter(move |(tier, _)| *tier > 0 || !matches!(shape, Tails));
            tiers.map(move |(tier, _)| Arm {
                shape,
                tier,
                stage,
                wins: 0.0,
                work: 0.0,
                share: 1.0,
                credit: 0.0,
            })
        });
        Self {
            queue: VecDeque::new(),
            queued: vec![false; instance.job_count()],
            arms: arms.collect(),
            visits: 0,
        }
    }

    pub fn wake(&mut self, job: usize) {
        if !std::mem::replace(&mut self.queued[job], true) {
            self.queue.push_back(job);
        }
    }

    /// Wakes the two jobs beyond both ends of a block, then those at its ends.
    pub fn wake_around(&mut self, board: &Board, block: Block) {
        let jobs = &board.lines[block.machine].jobs;
        for at in [block.at.wrapping_sub(1), block.end(), block.at.wrapping_sub(2), block.end() + 1] {
            if let Some(&job) = jobs.get(at) {
                self.wake(job);
            }
        }
        if block.len > 0 {
            self.wake(jobs[block.at]);
            self.wake(jobs[block.end() - 1]);
        }
    }

    pub fn wake_all(&mut self, random: &mut Random) {
        for job in random.permutation(self.queued.len()) {
            self.wake(job);
        }
    }

    pub fn rest(&mut self) {
        for job in self.queue.drain(..) {
            self.queued[job] = false;
        }
    }

    /// Makes the best move of the next job awake. False if none is awake.
    pub fn visit(&mut self, instance: &Instance, board: &mut Board) -> bool {
        let Some(job) = self.queue.pop_front() else { return false };
        self.queued[job] = false;
        self.visits = self.visits.wrapping_add(1);
        if self.visits.is_multiple_of(512) {
            self.reshare();
        }
        board.work += self.arms.len() as u64;
        let (mut offer, mut winner) = (Offer::below(GAIN), None::<(usize, Block)>);
        for index in 0..self.arms.len() {
            if winner.is_some_and(|(won, _)| self.arms[won].stage < self.arms[index].stage) {
                break;
            }
            let arm = &mut self.arms[index];
            arm.credit += arm.share;
            if arm.credit < 1.0 {
                continue;
            }
            arm.credit -= 1.0;
            let (work, change) = (board.work, offer.change);
            let guest = arm.seek(instance, board, job, self.visits as usize, &mut offer);
            arm.work += (board.work - work) as f32;
            if offer.change < change {
                winner = guest.map(|guest| (index, guest));
            }
        }
        if let (Some((index, guest)), Some(target)) = (winner, offer.target) {
            let before = board.cost;
            let [a, b] = board.exchange(instance, guest, target);
            if board.cost < before {
                self.arms[index].wins += 1.0;
                self.wake_around(board, a);
                self.wake_around(board, b);
            } else {
                // Floats misjudged it.
                board.exchange(instance, a, b);
            }
        }
        true
    }

    /// Arms that win less for their work than the average are tried less often, but never dropped.
    fn reshare(&mut self) {
        let (wins, work) =
            self.arms.iter().fold((1.0, 1.0), |(wins, work), arm| (wins + arm.wins, work + arm.work));
        for arm in &mut self.arms {
            let relative_yield = (arm.wins + 0.3) / (arm.work * wins / work + 0.3);
            arm.share = (relative_yield * 1.2).clamp(0.01, 1.0);
            (arm.wins, arm.work) = (arm.wins * 0.99, arm.work * 0.99);
        }
    }
}

impl Arm {
    /// Improves the offer if it can, and returns the block that would move.
    #[inline]
    fn seek(
        &self,
        instance: &Instance,
        board: &mut Board,
        job: usize,
        visit: usize,
        offer: &mut Offer,
    ) -> Option<Block> {
        let (home, at) = board.places[job];
        let left = board.lines[home].len() - at;
        let (guest, taken) = match self.shape {
            Shape::Trade(len, taken) => {
                (Block { machine: home, at, len: (len <= left).then_some(len)? }, Some(taken))
            }
            Shape::TradeBack(len, taken) => {
                (Block { machine: home, at: (at + 1).checked_sub(len)?, len }, Some(taken))
            }
            Shape::Tails => (Block { machine: home, at, len: left }, None),
        };
        let mut seek_on = |board: &mut Board, machine| match taken {
            Some(0) => board.seek_exchange::<0>(instance, guest, machine, offer),
            Some(1) => board.seek_exchange::<1>(instance, guest, machine, offer),
            Some(_) => board.seek_exchange::<2>(instance, guest, machine, offer),
            None => seek_tails(instance, board, guest, machine, offer),
        };
        if self.tier == 0 {
            seek_on(board, home);
        }
        let ranks = TIERS[self.tier].start..TIERS[self.tier].end.min(board.tables.hosts[job].len());
        let skipped = if ranks.len() > MACHINES_PER_TIER { visit % ranks.len() } else { 0 };
        for rank in (ranks.start + skipped..ranks.end)
            .chain(ranks.start..ranks.start + skipped)
            .take(MACHINES_PER_TIER)
        {
            let machine = usize::from(board.tables.hosts[job][rank]);
            if machine != home && (guest.len == 1 || board.fits(instance, guest, machine)) {
                seek_on(board, machine);
            }
        }
        Some(guest)
    }
}

fn seek_tails(instance: &Instance, board: &mut Board, tail: Block, machine: usize, offer: &mut Offer) {
    let home = &board.lines[tail.machine];
    let cut = board.lines[machine].position_at(tail.at.checked_sub(1).map_or(0, |last| home.ends[last]));
    let count = board.lines[machine].len();
    for at in cut..=count.min(cut + 1) {
        let target = Block { machine, at, len: count - at };
        board.evaluations += 1;
        board.work += 20;
        let change = if board.tables.is_uniform() {
            let (home, host) = (&board.lines[tail.machine], &board.lines[machine]);
            let shift = host.free[at] - home.free[tail.at];
            board.work += (tail.len + target.len) as u64 / 4;
            home.shift_cost(tail.range(), shift) + host.shift_cost(target.range(), -shift)
        } else if board.fits(instance, target, tail.machine) {
            board.exchange_cost(instance, tail, target, offer.change) as f32
        } else {
            continue;
        };
        if change < offer.change {
            *offer = Offer { change, target: Some(target) };
        }
    }
}
