// The solvers in Node, as the truth to hold the page to.
import { readFileSync } from "node:fs";
import { encodeLink, GaRun, Instance, TabuRun } from "../node/core.js";

export const example = (name) => Instance.fromJson(readFileSync(`www/examples/${name}.json`, "utf8"));
export const addressOf = (instance, state) => `/#${encodeLink(instance, state)}`;
export const written = (number) => number.toLocaleString("en");

/** Both of the paper's algorithms after so many iterations. */
export function runsAt(instance, { seed, tabu, ga, limits }, iterations = Infinity) {
  const runs = { tabu: new TabuRun(instance, tabu, limits, seed), ga: new GaRun(instance, ga, limits, seed) };
  for (const run of Object.values(runs)) run.advance(Infinity, iterations);
  return runs;
}
