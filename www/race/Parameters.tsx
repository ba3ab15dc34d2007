import { changeSettings, DEFAULT_SETTINGS, settings } from "../app/store.ts";
import { defaults } from "../core.ts";
import { Button } from "../ui/Button.tsx";
import { Checkbox, Segmented } from "../ui/choices.tsx";
import { NumberField } from "../ui/NumberField.tsx";

const FIRST = { random: "Random", greedy: "Greedy" };
const RATE = { max: 1, step: 0.05 };

/** Gives the `value` and `onChange` of each option in one group of the settings. */
function binder<Options extends object>(group: "tabu" | "ga" | "limits", values: Options) {
  return <Key extends keyof Options>(key: Key) => ({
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
        <NumberField label="Tabu list length" {...tabu("listSize")} />
        <NumberField
          label="Moves sampled"
          {...sample}
          value={sample.value || undefined}
          placeholder="all"
          onClear={() => sample.onChange(0)}
        />
        <Segmented label="First schedule" options={FIRST} {...tabu("first")} />
        <Checkbox label="A new best overrides tabu" {...tabu("aspiration")} />
        <Checkbox label="Move to the end of a queue" {...tabu("queueEnds")} />
      </fieldset>
      <fieldset class="stack" style={{ "--accent": "var(--ga)" }}>
        <legend>Genetic algorithm</legend>
        <NumberField label="Population" {...ga("population")} />
        <NumberField label="Crossover rate" {...RATE} {...ga("crossoverRate")} />
        <NumberField label="Swap mutation rate" {...RATE} {...ga("swapRate")} />
        <NumberField label="Machine mutation rate" {...RATE} {...ga("machineRate")} />
        <NumberField label="Elite kept" {...ga("elite")} />
        <Segmented label="First population" options={FIRST} {...ga("first")} />
      </fieldset>
      <fieldset class="stack">
        <legend>Stop after</legend>
        <NumberField label="Iterations" min={1} {...limit("iterations")} />
        <NumberField label="Iterations with no gain" {...optionalLimit("patience")} />
        <NumberField label="Evaluations" {...optionalLimit("evaluations")} />
        <p class="muted">Any change starts the race again.</p>
        <Button label="Restore defaults" onClick={() => changeSettings(DEFAULT_SETTINGS)} />
      </fieldset>
    </div>
  );
}
