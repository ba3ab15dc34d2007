use std::cell::Cell;
use std::sync::Arc;

use punctual::{GaRun, HybridRun, Instance, Limits, Recipe, Spread, StopReason, TabuRun};

fn instance() -> Arc<Instance> {
    let mut spread = Spread::default();
    (spread.setups, spread.releases, spread.idle) = (true, true, true);
    Recipe::spread(120, 4, 5, spread).generate().unwrap().into()
}

/// The solver's trait is private, so the contract is stated once for each kind of run.
macro_rules! contract {
    ($module:ident, $run:ident) => {
        mod $module {
            use super::*;

            fn start(limits: Limits) -> $run {
                $run::new(instance(), Default::default(), limits, 9).unwrap()
            }

            #[test]
            fn pausing_and_cloning_change_nothing() {
                let (mut whole, mut cut) = (start(Limits::iterations(8)), start(Limits::iterations(8)));
                let mut pauses = 0;
                while let Some(step) = whole.step() {
                    while cut.advance(&|| 0.0, 0.0, 1) == 0 {
                        pauses += 1;
                        cut = cut.clone();
                    }
                    assert_eq!(cut.last_step(), Some(step));
                }
                assert!(pauses > 0);
                assert_eq!(
                    (cut.status(), cut.best(), cut.history()),
                    (whole.status(), whole.best(), whole.history())
                );
                assert_eq!(whole.history().iteration, (0..=8).collect::<Vec<_>>());
            }

            #[test]
            fn each_limit_stops_the_run_and_says_so() {
                let [mut patient, mut frugal] = [Limits::default(); 2];
                (patient.patience, frugal.evaluations) = (Some(2), Some(300));
                for (limits, reason) in [
                    (Limits::iterations(0), StopReason::Iterations),
                    (patient, StopReason::Patience),
                    (frugal, StopReason::Evaluations),
                    (Limits::seconds(3.0), StopReason::Time),
                ] {
                    let (mut run, ticks) = (start(limits), Cell::new(0.0));
                    run.advance(&|| ticks.replace(ticks.get() + 1.0), f64::INFINITY, u64::MAX);
                    assert_eq!(run.status().stop, Some(reason));
                    assert!(run.step().is_none());
                }
            }
        }
    };
}

contract!(tabu, TabuRun);
contract!(ga, GaRun);
contract!(hybrid, HybridRun);
