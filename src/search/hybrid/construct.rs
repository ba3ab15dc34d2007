//! Schedules from nothing: order the jobs by a rule, then hand each to a machine.

use crate::model::random::Random;
use crate::model::timing::Queue;
use crate::model::{Instance, Schedule};

/// The best of three plain rules.
pub(super) fn first(instance: &Instance, random: &mut Random) -> Schedule {
    let built = [0.0, 0.5, 1.0].map(|tightness| dispatch(instance, tightness, 0.0, random));
    built.into_iter().min_by_key(Schedule::cost).expect("three schedules")
}

pub(super) fn varied(instance: &Instance, random: &mut Random) -> Schedule {
    dispatch(instance, random.fraction(), random.fraction(), random)
}

/// `tightness` blends the order from due dates (0), right when jobs can be on time, to weight for
/// time (1), right when all are late. `noise` blurs it.
fn dispatch(instance: &Instance, tightness: f64, noise: f64, random: &mut Random) -> Schedule {
    let (jobs, machines) = (instance.jobs(), instance.machine_count());
    let shortest = |job| {
        instance.machines_for(job).map(|machine| instance.processing(machine, job)).min().unwrap_or(0) as f64
    };
    let by_due = ranks(jobs.iter().map(|job| job.due.max(job.release) as f64).collect());
    let by_ratio =
        ranks((0..jobs.len()).map(|job| shortest(job) / (jobs[job].tardy_weight as f64 + 1e-9)).collect());
    let by_release = ranks(jobs.iter().map(|job| job.release as f64).collect());
    let key = |job: usize| {
        let urgency = if jobs[job].release > 0 { by_ratio[job].max(by_release[job]) } else { by_ratio[job] };
        (1.0 - tightness) * by_due[job] + tightness * urgency + noise * random.fraction() * jobs.len() as f64
    };
    let order = sorted(&(0..jobs.len()).map(key).collect::<Vec<_>>());

    let mut weight_to_come: f64 = jobs.iter().map(|job| job.tardy_weight as f64).sum();
    let (mut sequences, mut queues) = (vec![Vec::new(); machines], vec![Queue::default(); machines]);
    for job in order {
        let weight = jobs[job].tardy_weight as f64;
        weight_to_come -= weight;
        // Time spent on this job delays those to come, which counts against a slow machine.
        let price = 1.0 + (0.1 + 0.9 * tightness) * weight_to_come / machines as f64;
        let options = instance.machines_for(job).map(|machine| {
            let queue = queues[machine].then(instance, machine, job);
            let busy = instance.processing(machine, job) + instance.setup(machine, queues[machine].last, job);
            ((weight + 1.0) * queue.end as f64 + price * busy as f64, machine, queue)
        });
        let (_, machine, queue) =
            options.min_by(|a, b| a.0.total_cmp(&b.0)).expect("every job has a machine");
        queues[machine] = queue;
        sequences[machine].push(job);
    }
    Schedule::of_valid(instance, sequences)
}

fn sorted(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}

/// Equal keys share a rank, so that they leave the order to the other rule.
fn ranks(keys: Vec<f64>) -> Vec<f64> {
    let order = sorted(&keys);
    keys.iter().map(|&key| order.partition_point(|&other| keys[other] < key) as f64).collect()
}
