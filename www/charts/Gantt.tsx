import { useMemo, useState } from "preact/hooks";
import { formatNumber } from "../ui/format.ts";
import type { Span } from "./axes.ts";
import { Chart, pointOf, Tooltip, useSurface } from "./Chart.tsx";
import { type Moving, useDragging } from "./dragging.tsx";
import { ganttDrawing } from "./gantt-drawing.ts";
import { type GanttScene, ganttLayout } from "./gantt-layout.ts";
import { useGlide } from "./glide.ts";
import { describeLateness, describeTimetable, type PlacedJob, placedJob } from "./jobs.ts";
import { timeFormat } from "./time-format.ts";
import { spanShowing, useZoom } from "./zoom.ts";

interface Props extends GanttScene, Moving {
  label: string;
  /** The times that zooming out shows. */
  extent: Span;
  onZoom(span: Span): void;
  /** The pointer or the arrow keys have reached a job, or left all of them. */
  onHighlight(job: number | undefined): void;
  /** How many milliseconds the bars take to reach their new places. */
  glide?: number;
}

/** The job that an arrow key leads to: along the queue, or to the next machine that has any. */
function jobByKey({ timetable: { sequences }, highlight }: GanttScene, key: string): number | undefined {
  const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[key];
  if (!move) return undefined;
  const queues = sequences.filter((queue) => queue.length > 0);
  if (highlight === undefined) return queues[0]?.[0];
  const [down = 0, along = 0] = move;
  const row = queues.findIndex((queue) => queue.includes(highlight));
  const position = (queues[row]?.indexOf(highlight) ?? 0) + along;
  const queue = queues[row + down] ?? [];
  return queue[Math.min(position, queue.length - 1)] ?? highlight;
}

function JobDetails({ job, scene }: { job: PlacedJob; scene: GanttScene }) {
  const [{ info }, format] = [scene, timeFormat(scene)];
  return (
    <>
      <p>
        <strong>{job.name}</strong> on {info.machines[job.machine]}
      </p>
      <p>
        Runs {format.time(job.start)} to {format.time(job.end)}, due {format.due(job.due)}
      </p>
      {job.release > 0 && <p>Released at {format.time(job.release)}</p>}
      {job.setup > 0 && <p>After a setup of {format.duration(job.setup)}</p>}
      <p>
        Ends {describeLateness(job.lateness, format.duration)} and costs{" "}
        <strong>{formatNumber(job.cost)}</strong>
      </p>
    </>
  );
}

export function Gantt({ label, extent, onZoom, onHighlight, glide = 0, onMove, moveCost, ...scene }: Props) {
  const { info, timetable, span, fullCost, format, highlight } = scene;
  const surface = useSurface();
  // Charts may share a highlight, but only the one in use explains it.
  const [inUse, setInUse] = useState(false);
  const gliding = useGlide(info, timetable, glide);
  const drawing = useMemo(
    () => ganttDrawing({ ...scene, timetable: gliding }),
    [info, gliding, ...span, fullCost, format, highlight],
  );
  const summary = useMemo(() => describeTimetable(timetable), [timetable]);
  const layout = ganttLayout(scene, surface.size);
  const zoom = useZoom(layout.plot, span, extent, onZoom);
  const dragging = useDragging(scene, layout, surface.size, { onMove, moveCost, reveal });

  function reveal(time: number) {
    const next = spanShowing(span, extent, time);
    if (next !== span) onZoom(next);
  }

  function point(job: number | undefined) {
    setInUse(job !== undefined);
    onHighlight(job);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (dragging.press(event, highlight)) return event.preventDefault();
    if (event.key === "Escape") return point(undefined);
    const job = event.shiftKey || event.altKey ? undefined : jobByKey(scene, event.key);
    if (job === undefined) return zoom.onKeyDown(event);
    event.preventDefault();
    point(job);
    reveal(placedJob(info, timetable, job).end);
  }

  const pointing = (next: (event: PointerEvent) => void) => (event: PointerEvent) => {
    point(layout.jobAt(pointOf(event)));
    next(event);
  };

  const explained =
    inUse && !dragging.overlay && highlight !== undefined ? placedJob(info, timetable, highlight) : undefined;
  const bar = explained && layout.barOf(explained);
  return (
    <Chart
      surface={surface}
      drawing={drawing}
      description={`${label}. ${summary} Arrow keys visit the jobs; plus and minus zoom.${onMove ? " Enter picks a job up." : ""}`}
      canvasProps={{
        ...zoom,
        tabIndex: 0,
        class: onMove ? "movable" : span[1] - span[0] < extent[1] - extent[0] ? "zoomed" : undefined,
        onKeyDown,
        onPointerDown: pointing((event) => dragging.start(event) || zoom.onPointerDown(event)),
        onPointerMove: dragging.active || dragging.overlay ? dragging.move : pointing(zoom.onPointerMove),
        onPointerUp: dragging.active ? dragging.drop : zoom.onPointerUp,
        onPointerCancel: dragging.active ? dragging.cancel : zoom.onPointerCancel,
        // A finger leaves as soon as it lifts, before the tooltip can be read.
        onPointerLeave: (event) => event.pointerType === "touch" || point(undefined),
        onBlur() {
          dragging.cancel();
          if (inUse) point(undefined);
        },
      }}
    >
      <div aria-live="polite">
        {dragging.overlay}
        {explained && bar && (
          <Tooltip at={{ x: bar.x + bar.width / 2, y: bar.y + bar.height / 2 }} within={surface.size}>
            <JobDetails job={explained} scene={scene} />
          </Tooltip>
        )}
      </div>
    </Chart>
  );
}
