// A chart whose points can be visited and chosen, by pointer or by keyboard.
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Chart, cssLength, pointOf, Tooltip, useSurface } from "./Chart.tsx";
import type { Drawing, Point, Size } from "./painter.ts";

export interface Pickable {
  drawing: Drawing;
  /** The points of each curve, or of each row of cells, from left to right. */
  rows(size: Size): Point[][];
  describe(row: number, column: number): ComponentChildren;
}

type Cursor = [row: number, column: number];

const TOUCH_RADIUS = 8;
const KEYS: Record<string, Cursor> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  PageUp: [0, -25],
  PageDown: [0, 25],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** On the row whose line passes closest, the closer of the points on either side. */
function nearest(rows: Point[][], { x, y }: Point): Cursor | undefined {
  let best: { cursor: Cursor; distance: number } | undefined;
  for (const [row, points] of rows.entries()) {
    const before = Math.max(
      points.findLastIndex((point) => point.x <= x),
      0,
    );
    const [left, right = left] = points.slice(before, before + 2);
    if (!left || !right) continue;
    const along = right.x > left.x ? Math.max((x - left.x) / (right.x - left.x), 0) : 0;
    const distance = Math.abs(left.y + along * (right.y - left.y) - y);
    if (!best || distance < best.distance) best = { cursor: [row, before + Math.round(along)], distance };
  }
  return best?.cursor;
}

/** The closest of the points that are right under the pointer. */
function touched(rows: Point[][], { x, y }: Point): Cursor | undefined {
  let [least, found]: [number, Cursor?] = [TOUCH_RADIUS];
  rows.forEach((points, row) => {
    points.forEach((point, column) => {
      const distance = Math.hypot(point.x - x, point.y - y);
      if (distance < least) [least, found] = [distance, [row, column]];
    });
  });
  return found;
}

const pointedAt = (rows: Point[][], event: MouseEvent) =>
  touched(rows, pointOf(event)) ?? nearest(rows, pointOf(event));

function moved(rows: Point[][], [row, column]: Cursor, [down, along]: Cursor): Cursor {
  const next = rows[row + down]?.length ? row + down : row;
  return [next, Math.max(Math.min(column + along, (rows[next]?.length ?? 0) - 1), 0)];
}

interface Props {
  /** Memoise it. */
  chart: Pickable;
  description: string;
  /** What choosing a point does, such as "open its run". */
  action: string;
  onPick(row: number, column: number): void;
  children?: ComponentChildren;
}

export function PickableChart({ chart, description, action, onPick, children }: Props) {
  const surface = useSurface();
  const rows = useMemo(() => chart.rows(surface.size), [chart, surface.size]);
  const [cursor, setCursor] = useState<Cursor>();
  const at = cursor && rows[cursor[0]]?.[cursor[1]];

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Escape") return setCursor(undefined);
    const move = event.altKey ? undefined : KEYS[event.key];
    if (move)
      setCursor(at ? moved(rows, cursor, move) : moved(rows, [0, 0], event.key === "End" ? move : [0, 0]));
    else if (at && (event.key === "Enter" || event.key === " ")) onPick(...cursor);
    else return;
    event.preventDefault();
  }

  function onClick(event: MouseEvent) {
    const picked = pointedAt(rows, event);
    if (picked) onPick(...picked);
  }

  return (
    <Chart
      surface={surface}
      drawing={chart.drawing}
      description={`${description} Arrow keys visit the points; press Enter to ${action}.`}
      canvasProps={{
        tabIndex: 0,
        class: rows.some((points) => points.length > 0) ? "pickable" : undefined,
        onKeyDown,
        onClick,
        onPointerMove: (event) => setCursor(pointedAt(rows, event)),
        onPointerLeave: () => setCursor(undefined),
        onBlur: () => setCursor(undefined),
      }}
    >
      {children}
      {at && <div class="chart-cursor" style={{ left: cssLength(at.x), top: cssLength(at.y) }} />}
      <div aria-live="polite">
        {at && (
          <Tooltip at={at} within={surface.size}>
            {chart.describe(...cursor)}
            <p class="muted">Click or press Enter to {action}.</p>
          </Tooltip>
        )}
      </div>
    </Chart>
  );
}
