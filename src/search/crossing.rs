//! Where one run overtakes another.

use serde::{Deserialize, Serialize};

use super::History;

/// What progress is measured in.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Axis {
    Iteration,
    Evaluations,
    Seconds,
}

/// A change of lead.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Crossing {
    pub at: f64,
    /// The new leader's best cost.
    pub cost: f64,
    /// 0 or 1: which run is ahead from here on.
    pub leader: usize,
}

/// The changes of lead in best cost, as far as both runs have come. A tie changes nothing.
pub(crate) fn crossings(histories: [&History; 2], axis: Axis) -> Vec<Crossing> {
    let (mut samples, mut reach) = (Vec::new(), f64::INFINITY);
    for (run, history) in histories.into_iter().enumerate() {
        let places: Vec<f64> = match axis {
            Axis::Iteration => history.iteration.iter().map(|&count| count as f64).collect(),
            Axis::Evaluations => history.evaluations.iter().map(|&count| count as f64).collect(),
            Axis::Seconds => history.seconds.clone(),
        };
        reach = reach.min(places.last().copied().unwrap_or(0.0));
        samples.extend(places.into_iter().zip(&history.best).map(|(at, &cost)| (at, run, cost)));
    }
    samples.retain(|sample| sample.0 <= reach);
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (mut found, mut best, mut ahead) = (Vec::new(), [None; 2], None);
    for together in samples.chunk_by(|a, b| a.0 == b.0) {
        for &(_, run, cost) in together {
            best[run] = Some(cost);
        }
        if let [Some(first), Some(second)] = best
            && first != second
        {
            let leader = usize::from(second < first);
            if ahead.replace(leader) == Some(1 - leader) {
                found.push(Crossing { at: together[0].0, cost: first.min(second), leader });
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(evaluations_each: u64, best: &[f64]) -> History {
        let iteration: Vec<u64> = (0..best.len() as u64).collect();
        let evaluations = iteration.iter().map(|count| count * evaluations_each).collect();
        History {
            iteration,
            evaluations,
            seconds: vec![0.0; best.len()],
            best: best.to_vec(),
            current: Vec::new(),
        }
    }

    #[test]
    fn the_axis_decides_who_leads() {
        let (slow, quick) = (history(10, &[9.0, 5.0, 3.0, 3.0]), history(1, &[6.0, 5.0, 4.0, 2.0]));
        let lead = |at, cost, leader| Crossing { at, cost, leader };
        assert_eq!(crossings([&slow, &quick], Axis::Iteration), [lead(2.0, 3.0, 0), lead(3.0, 2.0, 1)]);
        assert_eq!(crossings([&slow, &quick], Axis::Evaluations), []);
        assert_eq!(crossings([&slow, &quick], Axis::Seconds), []);
    }
}
