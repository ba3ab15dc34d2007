// How good the schedules and the bounds are.
import { bySet, type Case, enter, gap } from "./cases.ts";
import { native, type Outcome, wasm } from "./engines.ts";
import { count, mean, percent, printTable, seconds } from "./report.ts";

type Result = Outcome & { of: Case };

async function runAll(
  cases: Case[],
  seeds: number,
  solve: (path: string, seed: number) => Outcome | Promise<Outcome>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const entry of cases) {
    for (let seed = 1; seed <= seeds; seed++) {
      const outcome = await solve(entry.path, seed);
      enter(entry, outcome.cost, outcome.bound);
      results.push({ ...outcome, of: entry });
    }
  }
  return results;
}

const longest = (results: Result[]) => seconds(Math.max(...results.map((result) => result.seconds)));

export async function proof(cases: Case[]): Promise<void> {
  const rows = [];
  for (const [set, members] of bySet(cases)) {
    const results = await runAll(members, 1, (path) => native(path, "--time-limit 5 --threads 2 --seed 1"));
    const gaps = results.map(({ cost, bound }) => (cost === bound ? 0 : (cost - bound) / cost));
    const proven = count(gaps, (share) => share === 0);
    rows.push([set, percent(mean(gaps)), percent(Math.max(...gaps)), proven, longest(results)]);
  }
  const heading = ["Set", "Mean", "Worst", "Proven optimal", "Longest run"];
  printTable("(objective - bound) / objective after 5 s on two threads", heading, rows);
}

export async function quality(cases: Case[], seeds: number): Promise<void> {
  const rows = [];
  for (const [set, members] of bySet(cases)) {
    const builds = [
      await runAll(members, seeds, (path, seed) => native(path, `--time-limit 1 --threads 1 --seed ${seed}`)),
      await runAll(members, seeds, (path, seed) => wasm(path, { seconds: 1, seed })),
    ];
    const cells = builds.flatMap((results) => {
      const gaps = results.map((result) => gap(result.of, result.cost));
      return [percent(mean(gaps)), count(gaps, (share) => share <= 0)];
    });
    rows.push([set, ...cells, longest(builds.flat())]);
  }
  const heading = ["Set", "Native", "Reached", "Wasm", "Reached", "Longest run"];
  printTable("Mean gap to the reference after 1 s on one thread", heading, rows);
}
