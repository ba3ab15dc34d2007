use std::num::NonZeroUsize;
use std::sync::Arc;

use super::input::Input;
use super::options::PaperOptions;
use super::output::Output;
use super::stopwatch;
use crate::format::result::Report;
use crate::model::random::seed_or_fresh;
use crate::search::solver::Solver;
use crate::{Error, GaRun, Limits, Run, Schedule, Status, TabuRun};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The paper's tabu search.
    Tabu,
    /// The paper's genetic algorithm.
    Ga,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Which solver to run.
    #[arg(long, value_enum, default_value = "tabu")]
    algorithm: Algorithm,
    /// Drawn at random if left out; the result shows it.
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Stop after this long [default: 1, unless another limit is given]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Stop after this many iterations.
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Stop after this many iterations without a new best.
    #[arg(long, value_name = "N")]
    patience: Option<u64>,
    /// Threads to use at most. The paper's algorithms use one.
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    paper: PaperOptions,
}

pub fn run(arguments: &Arguments) -> Result<Vec<u8>, Error> {
    let Arguments { iterations, patience, time_limit, .. } = *arguments;
    let seconds = time_limit.or(iterations.or(patience).is_none().then_some(1.0));
    let limits = Limits { iterations, patience, seconds, evaluations: None };
    let (instance, seed) = (Arc::new(arguments.input.load()?), seed_or_fresh(arguments.seed)?);
    let (algorithm, (schedule, status)) = match arguments.algorithm {
        Algorithm::Tabu => {
            ("tabu", finish(TabuRun::new(instance.clone(), arguments.paper.tabu(), limits, seed)?))
        }
        Algorithm::Ga => ("ga", finish(GaRun::new(instance.clone(), arguments.paper.ga(), limits, seed)?)),
    };
    let lower_bound = (schedule.cost() == 0).then(|| schedule.objective());
    let report = Report { instance: &instance, schedule: &schedule, lower_bound, algorithm, status };
    arguments.output.deliver(&report)
}

fn finish<S: Solver>(mut run: Run<S>) -> (Schedule, Status) {
    run.advance(&stopwatch(), f64::INFINITY, u64::MAX);
    (run.best().clone(), run.status())
}
