//! Ways out of a local optimum. Each changes a few related jobs and wakes their neighbours.

use super::board::{Block, Board, Offer};
use super::descent::Descent;
use crate::model::random::Random;
use crate::model::{Instance, Time};

/// A job that is put back tries this many of its fastest machines.
const HOSTS_TRIED: usize = 5;

#[derive(Clone, Copy, Debug)]
enum Kick {
    /// A job moves to another machine and ejects one there, which moves on in turn.
    Chain,
    /// Jobs near one time are taken out, and put back one by one where they cost least.
    Rebuild,
    /// Random short blocks change places.
    Swaps,
    /// Two neighbouring blocks change places, or two machines their stretches between two times.
    Stretches,
}

const KICKS: [Kick; 4] = [Kick::Chain, Kick::Rebuild, Kick::Swaps, Kick::Stretches];

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    wins: f64,
    work: f64,
    tries: f64,
}

/// Learns which kicks lead to better schedules on this instance.
#[derive(Clone, Debug, Default)]
pub(super) struct Coach {
    records: [Record; KICKS.len()],
    /// The kick being followed up, and the work done before it.
    pending: Option<(usize, u64)>,
}

impl Coach {
    /// Gives each kick a share of the work in proportion to its wins for that work.
    pub fn kick(&mut self, mut kicker: Kicker) {
        let weights = self.records.map(|record| {
            (record.wins + 3.0) * (record.tries + 1.0) / (record.work + 1000.0) / (record.work + 1000.0)
        });
        let choice = kicker.random.weighted(&weights, weights.iter().sum());
        self.pending = Some((choice, kicker.board.work));
        kicker.board.work += 100;
        kicker.kick(KICKS[choice]);
    }

    pub fn is_waiting(&self) -> bool {
        self.pending.is_some()
    }

    pub fn review(&mut self, has_won: bool, work: u64) {
        if let Some((choice, work_before)) = self.pending.take() {
            let record = &mut self.records[choice];
            record.wins += f64::from(has_won);
            record.work += (work - work_before) as f64;
            record.tries += 1.0;
        }
    }
}

pub(super) struct Kicker<'a> {
    pub instance: &'a Instance,
    pub board: &'a mut Board,
    pub descent: &'a mut Descent,
    pub random: &'a mut Random,
}

impl Kicker<'_> {
    fn kick(&mut self, kick: Kick) {
        let job = self.random.below(self.instance.job_count());
        match kick {
            Kick::Chain => self.chain(job),
            Kick::Rebuild => self.rebuild(job),
            Kick::Swaps => self.swaps(job),
            Kick::Stretches => self.stretches(job),
        }
    }

    /// From 0 to `count - 1`, with each doubling about as likely as the next.
    fn mostly_small(&mut self, count: usize) -> usize {
        let doublings = self.random.below(count.ilog2() as usize + 1);
        self.random.below(count.min(2 << doublings))
    }

    /// A position of the line near `centre`, or its end if it is empty.
    fn position_near(&mut self, machine: usize, centre: usize, spread: usize) -> usize {
        let last = self.board.lines[machine].len().saturating_sub(1);
        let (centre, distance) = (centre.min(last), self.mostly_small(spread.min(last + 1)));
        let (low, high) = (centre.saturating_sub(distance), last.min(centre + distance));
        if self.random.chance(0.5) { low } else { high }
    }

    /// One of the job's machines, favouring the fast ones.
    fn host_for(&mut self, job: usize) -> usize {
        let count = self.board.tables.hosts[job].len();
        let rank = self.mostly_small(count);
        self.board.tables.hosts[job][rank].into()
    }

    fn take_out(&mut self, job: usize) -> (usize, Time) {
        let (block, end) = (self.board.block_of(job, 1), self.board.end_of(job));
        self.board.remove(self.instance, block);
        self.descent.wake_around(self.board, Block { len: 0, ..block });
        (job, end)
    }

    /// Puts a job where it costs least, on another machine than `shunned` if it can.
    fn put_back(&mut self, (job, near): (usize, Time), shunned: Option<usize>, skip_rate: f64) {
        let mut offer = Offer::below(f32::INFINITY);
        let count = self.board.tables.hosts[job].len().min(HOSTS_TRIED);
        let home = Block { machine: self.board.tables.hosts[job][0].into(), at: 0, len: 0 };
        for rank in 0..count {
            let machine = usize::from(self.board.tables.hosts[job][rank]);
            let is_last_chance = offer.target.is_none() && rank + 2 >= count;
            if count == 1 || Some(machine) != shunned && (is_last_chance || !self.random.chance(skip_rate)) {
                self.board.seek_place(self.instance, job, near, machine, &mut offer);
            }
        }
        let place = offer.target.unwrap_or(home);
        self.board.insert(self.instance, job, place);
        self.descent.wake_around(self.board, Block { len: 1, ..place });
    }

    fn chain(&mut self, mut job: usize) {
        for _ in 0..=self.random.below(5) {
            let from = self.board.places[job].0;
            let loose = self.take_out(job);
            self.put_back(loose, Some(from), 0.2);
            let (machine, at) = self.board.places[job];
            let ejected = self.position_near(machine, at + 1, 16);
            job = self.board.lines[machine].jobs[ejected];
        }
    }

    fn rebuild(&mut self, job: usize) {
        let time = self.board.end_of(job);
        let mut loose = vec![self.take_out(job)];
        for _ in 0..=self.random.below(8) {
            let related = loose[self.random.below(loose.len())].0;
            let machine = self.host_for(related);
            let at = self.position_near(machine, self.board.lines[machine].position_at(time), 16);
            if let Some(&job) = self.board.lines[machine].jobs.get(at) {
                loose.push(self.take_out(job));
            }
        }
        self.random.shuffle(&mut loose);
        for job in loose {
            self.put_back(job, None, 0.05);
        }
    }

    fn swaps(&mut self, mut job: usize) {
        for _ in 0..=self.random.below(3) {
            let (guest, machine) = (self.board.block_of(job, 1), self.host_for(job));
            let centre = self.board.lines[machine].position_at(self.board.end_of(job) - 1);
            let at = self.position_near(machine, centre, 128);
            let len = self.random.below(2).min(self.board.lines[machine].len());
            self.exchange(guest, Block { machine, at, len });
            let (machine, at) = self.board.places[job];
            let next = self.position_near(machine, at, 8);
            job = self.board.lines[machine].jobs[next];
        }
    }

    fn stretches(&mut self, job: usize) {
        let ((home, at), machine) = (self.board.places[job], self.host_for(job));
        let longest = 16;
        let len = 1 + self.random.below(longest.min(self.board.lines[home].len() - at));
        let guest = Block { machine: home, at, len };
        let (line, host) = (&self.board.lines[home], &self.board.lines[machine]);
        let target = if machine == home {
            Block {
                machine,
                at: guest.end(),
                len: (1 + self.random.below(longest)).min(line.len() - guest.end()),
            }
        } else {
            let [from, to] = [at, guest.end()]
                .map(|cut| host.position_at(cut.checked_sub(1).map_or(0, |last| line.ends[last])));
            let to = (to + self.random.below(2)).min(host.len());
            let from = (from + self.random.below(2)).min(to);
            Block { machine, at: from, len: to - from }
        };
        self.exchange(guest, target);
    }

    fn exchange(&mut self, a: Block, b: Block) {
        let overlap = a.machine == b.machine && a.at < b.end() && b.at < a.end();
        if !overlap
            && self.board.fits(self.instance, a, b.machine)
            && self.board.fits(self.instance, b, a.machine)
        {
            for block in self.board.exchange(self.instance, a, b) {
                self.descent.wake_around(self.board, block);
            }
        }
    }
}
