//! Branch and bound on the network: split where a job may run, and always work on the weakest part.

use super::Network;
use super::graph::Node;
use crate::bound::tally::{self, Use};
use crate::bound::volume::Volume;
use crate::model::order::sort_by_key;
use crate::model::{Cost, Job, Time};

/// The open branches hold at most this many prices: 32 MB.
const MOST_PRICES: usize = 4_000_000;
/// These count iterations.
const PRUNE_EVERY: u32 = 40;
const LONGEST_BRANCH: u32 = 400;

#[derive(Clone, Copy, Debug)]
enum Cut {
    Class(usize),
    EndsBy(Time),
}

/// A job is on one side of a cut.
#[derive(Clone, Copy, Debug)]
struct Restriction {
    job: usize,
    cut: Cut,
    inside: bool,
}

impl Restriction {
    fn admits(&self, class: usize, node: &Node) -> bool {
        let inside = match self.cut {
            Cut::Class(only) => class == only,
            Cut::EndsBy(time) => Time::from(node.end) <= time,
        };
        node.job as usize != self.job || inside == self.inside
    }
}

#[derive(Clone)]
struct Branch {
    restrictions: Vec<Restriction>,
    prices: Vec<f64>,
    estimate: f64,
    proven: Cost,
}

pub(in crate::bound) struct Tree {
    /// The network without restrictions, and its best prices, once it has been split.
    root: Option<(Network, Vec<f64>)>,
    root_upper: Cost,
    ranges: Vec<(f64, f64)>,
    /// Weakest last.
    open: Vec<Branch>,
    /// The least bound of the branches that could be neither closed nor split.
    stuck: Cost,
    branch: Branch,
    network: Network,
    volume: Volume,
    pub is_finished: bool,
    /// The schedule that the last split branch pointed to.
    pub hint: Option<Vec<Vec<usize>>>,
}

impl Tree {
    pub fn new(network: Network, prices: Vec<f64>, ranges: Vec<(f64, f64)>) -> Self {
        let volume = Volume::new(prices, ranges.clone(), 100);
        let branch = Branch { restrictions: Vec::new(), prices: Vec::new(), estimate: 0.0, proven: 0 };
        Self {
            root: None,
            root_upper: 0,
            ranges,
            open: Vec::new(),
            stuck: Cost::MAX,
            branch,
            network,
            volume,
            is_finished: false,
            hint: None,
        }
    }

    pub fn work(&self) -> f64 {
        let is_pruning = self.volume.iterations.is_multiple_of(PRUNE_EVERY);
        (if is_pruning { 150 } else { 40 } * self.network.size()) as f64
    }

    /// No schedule cheaper than the known one costs less than this.
    pub fn proven(&self) -> Cost {
        let current = if self.is_finished { Cost::MAX } else { self.branch.proven };
        self.open.iter().map(|branch| branch.proven).fold(current.min(self.stuck), Cost::min)
    }

    pub fn step(&mut self, upper: Cost) {
        if self.volume.iterations.is_multiple_of(PRUNE_EVERY) {
            let is_complete = self.root.is_none() && self.volume.iterations == 0;
            if is_complete {
                self.network.prune(&self.volume.centre, upper, false);
            }
            self.network.prune(&self.volume.centre, upper, true);
        }
        self.volume.step(&mut self.network, upper);
        self.branch.proven = self.branch.proven.max(self.volume.proven);
        if self.branch.proven < upper {
            if !self.volume.has_stalled() && (self.root.is_none() || self.volume.iterations < LONGEST_BRANCH)
            {
                return;
            }
            self.split(upper);
        }
        self.take_next(upper);
    }

    fn split(&mut self, upper: Cost) {
        let uses = self.network.uses();
        self.hint = Some(tally::schedule(&self.network.problem, &uses));
        if self.root.is_none() {
            self.network.prune(&self.volume.centre, upper, true);
            (self.root, self.root_upper) = (Some((self.network.clone(), self.volume.centre.clone())), upper);
        }
        let cuts = uses.into_iter().enumerate().filter_map(|(job, uses)| {
            best_cut(uses, &self.network.problem.jobs[job]).map(|(score, cut)| (score, job, cut))
        });
        let has_room = (self.open.len() + 2) * self.ranges.len() <= MOST_PRICES;
        let Some((_, job, cut)) = cuts.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| has_room) else {
            self.stuck = self.stuck.min(self.branch.proven);
            return;
        };
        for inside in [false, true] {
            let mut child = Branch {
                prices: self.volume.centre.clone(),
                estimate: self.volume.value,
                ..self.branch.clone()
            };
            child.restrictions.push(Restriction { job, cut, inside });
            self.open.insert(self.open.partition_point(|other| other.estimate >= child.estimate), child);
        }
    }

    fn take_next(&mut self, upper: Cost) {
        // A branch that is no weaker than a stuck one cannot raise the bound.
        let (stuck, open) = (self.stuck, &mut self.open);
        let next = std::iter::from_fn(|| open.pop()).find(|branch| branch.proven < upper.min(stuck));
        let (Some(mut branch), Some((root, root_prices))) = (next, &mut self.root) else {
            self.is_finished = true;
            return;
        };
        if upper < self.root_upper {
            root.prune(root_prices, upper, true);
            self.root_upper = upper;
        }
        self.network =
            root.filtered(|class, node| branch.restrictions.iter().all(|rule| rule.admits(class, node)));
        self.volume = Volume::new(std::mem::take(&mut branch.prices), self.ranges.clone(), 30);
        self.branch = branch;
    }
}

/// The cut that parts a job's uses most, after a score for that.
fn best_cut(mut uses: Vec<Use>, job: &Job) -> Option<(f32, Cut)> {
    sort_by_key(&mut uses, |place| place.end as f64);
    let total: f32 = uses.iter().map(|place| place.weight).sum();
    let moment: f32 = uses.iter().map(|place| place.weight * place.end as f32).sum();
    let importance = (job.early_weight + job.tardy_weight + 1) as f32;
    let (mut weight_before, mut moment_before) = (0.0, 0.0);
    let by_time = uses.windows(2).filter_map(|pair| {
        weight_before += pair[0].weight / total;
        moment_before += pair[0].weight / total * pair[0].end as f32;
        // The two sides' weights times the distance between their means.
        let parting = weight_before * moment / total - moment_before;
        (pair[0].end < pair[1].end)
            .then_some((importance * parting, Cut::EndsBy((pair[0].end + pair[1].end) / 2)))
    });
    let favourite = tally::favourite(&uses)?.class;
    let share =
        uses.iter().filter(|place| place.class == favourite).map(|place| place.weight).sum::<f32>() / total;
    let is_shared = uses.iter().any(|place| place.class != favourite);
    let by_class = is_shared
        .then_some((importance * share * (1.0 - share) * (0.5 * moment / total), Cut::Class(favourite)));
    by_time.chain(by_class).filter(|cut| cut.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))
}
