use std::collections::VecDeque;

use serde::Serialize;

use super::Move;

/// What the tabu list forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Rule {
    /// Two jobs may not be swapped again.
    Pair {
        /// The jobs, lower index first.
        jobs: [usize; 2],
    },
    /// A job may not go back to a machine.
    Return {
        /// The job that moved.
        job: usize,
        /// The machine that it left.
        machine: usize,
    },
}

impl Rule {
    pub(super) fn against_undoing(made: Move) -> Self {
        match made {
            Move::Swap { .. } => Self::against(made),
            Move::Insert { job, from, .. } => Self::Return { job, machine: from },
        }
    }

    fn against(candidate: Move) -> Self {
        match candidate {
            Move::Swap { jobs: [a, b], .. } => Self::Pair { jobs: [a.min(b), a.max(b)] },
            Move::Insert { job, to, .. } => Self::Return { job, machine: to },
        }
    }
}

/// A rule on the tabu list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TabuEntry {
    /// What is forbidden.
    pub rule: Rule,
    /// For how many more iterations, unless the list is erased first.
    pub steps_left: usize,
}

#[derive(Clone, Debug)]
pub(super) struct TabuList {
    size: usize,
    /// Oldest first.
    rules: VecDeque<Rule>,
}

impl TabuList {
    pub fn new(size: usize) -> Self {
        Self { size, rules: VecDeque::new() }
    }

    pub fn add(&mut self, rule: Rule) {
        self.rules.push_back(rule);
        if self.rules.len() > self.size {
            self.rules.pop_front();
        }
    }

    pub fn erase(&mut self) {
        self.rules.clear();
    }

    pub fn drop_oldest(&mut self, count: usize) -> Vec<Rule> {
        self.rules.drain(..count).collect()
    }

    /// The rule that forbids the move, after its place on the list.
    pub fn forbidding(&self, candidate: Move) -> Option<(usize, Rule)> {
        let rule = Rule::against(candidate);
        self.rules.iter().rposition(|&listed| listed == rule).map(|place| (place, rule))
    }

    pub fn entries(&self) -> Vec<TabuEntry> {
        let least_left = self.size + 1 - self.rules.len();
        self.rules
            .iter()
            .zip(least_left..)
            .map(|(&rule, steps_left)| TabuEntry { rule, steps_left })
            .collect()
    }
}
