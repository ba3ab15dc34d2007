use serde::{Deserialize, Serialize};

use crate::model::random::Random;
use crate::search::first::Placement;

/// How the GA crosses two parents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Crossover {
    /// The paper's choice: gene by gene, a random parent gives its first job that the child lacks.
    #[default]
    Mcuox,
    /// Partially mapped: a stretch of one parent, and the other's genes around it.
    Pmx,
}

/// Where a child got one gene. The parents are 0 and 1.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Draw {
    /// The parent that gave the job.
    pub job_from: usize,
    /// In MCUOX, the parent that gave the machine, unless they agreed on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_from: Option<usize>,
}

/// Multi-component uniform order-based crossover (the paper's Figure 3).
pub(super) fn mcuox(
    parents: [&[Placement]; 2],
    random: &mut Random,
    mut observe: impl FnMut(Placement, Draw),
) -> Vec<Placement> {
    let length = parents[0].len();
    let machines = parents.map(machines_by_job);
    let mut assigned = vec![false; length];
    let mut next = [0, 0];
    let mut child = Vec::with_capacity(length);
    while child.len() < length {
        // Choose one parent randomly, and find its first job that the child lacks.
        let parent = random.below(2);
        while assigned[parents[parent][next[parent]].job] {
            next[parent] += 1;
        }
        let job = parents[parent][next[parent]].job;

        // Keep the machine that the parents agree on, or else choose one of theirs randomly.
        let machine_from = (machines[0][job] != machines[1][job]).then(|| random.below(2));
        let gene = Placement { job, machine: machines[machine_from.unwrap_or(parent)][job] };

        assigned[job] = true;
        child.push(gene);
        observe(gene, Draw { job_from: parent, machine_from });
    }
    child
}

/// Partially mapped crossover of the jobs' order. A job keeps the machine of the parent that gives it.
pub(super) fn pmx(
    parents: [&[Placement]; 2],
    random: &mut Random,
    mut observe: impl FnMut(Placement, Draw),
) -> Vec<Placement> {
    let [first, second] = parents.map(|genes| genes.iter().map(|gene| gene.job).collect::<Vec<_>>());
    let inherit = |(parent, position): (usize, usize)| {
        let gene = parents[parent][position];
        observe(gene, Draw { job_from: parent, machine_from: None });
        gene
    };
    pmx_sources([&first, &second], random).into_iter().map(inherit).collect()
}

/// PMX on two permutations: for each place in the child, the parent and the position that fill it.
pub(crate) fn pmx_sources([first, second]: [&[usize]; 2], random: &mut Random) -> Vec<(usize, usize)> {
    let cut = random.below(first.len() + 1);
    let other_cut = random.other_than(cut, first.len() + 1);
    let stretch = cut.min(other_cut)..cut.max(other_cut);
    let mut place_in_stretch = vec![None; first.len()];
    stretch.clone().for_each(|position| place_in_stretch[first[position]] = Some(position));
    let source = |mut position| {
        if stretch.contains(&position) {
            return (0, position);
        }
        // An item that the stretch has already gives way to the one that it pushed out.
        while let Some(taken) = place_in_stretch[second[position]] {
            position = taken;
        }
        (1, position)
    };
    (0..first.len()).map(source).collect()
}

fn machines_by_job(genes: &[Placement]) -> Vec<usize> {
    let mut machines = vec![0; genes.len()];
    for gene in genes {
        machines[gene.job] = gene.machine;
    }
    machines
}
