import { useRef } from "preact/hooks";
import type { Span } from "./axes.ts";
import { pointOf } from "./Chart.tsx";
import type { Box } from "./painter.ts";

const MAX_ZOOM = 10_000;
export const ZOOM_STEP = 1.5;

/** The nearest span to `[from, to]` that lies within `extent`. */
export function clampSpan([from, to]: Span, extent: Span): Span {
  const whole = extent[1] - extent[0];
  if (to - from >= whole) return extent;
  const length = Math.max(to - from, whole / MAX_ZOOM);
  const start = Math.min(Math.max(from, extent[0]), extent[1] - length);
  return [start, start + length];
}

/** Magnifies by `factor`, holding still the point that lies a fraction `anchor` along the span. */
export function zoomSpan([from, to]: Span, extent: Span, factor: number, anchor = 0.5): Span {
  const length = Math.max((to - from) / factor, (extent[1] - extent[0]) / MAX_ZOOM);
  const start = from + (to - from - length) * anchor;
  return clampSpan([start, start + length], extent);
}

export function panSpan([from, to]: Span, extent: Span, fraction: number): Span {
  const shift = (to - from) * fraction;
  return clampSpan([from + shift, to + shift], extent);
}

/** `span` itself if `time` is in sight, and otherwise one as long with `time` in its middle. */
export function spanShowing(span: Span, extent: Span, time: number): Span {
  const along = (time - span[0]) / (span[1] - span[0]);
  return along <= 0 || along > 1 ? panSpan(span, extent, along - 0.5) : span;
}

/** Handlers that zoom and pan a plot sideways: by wheel, drag, pinch and keys. */
export function useZoom(plot: Box, span: Span, extent: Span, onZoom: (span: Span) => void) {
  /** The x of each pointer that is down. */
  const pointers = useRef(new Map<number, number>()).current;
  const anchorAt = (x: number) => Math.min(Math.max((x - plot.x) / plot.width, 0), 1);
  const release = (event: PointerEvent) => void pointers.delete(event.pointerId);

  return {
    onWheel(event: WheelEvent) {
      const pageScrolls = document.documentElement.scrollHeight > innerHeight || window !== top;
      const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
      // On a page that scrolls, the wheel belongs to the page until the chart is chosen.
      if (pageScrolls && !sideways && !event.ctrlKey && document.activeElement !== event.currentTarget)
        return;
      event.preventDefault();
      if (sideways) onZoom(panSpan(span, extent, event.deltaX / plot.width));
      else onZoom(zoomSpan(span, extent, Math.exp(-event.deltaY / 300), anchorAt(pointOf(event).x)));
    },
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pointOf(event).x);
    },
    onPointerMove(event: PointerEvent) {
      const before = pointers.get(event.pointerId);
      if (before === undefined) return;
      const { x } = pointOf(event);
      pointers.set(event.pointerId, x);
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      const gapTo = (from: number, to: number) => Math.max(Math.abs(to - from), 20);
      if (other === undefined) onZoom(panSpan(span, extent, (before - x) / plot.width));
      else onZoom(zoomSpan(span, extent, gapTo(other, x) / gapTo(other, before), anchorAt(other)));
    },
    onPointerUp: release,
    onPointerCancel: release,
    onDblClick: () => onZoom(extent),
    onKeyDown(event: KeyboardEvent) {
      const closer = zoomSpan(span, extent, ZOOM_STEP);
      const byKey: Record<string, Span> = event.shiftKey
        ? { "+": closer, ArrowLeft: panSpan(span, extent, -0.2), ArrowRight: panSpan(span, extent, 0.2) }
        : { "+": closer, "=": closer, "-": zoomSpan(span, extent, 1 / ZOOM_STEP), "0": extent };
      const next = byKey[event.key];
      if (!next || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      onZoom(next);
    },
  };
}
