import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { initSync, Study, studyDefaults } from "../../pkg/punctual_lab.js";
import { fromRoot, native } from "./core.js";

initSync({ module: readFileSync(fromRoot("pkg/punctual_lab_bg.wasm")) });

/** Runs all the trials that are ready, last first, as unlucky workers might. */
function finish(settings) {
  const [study, worker] = [new Study(settings), new Study(settings)];
  while (study.done() < study.total()) {
    const ready = [];
    for (let trial = study.take(); trial; trial = study.take()) ready.unshift(trial);
    for (const trial of ready) study.record(trial, worker.run(trial));
  }
  return study.csv();
}

const SMALL = {
  evolution: { iterations: 30 },
  table2: { jobs: [30] },
  ratio: { jobs: [6, 12], machines: [1, 3] },
  crossing: { jobs: [6, 12], machines: [1, 3] },
  crossover: { jobs: [12], iterations: 20 },
  tune: { jobs: [8], evaluations: 300, generations: 2, training: 2 },
};

test("wasm and the command print the same CSV for every study that is not timed", () => {
  for (const [name, small] of Object.entries(SMALL)) {
    const changes = { ...small, instances: 8, seed: 4294967295 };
    const flags = Object.entries(changes).map(([key, value]) => `--${key} ${value}`);
    const command = `study ${name} ${flags.join(" ")} --threads 3`;
    const settings = { ...studyDefaults(name), ...changes };
    assert.equal(finish(settings), native(command));
    assert.equal(
      finish({ ...settings, spread: { setups: true, idle: true } }),
      native(`${command} --generator spread --setups --idle`),
    );
  }
});

test("a study refuses bad settings, and numbers that it did not ask for", () => {
  const usual = studyDefaults("ratio");
  for (const [call, message] of [
    [() => studyDefaults("figure9"), /unknown variant `figure9`/],
    [() => new Study({ ...usual, instance: 3 }), /unknown field `instance`/],
    [() => new Study({ ...usual, jobs: [] }), /1 to 25 numbers of jobs/],
    [() => new Study(usual).record([0, 0], [1, 2]), /trial 0 is not awaited/],
  ]) {
    assert.throws(call, { name: "Error", message });
  }
});
