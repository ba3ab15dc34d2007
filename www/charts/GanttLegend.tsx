import type { InstanceInfo } from "../core.ts";

/** The key to a Gantt chart, without the marks that this instance cannot have. */
export function GanttLegend({ info }: { info: InstanceInfo }) {
  const mayWait = info.idle || info.release.some((release) => release > 0);
  const entries = {
    early: "Early",
    "on-time": "On time",
    late: "Late",
    strength: "Stronger costs more",
    due: "Due date",
    ...(info.hasSetups && { setup: "Setup" }),
    ...(mayWait && { wait: "Wait" }),
  };
  return (
    <ul class="legend" aria-label="Legend">
      {Object.entries(entries).map(([mark, words]) => (
        <li key={mark}>
          <span class={`swatch ${mark}`} />
          {words}
        </li>
      ))}
    </ul>
  );
}
