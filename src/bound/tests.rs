use super::stages::Method;
use super::*;
use crate::model::random::Random;
use crate::model::spec::{InstanceSpec, Processing};
use crate::testing::{brute_force_optimum, check_timetable, random_instances, random_schedule};

/// Runs with the exact method switched off, checking the bound after every step.
fn climb(
    instance: &Arc<Instance>,
    first: &Schedule,
    optimum: Cost,
    steps: usize,
    methods: Option<&[Method]>,
) -> BoundRun {
    let mut bound = BoundRun::new(instance.clone(), first);
    bound.stages.to_come.retain(|&method| method != Method::Exact);
    if let Some(methods) = methods {
        bound.stages.to_come = methods.iter().copied().collect();
    }
    for _ in 0..steps {
        assert!(
            bound.lower_cost() <= optimum,
            "{} > {optimum} by {methods:?} on {}",
            bound.lower_cost(),
            instance.to_json()
        );
        if bound.is_finished() {
            break;
        }
        bound.step();
    }
    bound
}

/// The cheapest of a few schedules that is not optimal, if any: a bound is capped at the best known
/// cost, so an optimal one would hide any fault, and a poor one would prune nothing.
fn nearly_optimal(instance: &Instance, optimum: Cost, random: &mut Random) -> Schedule {
    let tries = [1, 20, 400][random.below(3)];
    let schedules = (0..tries).map(|_| random_schedule(instance, random));
    schedules.min_by_key(|schedule| (schedule.cost() == optimum, schedule.cost())).unwrap()
}

#[test]
fn no_bound_exceeds_the_brute_force_optimum() {
    let (count, mut reached) = (3000, 0);
    for (instance, mut random) in random_instances(count, 6, 3) {
        let optimum = brute_force_optimum(&instance);
        let bound = climb(&instance, &nearly_optimal(&instance, optimum, &mut random), optimum, 2500, None);
        check_timetable(&instance, &bound.best);
        reached += u32::from(bound.lower_cost() == optimum);
    }
    assert!(reached > count * 3 / 4, "only {reached} bounds were tight");
}

#[test]
fn each_relaxation_is_true_by_itself() {
    for (instance, mut random) in random_instances(2000, 6, 3) {
        let optimum = brute_force_optimum(&instance);
        let first = nearly_optimal(&instance, optimum, &mut random);
        climb(
            &instance,
            &first,
            optimum,
            200,
            Some(&[Method::Capacity { pooled: false, buckets: 1 + random.below(40), knots: 8 }]),
        );
        climb(&instance, &first, optimum, 1000, Some(&[Method::Tree]));
        if !Problem::new(&instance, &first).has_instant_tasks {
            climb(&instance, &first, optimum, 200, Some(&[Method::Pairs]));
        }
    }
}

/// Multiplies times and weights, and adds a little to each, so that no common divisor undoes it.
fn enlarged(instance: &Instance, time: i64, weight: i64, random: &mut Random) -> Arc<Instance> {
    let mut spec: InstanceSpec = instance.to_spec();
    let mut grow = |value: &mut Decimal, factor: i64| {
        *value = (value.scaled(1).unwrap() * factor + random.between(0, 1)).into()
    };
    for job in &mut spec.jobs {
        [&mut job.weight, &mut job.early_weight, &mut job.tardy_weight]
            .into_iter()
            .flatten()
            .for_each(|value| grow(value, weight));
        [&mut job.due, &mut job.release].into_iter().for_each(|value| grow(value, time));
        match &mut job.processing {
            Processing::Same(value) => grow(value, time),
            Processing::PerMachine(values) => values.iter_mut().flatten().for_each(|value| grow(value, time)),
        }
    }
    Instance::new(spec).unwrap().into()
}

#[test]
fn rounding_is_safe_with_huge_weights_and_long_horizons() {
    for (instance, mut random) in random_instances(400, 5, 3) {
        let (time, weight) =
            [(1, 999_999_937), (1, 10_007), (99_999_989, 1), (1_000_003, 99_991)][random.below(4)];
        let instance = enlarged(&instance, time, weight, &mut random);
        let optimum = brute_force_optimum(&instance);
        climb(&instance, &nearly_optimal(&instance, optimum, &mut random), optimum, 1200, None);
    }
}

fn finish(instance: &Arc<Instance>, random: &mut Random) -> BoundRun {
    let mut bound = BoundRun::new(instance.clone(), &random_schedule(instance, random));
    while !bound.is_finished() {
        bound.step();
    }
    bound
}

#[test]
fn the_exact_method_finds_and_proves_the_brute_force_optimum() {
    for (instance, mut random) in random_instances(1500, 7, 4) {
        let bound = finish(&instance, &mut random);
        let optimum = brute_force_optimum(&instance);
        assert_eq!((bound.lower_cost(), bound.best.cost()), (optimum, optimum), "{}", instance.to_json());
    }
}

#[test]
fn branching_agrees_with_the_exact_method_on_larger_instances() {
    for (instance, mut random) in
        random_instances(300, 10, 3).filter(|(instance, _)| instance.job_count() > 6)
    {
        let exact = finish(&instance, &mut random);
        let optimum = exact.best.cost();
        climb(
            &instance,
            &nearly_optimal(&instance, optimum, &mut random),
            optimum,
            4000,
            Some(&[Method::Tree]),
        );
    }
}
