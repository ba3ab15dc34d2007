import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as punctual from "punctual";
import { fromRoot, native } from "./core.js";

const { GaRun, HybridRun, Instance, solve, TabuRun } = punctual;

test("the package exports its API and no more", () => {
  assert.deepEqual(Object.keys(punctual), ["GaRun", "HybridRun", "Instance", "TabuRun", "solve"]);
});

test("one call gives the command's result", () => {
  const json = readFileSync(fromRoot("tests/inputs/common-due-2m-idle.json"), "utf8");
  const { sequences, ...result } = solve(Instance.fromJson(json), { iterations: 10, seed: 3 });
  const expected = JSON.parse(native("solve - --json --iterations 10 --seed 3", json));
  assert.equal(result.optimal, true);
  for (const key of Object.keys(result)) assert.deepEqual(result[key], expected[key], key);
});

test("a solve goes on from a given schedule", () => {
  const instance = Instance.generate({ jobs: 60, machines: 3, seed: 1, spread: { setups: true } });
  const first = solve(instance, { iterations: 5, seed: 1 });
  assert.equal(solve(instance, { seconds: 0, start: first.sequences }).objective, first.objective);
  assert.throws(() => solve(instance, { start: [[0], [], []] }), /leaves out/);
  assert.throws(() => solve(instance.toJson()), /needs an Instance/);
});

test("the three runs step to their limit, and their schedules cost what they say", () => {
  const instance = Instance.generate({ jobs: 20, machines: 3, seed: 1 });
  for (const Run of [TabuRun, GaRun, HybridRun]) {
    const run = new Run(instance, {}, { iterations: 3 }, 1);
    while (run.step());
    assert.equal(run.status().iteration, 3);
    assert.equal(instance.timetable(run.timetable("best").sequences).objective, run.status().best);
    run.free();
  }
});
