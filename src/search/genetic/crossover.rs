use crate::model::random::Random;
use crate::search::first::Placement;

/// Multi-component uniform order-based crossover (the paper's Figure 3).
pub(super) fn mcuox(parents: [&[Placement]; 2], random: &mut Random) -> Vec<Placement> {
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
        let agree = machines[0][job] == machines[1][job];
        let machine = machines[if agree { parent } else { random.below(2) }][job];

        assigned[job] = true;
        child.push(Placement { job, machine });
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
