// Dragging a Gantt chart's bars to other places.
import { useState } from "preact/hooks";
import { cssLength, pointOf } from "./Chart.tsx";
import type { GanttLayout, GanttScene } from "./gantt-layout.ts";
import type { Point } from "./painter.ts";

/** `position` counts the machine's other jobs that run before it. */
export type MoveJob = (job: number, machine: number, position: number) => void;

/** A press that moves less than this is a tap. */
const SLOP = 4;

export function useDragging({ info, timetable }: GanttScene, layout: GanttLayout, onMove?: MoveJob) {
  const [drag, setDrag] = useState<{ job: number; from: Point; to: Point }>();

  function placeAt(job: number, to: Point) {
    const machine = layout.machineAt(to);
    if (machine === undefined) return undefined;
    const time = layout.x.invert(to.x);
    const before = (timetable.sequences[machine] ?? []).filter(
      (other) => other !== job && ((timetable.start[other] ?? 0) + (timetable.end[other] ?? 0)) / 2 < time,
    );
    return { machine, position: before.length, time: timetable.end[before.at(-1) ?? -1] ?? 0 };
  }

  const moved = drag && Math.hypot(drag.to.x - drag.from.x, drag.to.y - drag.from.y) > SLOP;
  const place = moved ? placeAt(drag.job, drag.to) : undefined;
  const styleAt = ({ x, y }: Point) => ({ left: cssLength(x), top: cssLength(y) });
  return {
    active: drag !== undefined,
    moved,
    /** Says whether the press took hold of a bar. */
    start(event: PointerEvent): boolean {
      const from = pointOf(event);
      const job = onMove && event.button === 0 ? layout.jobAt(from) : undefined;
      if (job !== undefined) {
        (event.currentTarget as Element).setPointerCapture(event.pointerId);
        setDrag({ job, from, to: from });
      }
      return job !== undefined;
    },
    move: (event: PointerEvent) => drag && setDrag({ ...drag, to: pointOf(event) }),
    drop() {
      if (drag && place) onMove?.(drag.job, place.machine, place.position);
      setDrag(undefined);
    },
    cancel: () => setDrag(undefined),
    overlay: drag && place && (
      <>
        <div
          class="drop-mark"
          style={{
            ...styleAt({ x: layout.x(place.time), y: layout.barTop(place.machine) }),
            height: cssLength(layout.barHeight),
          }}
        />
        <div class="tooltip dragged" style={styleAt(drag.to)}>
          {info.jobs[drag.job]}
        </div>
      </>
    ),
  };
}
