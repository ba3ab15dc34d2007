import { changeSettings, DEFAULT_SETTINGS, settings } from "../app/store.ts";
import { defaults } from "../core.ts";
import { Button } from "../ui/Button.tsx";
import { Checkbox, Segmented } from "../ui/choices.tsx";
import { NumberField } from "../ui/NumberField.tsx";

export const LABELS = {
  tabu: {
    listSize: "Tabu list length",
    first: "First schedule",
    aspiration: "A new best overrides tabu",
    queueEnds: "Move to the end of a queue",
    sample: "Moves sampled",
  },
  ga: {
    population: "Population",
    crossoverRate: "Crossover rate",
    swapRate: "Swap mutation rate",
    machineRate: "Machine mutation rate",
    elite: "Elite kept",
    first: "First population",
  },
  limits: { iterations: "Iterations", patience: "Iterations with no gain", evaluations: "Evaluations" },
};
const FIRST = { random: "Random", greedy: "Greedy" };
const RATE = { max: 1, step: 0.05 };

/** Gives the `label`, `value` and `onChange` of each option in one group of the settings. */
function binder<Options extends object>(group: "tabu" | "ga" | "limits", values: Options) {
  const labels: Record<string, string> = LABELS[group];
  return <Key extends keyof Options & string>(key: Key) => ({
    label: labels[key] ?? key,
    value: values[key],
    onChange: (value: Options[Key]) => changeSettings({ [group]: { ...settings()[group], [key]: value } }),
  });
}

export function Parameters() {
  const tabu = binder("tabu", { ...defaults().tabu, ...settings().tabu });
  const ga = binder("ga", { ...defaults().ga, ...settings().ga });
  const limit = binder("limits", settings().limits);
  const optionalLimit = (key: "patience" | "evaluations") => ({
    ...limit(key),
    min: 1,
    placeholder: "none",
    onClear: () => limit(key).onChange(undefined),
  });
  const sample = tabu("sample");

  return (
    <div class="parameters">
      <fieldset class="stack" style={{ "--accent": "var(--tabu)" }}>
        <legend>Tabu search</legend>
        <NumberField {...tabu("listSize")} />
        <NumberField
          {...sample}
          value={sample.value || undefined}
          placeholder="all"
          onClear={() => sample.onChange(0)}
        />
        <Segmented options={FIRST} {...tabu("first")} />
        <Checkbox {...tabu("aspiration")} />
        <Checkbox {...tabu("queueEnds")} />
      </fieldset>
      <fieldset class="stack" style={{ "--accent": "var(--ga)" }}>
        <legend>Genetic algorithm</legend>
        <NumberField {...ga("population")} />
        <NumberField {...RATE} {...ga("crossoverRate")} />
        <NumberField {...RATE} {...ga("swapRate")} />
        <NumberField {...RATE} {...ga("machineRate")} />
        <NumberField {...ga("elite")} />
        <Segmented options={FIRST} {...ga("first")} />
      </fieldset>
      <fieldset class="stack">
        <legend>Stop after</legend>
        <NumberField min={1} {...limit("iterations")} />
        <NumberField {...optionalLimit("patience")} />
        <NumberField {...optionalLimit("evaluations")} />
        <p class="muted">Any change starts the race again.</p>
        <Button label="Restore defaults" onClick={() => changeSettings(DEFAULT_SETTINGS)} />
      </fieldset>
    </div>
  );
}
