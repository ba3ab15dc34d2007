import { formatTick } from "../ui/format.ts";
import { AXIS_FONT, drawBottomAxis, drawLeftAxis, fitScale, type Scale } from "./axes.ts";
import type { Box, Drawing, Point, Size } from "./painter.ts";
import type { Colour } from "./theme.ts";

export interface Series {
  label: string;
  colour: Colour;
  /** In rising order. */
  x: number[];
  y: number[];
  /** Holds each value until the next point, as a best-so-far does. */
  stepped?: boolean;
  /** Drawn thin and pale, as background to the others. */
  faint?: boolean;
}

export interface LineAxis {
  title: string;
  log?: boolean;
  /** Values to keep in sight even if no series reaches them. */
  include?: number[];
  format(value: number): string;
  formatTick?(value: number): string;
}

export interface LineScene {
  series: Series[];
  /** Rings around points of interest. */
  marks: (Point & { colour: Colour })[];
  x: LineAxis;
  y: LineAxis;
}

const MARGIN = { left: 54, right: 12, top: 8, bottom: 36 };

export function lineLayout(scene: LineScene, size: Size) {
  const plot: Box = {
    x: MARGIN.left,
    y: MARGIN.top,
    width: size.width - MARGIN.left - MARGIN.right,
    height: size.height - MARGIN.top - MARGIN.bottom,
  };
  const valuesOn = (axis: "x" | "y") => [
    scene[axis].include ?? [],
    ...scene.series.map((line) => line[axis]),
  ];
  return {
    plot,
    x: fitScale(valuesOn("x"), [plot.x, plot.x + plot.width], 110, scene.x.log),
    y: fitScale(valuesOn("y"), [plot.y + plot.height, plot.y], 36, scene.y.log),
  };
}

function pointsOf(series: Series, x: Scale, y: Scale): Point[] {
  const points: Point[] = [];
  series.x.forEach((value, index) => {
    const point = { x: x(value), y: y(series.y[index] ?? 0) };
    const last = points.at(-1);
    if (last && series.stepped) points.push({ x: point.x, y: last.y });
    points.push(point);
  });
  return points;
}

export function lineDrawing(scene: LineScene): Drawing {
  return (painter, size, theme) => {
    const { plot, x, y } = lineLayout(scene, size);
    const ticksOf = ({ scale, ticks }: typeof x, axis: LineAxis) =>
      ticks.map((value) => ({ pixel: scale(value), label: (axis.formatTick ?? formatTick)(value) }));
    drawBottomAxis(painter, theme, plot, ticksOf(x, scene.x), size.width);
    drawLeftAxis(painter, theme, plot, ticksOf(y, scene.y));
    const titleAt = { x: plot.x + plot.width / 2, y: size.height - 7 };
    painter.text(scene.x.title, titleAt, { ...AXIS_FONT, fill: theme.muted, align: "center" });

    for (const series of scene.series) {
      const points = pointsOf(series, x.scale, y.scale);
      const colour = theme[series.colour];
      painter.path(points, { stroke: colour, ...(series.faint ? { opacity: 0.4 } : { lineWidth: 2.25 }) });
      const end = points.at(-1);
      if (end && !series.faint) painter.circle(end, 3.5, { fill: colour });
    }
    for (const mark of scene.marks) {
      const style = { fill: theme.surface, stroke: theme[mark.colour], lineWidth: 2 };
      painter.circle({ x: x.scale(mark.x), y: y.scale(mark.y) }, 5, style);
    }
  };
}
