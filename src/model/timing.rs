//! When the jobs of one machine's sequence end, and what they cost.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::{Cost, Instance, Time};

/// A machine after some jobs, each started as early as it can.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queue {
    pub last: Option<usize>,
    pub end: Time,
    pub cost: Cost,
}

impl Queue {
    #[inline(always)]
    pub fn then(self, instance: &Instance, machine: usize, index: usize) -> Self {
        let job = &instance.jobs()[index];
        let start = job.release.max(self.end + instance.setup(machine, self.last, index));
        let end = start + instance.processing(machine, index);
        Self { last: Some(index), end, cost: self.cost + job.cost(end) }
    }
}

/// A machine after some jobs that may wait, timed optimally.
///
/// A job ends at the busy time up to it plus the total wait before it. Waits never fall along the
/// sequence and each job's cost is convex in its own, which makes this an isotonic regression:
/// O(n log n) with a heap of slope changes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sweep {
    /// Where the least cost so far, as a function of the total wait, changes slope, and by how much.
    bends: BinaryHeap<(Time, Cost)>,
    last: Option<usize>,
    busy: Time,
    least_wait: Time,
    pub cost: Cost,
}

impl Sweep {
    /// Becomes a copy of `other` without allocating.
    pub fn resume(&mut self, other: &Self) {
        self.bends.clone_from(&other.bends);
        (self.last, self.busy, self.least_wait, self.cost) =
            (other.last, other.busy, other.least_wait, other.cost);
    }

    #[inline(always)]
    pub fn push(&mut self, instance: &Instance, machine: usize, index: usize) {
        let job = &instance.jobs()[index];
        self.busy += instance.setup(machine, self.last.replace(index), index);
        self.least_wait = self.least_wait.max(job.release - self.busy);
        self.busy += instance.processing(machine, index);

        self.add_cost(job.due, job.early_weight, job.tardy_weight);
    }

    /// Adds a cost on the last job's end.
    #[inline(always)]
    fn add_cost(&mut self, due: Time, early_weight: Cost, tardy_weight: Cost) {
        let ideal_wait = self.least_wait.max(due - self.busy);
        self.cost += tardy_weight * (self.busy + ideal_wait - due);
        // Lateness pulls the earlier jobs forward for as long as that is the cheaper evil.
        let mut pull = tardy_weight;
        while pull > 0
            && let Some(mut bend) = self.bends.peek_mut().filter(|bend| bend.0 > ideal_wait)
        {
            let taken = pull.min(bend.1);
            self.cost += taken * (bend.0 - ideal_wait);
            pull -= taken;
            bend.1 -= taken;
            if bend.1 == 0 {
                PeekMut::pop(bend);
            }
        }
        let slope = early_weight + tardy_weight - pull;
        if slope > 0 && ideal_wait > self.least_wait {
            self.bends.push((ideal_wait, slope));
        }
    }

    /// Starts after jobs that are not timed again. Their last ends at `free`; it can end up to `room`
    /// earlier at a cost of `dear` a unit, and up to `span` later, saving `cheap` a unit.
    pub fn begin_after(&mut self, last: usize, free: Time, room: Time, span: Time, [cheap, dear]: [Cost; 2]) {
        self.bends.clear();
        self.bends.extend([(room + span, cheap), (room, dear - cheap)].into_iter().filter(|bend| bend.1 > 0));
        (self.last, self.busy, self.least_wait, self.cost) = (Some(last), free - room, 0, -cheap * span);
    }

    /// Ends before jobs that are not timed again. Ending after `free` costs them `dear` a unit, and
    /// ending before it saves them `cheap` a unit.
    pub fn end_before(&mut self, free: Time, [cheap, dear]: [Cost; 2]) {
        self.add_cost(free, 0, (dear - cheap).max(0));
        self.add_cost(0, 0, cheap);
        self.cost -= cheap * free;
    }

    /// The earliest that the last job can end.
    pub fn earliest_end(&self) -> Time {
        self.busy + self.least_wait
    }

    /// The earliest that the last job can end at the least cost.
    #[inline]
    pub fn best_end(&self) -> Time {
        self.busy + self.bends.peek().map_or(self.least_wait, |bend| bend.0.max(self.least_wait))
    }
}

/// Times sequences optimally. It only holds buffers, so that costing allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timer {
    sweep: Sweep,
    busy: Vec<Time>,
}

impl Timer {
    pub fn cost(&mut self, instance: &Instance, machine: usize, jobs: impl Iterator<Item = usize>) -> Cost {
        if !instance.idle() {
            return jobs.fold(Queue::default(), |queue, job| queue.then(instance, machine, job)).cost;
        }
        self.sweep.resume(&Sweep::default());
        jobs.for_each(|job| self.sweep.push(instance, machine, job));
        self.sweep.cost
    }

    /// Fills `ends` with each job's end in the earliest of the cheapest timings.
    pub fn ends(&mut self, instance: &Instance, machine: usize, jobs: &[usize], ends: &mut Vec<Time>) {
        ends.clear();
        if !instance.idle() {
            let mut queue = Queue::default();
            for &job in jobs {
                queue = queue.then(instance, machine, job);
                ends.push(queue.end);
            }
            return;
        }
        self.sweep.resume(&Sweep::default());
        for &job in jobs {
            self.sweep.push(instance, machine, job);
            self.busy.push(self.sweep.busy);
            ends.push(self.sweep.best_end());
        }
        let mut wait = Time::MAX;
        for (end, busy) in ends.iter_mut().zip(self.busy.drain(..)).rev() {
            wait = wait.min(*end - busy);
            *end = busy + wait;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{brute_force_timing, random_instances, random_schedule};

    #[test]
    fn timing_equals_brute_force_and_breaks_no_rule() {
        for (instance, mut random) in random_instances(3000, 7, 2) {
            let schedule = random_schedule(&instance, &mut random);
            let machines = schedule.sequences().iter().enumerate();
            let least: i64 =
                machines.map(|(machine, jobs)| brute_force_timing(&instance, machine, jobs)).sum();
            assert_eq!(schedule.cost(), least);
            crate::testing::check_timetable(&instance, &schedule);
        }
    }
}
