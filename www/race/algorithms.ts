import type { Settings } from "../app/store.ts";
import type { Colour } from "../charts/theme.ts";
import { GaRun, type GaStep, type Instance, type InstanceInfo, TabuRun, type TabuStep } from "../core.ts";
import { formatNumber } from "../ui/format.ts";

export type Run = TabuRun | GaRun;

export interface Algorithm {
  id: string;
  name: string;
  colour: Colour;
  /** The idea in one line, shown until the first step. */
  idea: string;
  start(instance: Instance, settings: Settings): Run;
}

/** One lane of the race each. */
export const ALGORITHMS: Algorithm[] = [
  {
    id: "tabu",
    name: "Tabu search",
    colour: "tabu",
    idea: "Improves one schedule move by move, and may not undo a recent move.",
    start: (instance, { tabu, limits, seed }) => new TabuRun(instance, tabu, limits, seed),
  },
  {
    id: "ga",
    name: "Genetic algorithm",
    colour: "ga",
    idea: "Breeds a population of schedules; the cheaper ones have more children.",
    start: (instance, { ga, limits, seed }) => new GaRun(instance, ga, limits, seed),
  },
];

function narrateMove({ move, change }: TabuStep, { jobs, machines }: InstanceInfo): string {
  const action =
    move.kind === "swap"
      ? `Swapped ${jobs[move.jobs[0]]} and ${jobs[move.jobs[1]]} on ${machines[move.machine]}`
      : `Moved ${jobs[move.job]} from ${machines[move.from]} to ${machines[move.to]}`;
  const effect =
    change === 0 ? "unchanged" : `${change < 0 ? "down" : "up"} ${formatNumber(Math.abs(change))}`;
  return `${action}: cost ${effect}.`;
}

function narrateGeneration({ children, fittest }: GaStep): string {
  return `Bred a generation of ${children.length}; the fittest costs ${formatNumber(children[fittest]?.cost ?? 0)}.`;
}

/** What the run's last iteration did, in a sentence. */
export function narrate(run: Run, info: InstanceInfo): string | undefined {
  const step = run.lastStep();
  if (!step) return undefined;
  const sentence = "move" in step ? narrateMove(step, info) : narrateGeneration(step);
  return step.newBest ? `${sentence} A new best.` : sentence;
}
