//! The objective over a run, in bounded memory.

use serde::{Deserialize, Serialize};

/// Points lie `iteration / DENSITY` apart: all of the first 512 iterations, then 256 for each
/// factor of e. A billion iterations leave about 4,300 points.
const DENSITY: u64 = 256;

/// Samples of a run, as columns. The first is the start and the last is now; early iterations are
/// all there, and later ones ever more thinly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct History {
    /// Iterations finished.
    pub iteration: Vec<u64>,
    /// Evaluations so far.
    pub evaluations: Vec<u64>,
    /// Solver time so far.
    pub seconds: Vec<f64>,
    /// The best cost so far.
    pub best: Vec<f64>,
    /// The current cost.
    pub current: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub iteration: u64,
    pub evaluations: u64,
    pub seconds: f64,
    pub best: f64,
    pub current: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recorder {
    points: Vec<Point>,
    next: u64,
}

impl Recorder {
    pub fn wants(&self, iteration: u64) -> bool {
        iteration >= self.next
    }

    pub fn push(&mut self, point: Point) {
        self.next = point.iteration + (point.iteration / DENSITY).max(1);
        self.points.push(point);
    }

    pub fn history(&self, now: Point) -> History {
        let is_new =
            self.points.last().is_none_or(|last| last.iteration < now.iteration || last.best > now.best);
        let points = || self.points.iter().chain(is_new.then_some(&now));
        History {
            iteration: points().map(|point| point.iteration).collect(),
            evaluations: points().map(|point| point.evaluations).collect(),
            seconds: points().map(|point| point.seconds).collect(),
            best: points().map(|point| point.best).collect(),
            current: points().map(|point| point.current).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_billion_iterations_leave_few_points() {
        let mut recorder = Recorder::default();
        while recorder.next < 1_000_000_000 {
            recorder.push(Point {
                iteration: recorder.next,
                evaluations: 0,
                seconds: 0.0,
                best: 1.0,
                current: 1.0,
            });
        }
        assert!((4000..4500).contains(&recorder.points.len()), "{}", recorder.points.len());
        assert_eq!(recorder.points[511].iteration, 511);
    }
}
