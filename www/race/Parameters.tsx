import { changeSettings, DEFAULT_SETTINGS, settings } from "../app/store.ts";
import { defaults, type GaOptions, type TabuOptions } from "../core.ts";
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
    crossover: "Crossover",
    crossoverRate: "Crossover rate",
    swapRate: "Swap mutation rate",
    machineRate: "Machine mutation rate",
    elite: "Elite kept",
    first: "First population",
  },
  limits: { iterations: "Iterations", patience: "Iterations with no gain", evaluations: "Evaluations" },
};
const FIRST = { random: "Random", greedy: "Greedy" };
export const CROSSOVERS = { mcuox: "MCUOX", pmx: "PMX" };
const RATE = { max: 1, step: 0.05 };

interface Group<Options> {
  options: Options;
  /** What it throws is shown beside the field. */
  onChange(options: Options): void;
}

/** Gives the `label`, `value` and `onChange` of each option in one group of the settings. */
function binder<Options extends object, Whole extends Options>(
  labels: Record<string, string>,
  { options, onChange }: Group<Options>,
  usual: Whole,
) {
  const values: Whole = { ...usual, ...options };
  return <Key extends keyof Whole & string>(key: Key) => ({
    label: labels[key] ?? key,
    value: values[key],
    onChange: (value: Whole[Key]) => onChange({ ...options, [key]: value }),
  });
}

export function TabuFields(group: Group<TabuOptions>) {
  const tabu = binder(LABELS.tabu, group, defaults().tabu);
  const sample = tabu("sample");
  return (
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
  );
}

export function GaFields({ fixedCrossover, ...group }: Group<GaOptions> & { fixedCrossover?: boolean }) {
  const ga = binder(LABELS.ga, group, defaults().ga);
  return (
    <fieldset class="stack" style={{ "--accent": "var(--ga)" }}>
      <legend>Genetic algorithm</legend>
      <NumberField {...ga("population")} />
      {!fixedCrossover && <Segmented options={CROSSOVERS} {...ga("crossover")} />}
      <NumberField {...RATE} {...ga("crossoverRate")} />
      <NumberField {...RATE} {...ga("swapRate")} />
      <NumberField {...RATE} {...ga("machineRate")} />
      <NumberField {...ga("elite")} />
      <Segmented options={FIRST} {...ga("first")} />
    </fieldset>
  );
}

export function Parameters() {
  const { tabu, ga, limits } = settings();
  const limit = binder(
    LABELS.limits,
    { options: limits, onChange: (limits) => changeSettings({ limits }) },
    limits,
  );
  const optionalLimit = (key: "patience" | "evaluations") => ({
    ...limit(key),
    min: 1,
    placeholder: "none",
    onClear: () => limit(key).onChange(undefined),
  });

  return (
    <div class="parameters">
      <TabuFields options={tabu} onChange={(tabu) => changeSettings({ tabu })} />
      <GaFields options={ga} onChange={(ga) => changeSettings({ ga })} />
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
