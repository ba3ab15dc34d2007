import { formatTick } from "../ui/format.ts";
import { AXIS_FONT, drawBottomAxis, drawLeftAxis, fitScale, type Scale } from "./axes.ts";
import type { LegendEntry } from "./legend.ts";
import type { Box, Drawing, Point, Size, Style } from "./painter.ts";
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
  /** Drawn dashed, as something to compare with. */
  dashed?: boolean;
  /** Marks every point, for a line that has few. */
  dots?: boolean;
  /** Drawn as rings with no line, for points that do not follow from each other. */
  scattered?: boolean;
  /** Left out of the legend, the readout and the table. */
  unlisted?: boolean;
  /** A shaded range around the line, with a value for each `x`. `label` says what it is. */
  band?: { label: string; low: number[]; high: number[] };
}

export interface LineAxis {
  title: string;
  log?: boolean;
  /** Values to keep in sight even if no series reaches them. */
  include?: number[];
  /** It counts things, so it has no ticks at fractions. */
  counts?: boolean;
  /** In place of round numbers. */
  ticks?: number[];
  format(value: number): string;
  formatTick?(value: number): string;
}

export interface LineScene {
  series: Series[];
  /** Rings around points of interest. */
  marks: (Point & { colour: Colour })[];
  /** What the rings mean. */
  marksLabel?: string;
  /** Dashed lines right across the chart. */
  levels?: { label: string; y: number }[];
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
  const bands = scene.series.flatMap(({ band }) => (band ? [band.low, band.high] : []));
  const levels = scene.levels?.map(({ y }) => y) ?? [];
  return {
    plot,
    x: fitScale(valuesOn("x"), [plot.x, plot.x + plot.width], 110, scene.x.log),
    y: fitScale([...valuesOn("y"), ...bands, levels], [plot.y + plot.height, plot.y], 36, scene.y.log),
  };
}

/** The last point of a series at or before `limit`, with its value in words. */
export function readingAt({ x, y, band }: Series, limit: number, { format }: LineAxis) {
  const index = x.findLastIndex((value) => value <= limit);
  if (index < 0) return undefined;
  const at = (column: number[]) => format(column[index] ?? 0);
  return { x: x[index] ?? 0, text: band ? `${at(y)} (${at(band.low)} to ${at(band.high)})` : at(y) };
}

export function lineLegend({ series, marks, marksLabel, levels = [] }: LineScene): LegendEntry[] {
  const lines = series
    .filter(({ unlisted }) => !unlisted)
    .map(({ label, colour, faint, dashed, scattered }): LegendEntry => {
      if (scattered) return { mark: "ring", label, colour };
      const solid = faint ? "faint-line" : "line";
      return { mark: dashed ? "dashed-line" : solid, label, colour };
    });
  const bands = new Set(series.flatMap(({ band }) => band?.label ?? []));
  const plain = (mark: LegendEntry["mark"], labels: string[]) => labels.map((label) => ({ mark, label }));
  return [
    ...lines,
    ...plain("band", [...bands]),
    ...plain(
      "dashed-line",
      levels.map(({ label }) => label),
    ),
    ...plain("ring", marksLabel && marks.length > 0 ? [marksLabel] : []),
  ];
}

function strokeOf({ faint, dashed }: Series): Style {
  if (dashed) return { lineWidth: 1.5, dash: [5, 3], opacity: 0.75 };
  return faint ? { opacity: 0.4 } : { lineWidth: 2.25 };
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

/** Without those whose labels would run into the one before. */
function spacedOut(ticks: number[], scale: Scale): number[] {
  let last = Number.NEGATIVE_INFINITY;
  return ticks.filter((value) => {
    const hasRoom = Math.abs(scale(value) - last) >= AXIS_FONT.size * 0.75 * String(value).length;
    if (hasRoom) last = scale(value);
    return hasRoom;
  });
}

export function lineDrawing(scene: LineScene): Drawing {
  return (painter, size, theme) => {
    const { plot, x, y } = lineLayout(scene, size);
    const ticksOf = ({ scale, ticks }: typeof x, axis: LineAxis) =>
      (axis.ticks ? spacedOut(axis.ticks, scale) : ticks)
        .filter((value) => !axis.counts || Number.isInteger(value))
        .map((value) => ({
          pixel: scale(value),
          label: (axis.formatTick ?? formatTick)(value),
        }));
    drawBottomAxis(painter, theme, plot, ticksOf(x, scene.x), size.width);
    drawLeftAxis(painter, theme, plot, ticksOf(y, scene.y));
    const titleAt = { x: plot.x + plot.width / 2, y: size.height - 7 };
    painter.text(scene.x.title, titleAt, { ...AXIS_FONT, fill: theme.muted, align: "center" });

    for (const { band, ...series } of scene.series) {
      if (!band) continue;
      const edge = (values: number[]) => pointsOf({ ...series, y: values }, x.scale, y.scale);
      painter.path([...edge(band.low), ...edge(band.high).reverse()], {
        fill: theme[series.colour],
        opacity: 0.16,
      });
    }
    for (const level of scene.levels ?? []) {
      const ends = [plot.x, plot.x + plot.width].map((x) => ({ x, y: y.scale(level.y) }));
      painter.path(ends, { stroke: theme.muted, lineWidth: 1.5, dash: [5, 3] });
    }
    for (const series of scene.series) {
      const points = pointsOf(series, x.scale, y.scale);
      const colour = theme[series.colour];
      if (series.scattered) {
        for (const dot of points) painter.circle(dot, 2.5, { stroke: colour, lineWidth: 1.25, opacity: 0.7 });
        continue;
      }
      painter.path(points, { stroke: colour, ...strokeOf(series) });
      if (series.faint || series.dashed) continue;
      for (const dot of series.dots ? points : points.slice(-1)) painter.circle(dot, 3.5, { fill: colour });
    }
    for (const mark of scene.marks) {
      const style = { fill: theme.surface, stroke: theme[mark.colour], lineWidth: 2 };
      painter.circle({ x: x.scale(mark.x), y: y.scale(mark.y) }, 5, style);
    }
  };
}
