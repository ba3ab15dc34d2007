import type { LegendEntry } from "./legend.ts";

export function ChartLegend({ entries }: { entries: LegendEntry[] }) {
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map(({ mark, label, colour }) => (
        <li key={label} style={colour && { color: `var(--${colour})` }}>
          <span class={`swatch ${mark}`} />
          {label}
        </li>
      ))}
    </ul>
  );
}
