import { useId } from "preact/hooks";

interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

export function Checkbox({ label, value, onChange }: Control<boolean>) {
  return (
    <label class="field">
      {label}
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
    </label>
  );
}

interface SegmentedProps<Value extends string> extends Control<Value> {
  /** The words for each value. */
  options: Record<Value, string>;
  hideLabel?: boolean;
}

/** A choice among a few values, all in sight. */
export function Segmented<Value extends string>(props: SegmentedProps<Value>) {
  const { label, value, options, onChange, hideLabel } = props;
  const id = useId();
  return (
    <div class="field" role="radiogroup" aria-labelledby={id}>
      <span id={id} class={hideLabel ? "unseen" : undefined}>
        {label}
      </span>
      <div class="segmented">
        {(Object.keys(options) as Value[]).map((option) => (
          <label key={option}>
            <input
              type="radio"
              class="covering"
              name={id}
              checked={option === value}
              onChange={() => onChange(option)}
            />
            {options[option]}
          </label>
        ))}
      </div>
    </div>
  );
}
