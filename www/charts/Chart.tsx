import "./charts.css";
import type { ComponentChildren, ComponentProps } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { canvasPainter } from "./canvas-painter.ts";
import type { Drawing, Point, Size } from "./painter.ts";
import { pixelRatio, theme } from "./theme.ts";

/** The state of a `Chart` that its owner needs too, for hit-testing. */
export function useSurface() {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: entry.contentRect.width, height: entry.contentRect.height });
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);
  return { canvas, size };
}

/** Where an event happened, on the element that handles it. */
export function pointOf(event: MouseEvent): Point {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

interface Props {
  surface: ReturnType<typeof useSurface>;
  /** Painted again whenever its identity changes, so memoise it. */
  drawing: Drawing;
  /** What the chart shows, for those who cannot see it. */
  description: string;
  canvasProps?: Omit<ComponentProps<"canvas">, "ref">;
  children?: ComponentChildren;
}

/** A sharp canvas that fills the free space of a flex column. */
export function Chart({ surface: { canvas, size }, drawing, description, canvasProps, children }: Props) {
  const colours = theme.value;
  const ratio = pixelRatio.value;
  useLayoutEffect(() => {
    if (!canvas.current || size.width === 0) return;
    drawing(canvasPainter(canvas.current, size, ratio, colours.sans), size, colours);
  }, [canvas, drawing, size, ratio, colours]);
  return (
    <div class="chart">
      <canvas ref={canvas} role="img" aria-label={description} {...canvasProps} />
      {children}
    </div>
  );
}

/** Floats beside a point of a chart, on the side with more room. */
export function Tooltip({ at, within, children }: { at: Point; within: Size; children: ComponentChildren }) {
  const across = Math.min(Math.max(at.x / within.width, 0), 1);
  const style = {
    left: `${across * 100}%`,
    top: `${at.y}px`,
    translate: `${-across * 100}% ${at.y > within.height / 2 ? "calc(-100% - 28px)" : "28px"}`,
  };
  return (
    <div class="tooltip" role="tooltip" style={style}>
      {children}
    </div>
  );
}
