import { useId, useLayoutEffect, useState } from "preact/hooks";
import { formatNumber, messageOf } from "./format.ts";

/** The largest whole number that the core's counters and seeds hold. */
const MAX_WHOLE = 2 ** 32 - 1;

interface Props {
  label: string;
  value: number | undefined;
  /** Called on Enter or on leaving the field. What it throws is shown beside the field. */
  onChange(value: number): void;
  /** Makes the field optional: called when it is emptied. */
  onClear?(): void;
  min?: number;
  max?: number;
  /** Allows fractions. Without it the number must be whole. */
  step?: number;
  placeholder?: string;
}

export function NumberField(props: Props) {
  const { label, value, onChange, onClear, min = 0, max = MAX_WHOLE, step, placeholder } = props;
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [error, setError] = useState<string>();

  function discardDraft() {
    setDraft(undefined);
    setError(undefined);
  }
  useLayoutEffect(discardDraft, [value]);

  function commit({ value: text, valueAsNumber: number, validity }: HTMLInputElement) {
    try {
      if (onClear && text === "" && !validity.badInput) onClear();
      else if (number >= min && number <= max && (step || Number.isInteger(number))) onChange(number);
      else {
        const range = `from ${formatNumber(min)} to ${formatNumber(max)}`;
        throw new Error(`${label} must be a ${step ? "" : "whole "}number ${range}.`);
      }
      discardDraft();
    } catch (cause) {
      setError(messageOf(cause));
    }
  }

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="number"
        value={draft ?? value ?? ""}
        min={min}
        max={max}
        step={step}
        placeholder={placeholder}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => commit(event.currentTarget)}
      />
      {error && (
        <p id={`${id}-error`} class="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
