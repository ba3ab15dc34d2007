import { useMemo } from "preact/hooks";
import { problem } from "../app/store.ts";
import { lineFigure } from "../charts/figure.ts";
import { LineChart } from "../charts/LineChart.tsx";
import type { LineAxis, LineScene, Series } from "../charts/line-drawing.ts";
import { SaveChart } from "../charts/SaveChart.tsx";
import { type Axis, crossings } from "../core.ts";
import { Segmented } from "../ui/choices.tsx";
import { formatNumber, formatSeconds, plural } from "../ui/format.ts";
import type { LaneSnapshot } from "./race.ts";
import { AXES, axis, SCALES, scale } from "./view-settings.ts";

const X_AXES: Record<Axis, Omit<LineAxis, "title">> = {
  iteration: { include: [0, 10], format: formatNumber },
  evaluations: { include: [0, 10], format: formatNumber },
  seconds: { include: [0, 0.001], format: formatSeconds, formatTick: formatSeconds },
};

/** Where the best costs of any two lanes cross, in the colour of the one that goes ahead. */
function crossingMarks(lanes: LaneSnapshot[], along: Axis): LineScene["marks"] {
  return lanes.flatMap((first, index) =>
    lanes.slice(index + 1).flatMap((second) =>
      crossings(first.history, second.history, along).map(({ at, cost, leader }) => ({
        x: at,
        y: cost,
        colour: (leader === 0 ? first : second).algorithm.colour,
      })),
    ),
  );
}

function sceneOf(lanes: LaneSnapshot[], along: Axis, log: boolean): LineScene {
  const linesOf = (cost: "best" | "current"): Series[] =>
    lanes.map(({ algorithm, history }) => ({
      label: `${algorithm.name}, ${cost}`,
      colour: algorithm.colour,
      x: history[along],
      y: history[cost],
      stepped: cost === "best",
      faint: cost === "current",
    }));
  return {
    series: [...linesOf("current"), ...linesOf("best")],
    marks: crossingMarks(lanes, along),
    marksLabel: "Lead changes",
    // The lanes' efforts can differ a thousandfold, so Log spreads those out too.
    x: { ...X_AXES[along], title: AXES[along], log: log && along !== "iteration" },
    y: { title: "Cost", log, format: formatNumber },
  };
}

export function ObjectiveChart({ lanes }: { lanes: LaneSnapshot[] }) {
  const along = axis.get();
  const log = scale.get() === "log";
  const scene = useMemo(
    () => sceneOf(lanes, along, log),
    [along, log, lanes.length, ...lanes.map((lane) => lane.history)],
  );
  const progress = lanes.map(
    ({ algorithm, history, status }) =>
      `${algorithm.name} went from ${formatNumber(history.best[0] ?? status.best)} to ${formatNumber(status.best)}.`,
  );
  return (
    <section class="objective card" aria-label="Cost chart">
      <div class="objective-head">
        <h2>Cost</h2>
        <ul class="legend">
          {lanes.map(({ algorithm }) => (
            <li key={algorithm.id} style={{ color: `var(--${algorithm.colour})` }}>
              <span class="swatch line" />
              {algorithm.name}
            </li>
          ))}
          <li>
            <span class="swatch line" />
            Best so far
          </li>
          <li>
            <span class="swatch faint-line" />
            Current
          </li>
          <li>
            <span class="swatch ring" />
            Lead changes
          </li>
        </ul>
        <div class="row">
          <Segmented label="Against" hideLabel options={AXES} value={along} onChange={axis.set} />
          <Segmented label="Scale" hideLabel options={SCALES} value={scale.get()} onChange={scale.set} />
          <SaveChart
            figure={() => lineFigure(scene, `Cost against ${AXES[along].toLowerCase()}`, problem().info.name)}
          />
        </div>
      </div>
      <LineChart
        scene={scene}
        summary={`${progress.join(" ")} ${plural(scene.marks.length, "change")} of lead.`}
      />
    </section>
  );
}
