use serde::Serialize;

use crate::model::random::Random;
use crate::search::first::Placement;

/// The tosses that gave a child one gene. The parents are 0 and 1.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Draw {
    /// The parent that gave the job.
    pub job_from: usize,
    /// The parent that gave the machine, unless they agreed on it.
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

fn machines_by_job(genes: &[Placement]) -> Vec<usize> {
    let mut machines = vec![0; genes.len()];
    for gene in genes {
        machines[gene.job] = gene.machine;
    }
    machines
}
