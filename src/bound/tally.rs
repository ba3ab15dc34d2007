//! Where the recent shortest paths put each job. Their average approaches a fractional optimum, and
//! running the jobs in that order gives the search a start close to the true one.

use super::problem::Problem;
use crate::model::Time;
use crate::model::order::sort_by_key;

/// A place that the shortest paths give a job.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    pub class: usize,
    pub end: Time,
    pub weight: f32,
}

/// Fading sums for each job and class: of its uses, and of their ends.
pub(super) struct Tally {
    classes: usize,
    sums: Vec<(f32, f32)>,
}

impl Tally {
    pub fn new(problem: &Problem) -> Self {
        Self {
            classes: problem.classes.len(),
            sums: vec![(0.0, 0.0); problem.jobs.len() * problem.classes.len()],
        }
    }

    pub fn fade(&mut self) {
        // Cut off, because subnormal floats are slow.
        let faded =
            |(uses, ends): (f32, f32)| if uses > 1e-9 { (uses * 0.98, ends * 0.98) } else { (0.0, 0.0) };
        self.sums.iter_mut().for_each(|sum| *sum = faded(*sum));
    }

    pub fn count(&mut self, job: usize, class: usize, end: usize, machines: f64) {
        let sum = &mut self.sums[job * self.classes + class];
        *sum = (sum.0 + machines as f32, sum.1 + machines as f32 * end as f32);
    }

    /// For each job, its mean place on each class that ran it.
    pub fn uses(&self) -> Vec<Vec<Use>> {
        let mean = |(class, &(weight, ends)): (usize, &(f32, f32))| {
            (weight > 0.0).then(|| Use { class, end: (ends / weight).round() as Time, weight })
        };
        self.sums
            .chunks(self.classes)
            .map(|sums| sums.iter().enumerate().filter_map(mean).collect())
            .collect()
    }
}

pub(super) fn favourite(uses: &[Use]) -> Option<Use> {
    uses.iter().copied().max_by(|a, b| a.weight.total_cmp(&b.weight))
}

/// Runs the jobs in the order of their favourite starts, each on the first free machine of its class.
pub(super) fn schedule(problem: &Problem, uses: &[Vec<Use>]) -> Vec<Vec<usize>> {
    let start = |job: usize| {
        let any = || {
            (
                problem
                    .classes
                    .iter()
                    .position(|class| class.tasks[job].is_some())
                    .expect("every job has a machine"),
                problem.window,
            )
        };
        let (class, end) = favourite(&uses[job]).map_or_else(any, |place| (place.class, place.end));
        let length = problem.classes[class].tasks[job].map_or(0, |task| task.length);
        (end - length, length, class, job)
    };
    let mut starts: Vec<_> = (0..uses.len()).map(start).collect();
    sort_by_key(&mut starts, |&(start, ..)| start as f64);
    let machines = problem.classes.iter().map(|class| class.machines.len()).sum();
    let (mut sequences, mut free) = (vec![Vec::new(); machines], vec![0; machines]);
    for (start, length, class, job) in starts {
        let machine = *problem.classes[class]
            .machines
            .iter()
            .min_by_key(|&&machine| free[machine])
            .expect("a class has a machine");
        free[machine] = free[machine].max(if problem.pauses { start } else { 0 }) + length;
        sequences[machine].push(job);
    }
    sequences
}
