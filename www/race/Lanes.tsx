import { useState } from "preact/hooks";
import type { Span } from "../charts/axes.ts";
import { ChartLegend } from "../charts/ChartLegend.tsx";
import { ganttFigure } from "../charts/figure.ts";
import { Gantt } from "../charts/Gantt.tsx";
import { PLAIN_TIME } from "../charts/gantt-layout.ts";
import { ganttLegend } from "../charts/legend.ts";
import { SaveChart } from "../charts/SaveChart.tsx";
import { ScheduleTable } from "../charts/ScheduleTable.tsx";
import { ZOOM_STEP, zoomSpan } from "../charts/zoom.ts";
import { Button } from "../ui/Button.tsx";
import { Segmented } from "../ui/choices.tsx";
import { DialogButton } from "../ui/Dialog.tsx";
import { formatNumber, formatSeconds, plural } from "../ui/format.ts";
import type { LaneSnapshot, RaceSnapshot } from "./race.ts";
import { SHOWN, shown, zoom } from "./view-settings.ts";

type SharedByCharts = Omit<Parameters<typeof Gantt>[0], "label" | "timetable">;

function LaneCard({ lane, ahead, gantt }: { lane: LaneSnapshot; ahead: boolean; gantt: SharedByCharts }) {
  const { algorithm, status, timetable } = lane;
  const label = `${algorithm.name}, ${lane.shown} schedule`;
  const caption = status.stop ? `Stopped: ${status.stop.text}` : (lane.lastStep ?? algorithm.idea);
  return (
    <section
      class="lane card"
      aria-label={algorithm.name}
      style={{ "--accent": `var(--${algorithm.colour})` }}
    >
      <div class="lane-head">
        <h2>{algorithm.name}</h2>
        {ahead && <span class="ahead">ahead</span>}
        <dl class="costs">
          <dt>
            <span class="wide-only">Cost </span>now
          </dt>
          <dd>{formatNumber(status.current)}</dd>
          <dt>best</dt>
          <dd class="best">{formatNumber(status.best)}</dd>
        </dl>
      </div>
      <p class="caption" title={caption}>
        {caption}
      </p>
      <Gantt {...gantt} label={label} timetable={timetable} />
      <div class="lane-foot">
        <p>
          {plural(status.iteration, "iteration")} · {plural(status.evaluations, "evaluation")} ·{" "}
          {formatSeconds(status.seconds)}
        </p>
        <DialogButton label="Table" icon="table" kind="quiet" title={label}>
          <ScheduleTable info={gantt.info} timetable={timetable} />
        </DialogButton>
        <SaveChart
          figure={() =>
            ganttFigure({ ...gantt, timetable }, `${label} at iteration ${formatNumber(status.iteration)}`)
          }
        />
      </div>
    </section>
  );
}

/** A Gantt chart for each lane, all on one scale of time and one of cost. */
export function Lanes({ race: { info, lanes, horizon } }: { race: RaceSnapshot }) {
  const [pointed, setPointed] = useState<{ job?: number; of?: typeof info }>({});
  const extent: Span = [0, horizon];
  const span = zoom.get(extent);
  const onZoom = (next: Span) => zoom.set(next, extent);
  const zoomBy = (factor: number) => () => onZoom(zoomSpan(span, extent, factor));
  const gantt: SharedByCharts = {
    info,
    extent,
    span,
    onZoom,
    format: PLAIN_TIME,
    fullCost: Math.max(...lanes.map(({ timetable }) => timetable.cost.reduce((a, b) => Math.max(a, b), 0))),
    highlight: pointed.of === info ? pointed.job : undefined,
    onHighlight: (job) => setPointed({ job, of: info }),
  };
  const isAhead = (lane: LaneSnapshot) =>
    lanes.every((other) => other === lane || lane.status.best < other.status.best);

  return (
    <>
      <div class="lane-tools">
        <ChartLegend entries={ganttLegend(info)} />
        <div class="row">
          <Segmented label="Schedule" options={SHOWN} value={shown.get()} onChange={shown.set} />
          <Button
            label="Zoom out"
            icon="minus"
            iconOnly
            kind="quiet"
            disabled={span === extent}
            onClick={zoomBy(1 / ZOOM_STEP)}
          />
          <Button label="Zoom in" icon="plus" iconOnly kind="quiet" onClick={zoomBy(ZOOM_STEP)} />
          <Button
            label="Fit"
            icon="fit"
            iconOnly
            kind="quiet"
            disabled={span === extent}
            onClick={() => onZoom(extent)}
          />
        </div>
      </div>
      <div class="lanes">
        {lanes.map((lane) => (
          <LaneCard key={lane.algorithm.id} lane={lane} ahead={isAhead(lane)} gantt={gantt} />
        ))}
      </div>
    </>
  );
}
