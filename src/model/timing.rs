//! When the jobs of one machine's sequence end, and what they cost.

use std::collections::BinaryHeap;

use super::{Cost, Instance, Time};

/// A machine after some jobs, each started as early as it can.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queue {
    pub last: Option<usize>,
    pub end: Time,
    pub cost: Cost,
}

impl Queue {
    #[inline]
    pub fn then(self, instance: &Instance, machine: usize, index: usize) -> Self {
        let job = &instance.jobs()[index];
        let start = job.release.max(self.end + instance.setup(machine, self.last, index));
        let end = start + instance.processing(machine, index);
        Self { last: Some(index), end, cost: self.cost + job.cost(end) }
    }
}

/// Times sequences optimally. It only holds buffers, so that costing allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timer {
    /// Where the least cost so far, as a function of the total wait, changes slope, and by how much.
    bends: BinaryHeap<(Time, Cost)>,
}

impl Timer {
    pub fn cost(&mut self, instance: &Instance, machine: usize, jobs: impl Iterator<Item = usize>) -> Cost {
        if instance.idle() {
            self.sweep(instance, machine, jobs, |_, _| {})
        } else {
            jobs.fold(Queue::default(), |queue, job| queue.then(instance, machine, job)).cost
        }
    }

    /// Each job's end in the earliest of the cheapest timings.
    pub fn ends(&mut self, instance: &Instance, machine: usize, jobs: &[usize]) -> Vec<Time> {
        if !instance.idle() {
            let mut queue = Queue::default();
            let end = |&job| {
                queue = queue.then(instance, machine, job);
                queue.end
            };
            return jobs.iter().map(end).collect();
        }
        let mut timings = Vec::with_capacity(jobs.len());
        self.sweep(instance, machine, jobs.iter().copied(), |busy, wait| timings.push((busy, wait)));
        let mut later_wait = Time::MAX;
        for (_, wait) in timings.iter_mut().rev() {
            later_wait = later_wait.min(*wait);
            *wait = later_wait;
        }
        timings.into_iter().map(|(busy, wait)| busy + wait).collect()
    }

    /// A job ends at the busy time up to it plus the total wait before it. Waits never fall along
    /// the sequence and each job's cost is convex in its own, which makes this an isotonic
    /// regression: O(n log n) with a heap of slope changes. `visit` gets each job's busy time and
    /// the wait that would be best if the sequence ended there.
    fn sweep(
        &mut self,
        instance: &Instance,
        machine: usize,
        jobs: impl Iterator<Item = usize>,
        mut visit: impl FnMut(Time, Time),
    ) -> Cost {
        self.bends.clear();
        let (mut busy, mut least_wait, mut cost, mut previous) = (0, 0, 0, None);
        for index in jobs {
            let job = &instance.jobs()[index];
            busy += instance.setup(machine, previous, index);
            least_wait = least_wait.max(job.release - busy);
            busy += instance.processing(machine, index);
            previous = Some(index);

            let ideal_wait = least_wait.max(job.due - busy);
            cost += job.tardy_weight * (busy + ideal_wait - job.due);
            // Lateness pulls the earlier jobs forward for as long as that is the cheaper evil.
            let mut pull = job.tardy_weight;
            while pull > 0
                && let Some(mut bend) = self.bends.peek_mut().filter(|bend| bend.0 > ideal_wait)
            {
                let taken = pull.min(bend.1);
                cost += taken * (bend.0 - ideal_wait);
                pull -= taken;
                bend.1 -= taken;
                if bend.1 == 0 {
                    std::collections::binary_heap::PeekMut::pop(bend);
                }
            }
            let slope = job.early_weight + job.tardy_weight - pull;
            if slope > 0 && ideal_wait > least_wait {
                self.bends.push((ideal_wait, slope));
            }
            visit(busy, self.bends.peek().map_or(least_wait, |bend| bend.0.max(least_wait)));
        }
        cost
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
