use super::*;
use crate::Limits;
use crate::testing::{check_timetable, random_instances};

#[test]
fn mcuox_children_are_valid_and_inherit_order_and_machines() {
    for (instance, mut random) in random_instances(500, 12, 4) {
        let parents = [(); 2].map(|()| FirstSolution::Random.build(&instance, &mut random));
        let child = crossover::mcuox([&parents[0], &parents[1]], &mut random);
        Schedule::new(&instance, first::sequences(&instance, &child)).unwrap();
        for (at, gene) in child.iter().enumerate() {
            assert!(parents.iter().any(|parent| parent.contains(gene)));
            let is_missing = |other: &&Placement| child[..at].iter().all(|placed| placed.job != other.job);
            assert!(parents.iter().any(|parent| parent.iter().find(is_missing).unwrap().job == gene.job));
        }
    }
}

#[test]
fn roulette_follows_inverse_cost() {
    let (roulette, mut random) =
        (Roulette::new([10, 20, 40, 40].into_iter()), Random::new(1, Stream::Genetic));
    let mut wins = [0.0; 4];
    (0..40_000).for_each(|_| wins[roulette.spin(&mut random)] += 1.0 / 40_000.0);
    for (won, expected) in wins.into_iter().zip([0.5f64, 0.25, 0.125, 0.125]) {
        assert!((won - expected).abs() < 0.01, "{wins:?}");
    }
}

#[test]
fn generations_stay_valid_and_an_elite_never_gets_worse() {
    for (instance, mut random) in random_instances(200, 10, 4) {
        let options =
            GaOptions { elite: random.below(3), swap_rate: 0.5, machine_rate: 0.5, ..Default::default() };
        let mut run = GaRun::new(instance.clone(), options, Limits::iterations(10), 2).unwrap();
        while let Some(step) = run.step().cloned() {
            assert_eq!(step.children.len(), 25);
            assert_eq!(step.children[step.fittest].cost, run.current().objective());
            assert!(options.elite == 0 || run.current().cost() == run.best().cost());
            check_timetable(&instance, run.current());
        }
    }
}
