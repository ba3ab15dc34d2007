//! Flags for the parameters of the paper's algorithms.

use crate::{Crossover, FirstSolution, GaOptions, TabuOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "The paper's algorithms")]
pub struct PaperOptions {
    /// How tabu search and the GA begin.
    #[arg(long, value_enum, default_value_t)]
    first: FirstSolution,
    /// Tabu: rules on the list.
    #[arg(long, value_name = "N", default_value_t = TabuOptions::default().list_size)]
    list_size: usize,
    /// Tabu: random moves tried in an iteration; 0 tries them all.
    #[arg(long, value_name = "N", default_value_t = TabuOptions::default().sample)]
    sample: u32,
    /// Tabu: obey the list even when a move would give a new best.
    #[arg(long)]
    no_aspiration: bool,
    /// Tabu: insert a job only before another job.
    #[arg(long)]
    no_queue_ends: bool,
    /// GA: how it begins, if not as --first says.
    #[arg(long, value_enum, value_name = "FIRST")]
    ga_first: Option<FirstSolution>,
    /// GA: chromosomes in the population.
    #[arg(long, value_name = "N", default_value_t = GaOptions::default().population)]
    population: usize,
    /// GA: how two parents are crossed.
    #[arg(long, value_enum, default_value_t)]
    crossover: Crossover,
    /// GA: chance of crossover.
    #[arg(long, value_name = "P", default_value_t = GaOptions::default().crossover_rate)]
    crossover_rate: f64,
    /// GA: chance of a swap mutation.
    #[arg(long, value_name = "P", default_value_t = GaOptions::default().swap_rate)]
    swap_rate: f64,
    /// GA: chance of a machine mutation.
    #[arg(long, value_name = "P", default_value_t = GaOptions::default().machine_rate)]
    machine_rate: f64,
    /// GA: fittest chromosomes that pass unchanged.
    #[arg(long, value_name = "N", default_value_t = GaOptions::default().elite)]
    elite: usize,
}

impl PaperOptions {
    pub fn tabu(&self) -> TabuOptions {
        let Self { list_size, sample, first, .. } = *self;
        TabuOptions {
            list_size,
            sample,
            first,
            aspiration: !self.no_aspiration,
            queue_ends: !self.no_queue_ends,
        }
    }

    pub fn ga(&self) -> GaOptions {
        let Self { population, crossover_rate, swap_rate, machine_rate, elite, crossover, .. } = *self;
        let first = self.ga_first.unwrap_or(self.first);
        GaOptions { population, crossover_rate, swap_rate, machine_rate, elite, first, crossover }
    }
}
