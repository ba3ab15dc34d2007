// The studies that read the clock.
import { formatNumber, formatSeconds, plural } from "../../ui/format.ts";
import {
  countAxis,
  type Format,
  iteratedSample,
  knowing,
  numberIn,
  percent,
  type Row,
  sampleOf,
  seriesOf,
  tenths,
  whole,
  withInterval,
} from "./rows.ts";
import type { LinePanel, RunChoice, StudyView } from "./study.ts";

const PAPERS = [
  { id: "tabu", label: "Tabu search" },
  { id: "ga", label: "Genetic algorithm" },
] as const;
const ALL = [...PAPERS, { id: "hybrid", label: "Hybrid" }] as const;
const PAIRS = {
  tabu_minus_ga: "Tabu − GA",
  tabu_minus_hybrid: "Tabu − hybrid",
  ga_minus_hybrid: "GA − hybrid",
};
/** Race stops by iterations and not by the clock, so it is given plenty. */
const ON_EQUAL_TIME: RunChoice = { iterations: 10_000, view: { hybrid: "1", x: "seconds", y: "log" } };

interface BySize {
  title: string;
  /** The columns are named by each algorithm and this. */
  measure: string;
  algorithms: readonly (typeof ALL)[number][];
  format: Format;
  log: boolean;
  run?: RunChoice;
}

function bySize(rows: Row[], { title, measure, algorithms, format, log, run }: BySize): LinePanel {
  return {
    title,
    lines: {
      series: algorithms.map(({ id, label }) =>
        seriesOf(rows, "jobs", `${id}_${measure}`, { label, colour: id, dots: true }),
      ),
      marks: [],
      x: countAxis(log ? "Jobs (both scales are logarithmic)" : "Jobs", rows, "jobs", log),
      y: { title, format, log },
    },
    runAt: (_, jobs) => ({ ...run, jobs }),
  };
}

export const scaling: StudyView = {
  title: "Time per iteration",
  source: "Section 6",
  claim: "As instances grow, the GA’s time rises ever more slowly, and tabu search’s ever faster.",
  lists: ["jobs"],
  method: (settings) =>
    `Both algorithms are timed on ${iteratedSample(settings)}. Times depend on this device and its load.`,
  panels(rows) {
    const shared = { algorithms: PAPERS, log: true };
    return [
      bySize(rows, {
        ...shared,
        title: "Microseconds an iteration",
        measure: "microseconds",
        format: tenths,
      }),
      bySize(rows, { ...shared, title: "Evaluations an iteration", measure: "evaluations", format: whole }),
    ];
  },
  finding(rows) {
    const known = knowing(rows, "tabu_microseconds");
    if (known.length < 2) return undefined;
    const growth = (column: string) => tenths(numberIn(known.at(-1), column) / numberIn(known[0], column));
    return `With ${growth("jobs")} times the jobs, an iteration of tabu search takes ${growth("tabu_microseconds")} times as long, and one of the GA ${growth("ga_microseconds")} times.`;
  },
};

export const fair: StudyView = {
  title: "Equal time",
  source: "Beyond the paper",
  claim: "The paper counts iterations, which differ in cost, and expects that a hybrid would do better.",
  lists: ["jobs"],
  method: (settings) =>
    `Each algorithm gets ${formatSeconds(settings.seconds ?? 0)} on ${sampleOf(settings)}. Results depend on this device and its load.`,
  panels: (rows) => [
    bySize(rows, {
      title: "Cost above the lower bound, in percent",
      measure: "gap",
      algorithms: ALL,
      format: percent,
      log: false,
      run: ON_EQUAL_TIME,
    }),
    {
      title: "Paired differences",
      head: ["Jobs", ...Object.values(PAIRS), "Optima proven"],
      body: rows.map((row) => [
        formatNumber(numberIn(row, "jobs")),
        ...Object.keys(PAIRS).map((pair) => withInterval(row, pair, tenths)),
        percent(numberIn(row, "proven_percent")),
      ]),
      note: "In percent of the lower bound, with 95% intervals. Below 0, the first of the pair is the better. Where the optimum is proven, it is the bound.",
    },
  ],
  finding(rows) {
    const row = knowing(rows, "tabu_gap").at(-1);
    const gap = (id: string) => percent(numberIn(row, `${id}_gap`));
    return (
      row &&
      `At ${plural(numberIn(row, "jobs"), "job")}, tabu search ends ${gap("tabu")} above the lower bound, the GA ${gap("ga")} and the hybrid ${gap("hybrid")}.`
    );
  },
};
