import { AXIS_FONT, drawBottomAxis } from "./axes.ts";
import { type GanttLayout, type GanttScene, ganttLayout } from "./gantt-layout.ts";
import { describeLateness, type PlacedJob, placedJob, punctuality } from "./jobs.ts";
import { type Box, type Drawing, type Font, fitText, type Painter } from "./painter.ts";
import type { Theme } from "./theme.ts";
import { timeFormat } from "./time-format.ts";

interface Context {
  painter: Painter;
  theme: Theme;
  scene: GanttScene;
  layout: GanttLayout;
}

const INKS = { early: "early-ink", "on-time": "muted", late: "late-ink" } as const;
/** With more jobs than this in sight on a machine, lines to their due dates would be a tangle. */
const maxLeaders = (plot: Box) => Math.max(12, plot.width / 50);
const LEADER_LEVELS = 4;

const inkOf = (theme: Theme, job: PlacedJob) => theme[INKS[punctuality(job.lateness)]];

function drawMachineNames({ painter, theme, scene, layout }: Context): void {
  const every = Math.ceil((AXIS_FONT.size + 2) / layout.rowHeight);
  scene.info.machines.forEach((name, machine) => {
    if (machine % every !== 0) return;
    const at = { x: layout.plot.x - 8, y: Math.max(layout.barTop(machine) + layout.barHeight / 2, 6) };
    const text = fitText(painter, name, AXIS_FONT, at.x);
    painter.text(text, at, { ...AXIS_FONT, fill: theme.muted, align: "right" });
  });
}

/** What comes between a job and the one before it: a dotted wait, a low solid setup. */
function drawLeadIn({ painter, theme, layout }: Context, job: PlacedJob, freeAt: number): void {
  if (job.start <= freeAt) return;
  const gap = layout.boxOf(job.machine, freeAt, job.start);
  const y = gap.y + gap.height / 2;
  if (gap.width > 6 && gap.height > 6) {
    const ends = [Math.max(gap.x, 0), Math.min(gap.x + gap.width, layout.plot.x + layout.plot.width)];
    painter.path(
      ends.map((x) => ({ x, y })),
      { stroke: theme.muted, dash: [2, 3] },
    );
  }
  if (job.setup > 0) {
    const height = Math.min(gap.height / 3, 7);
    const box = layout.boxOf(job.machine, job.setupStart, job.setupStart + job.setup);
    painter.rect({ ...box, y: y - height / 2, height }, { fill: theme.muted });
  }
}

/** Order numbers differ at their ends, so those keep the end. */
function fitName(painter: Painter, name: string, font: Font, width: number): string {
  const digits = /^.{2,}?(\d{3,})$/.exec(name)?.[1];
  if (!digits || /^\D?\d+$/.test(name)) return fitText(painter, name, font, width);
  const forms = [name, `…${digits}`, `…${digits.slice(-3)}`];
  return forms.find((form) => painter.measure(form, font) <= width) ?? "";
}

function drawLabel({ painter, theme, scene, layout: { plot } }: Context, job: PlacedJob, bar: Box): void {
  const left = Math.max(bar.x, plot.x);
  const width = Math.min(bar.x + bar.width, plot.x + plot.width) - left;
  if (width < 18 || bar.height < 12) return;
  const twoLines = bar.height >= 34;
  const roomy = twoLines && painter.measure(job.name, { size: 12, bold: true }) < width - 6;
  const style = { size: roomy ? 12 : 10, fill: theme.ink, align: "center" } as const;
  const [x, y] = [left + width / 2, bar.y + bar.height / 2 + 0.5];
  const nameStyle = { ...style, bold: roomy };
  const name = fitName(painter, job.name, nameStyle, width - 4);
  const lateness = describeLateness(job.lateness, scene.format.duration);
  const both = twoLines && name !== "" && painter.measure(lateness, { size: 10 }) < width - 4;
  painter.text(name, { x, y: both ? y - 7 : y }, nameStyle);
  if (both) painter.text(lateness, { x, y: y + 8 }, { ...style, size: 10 });
}

function drawBar(context: Context, job: PlacedJob): void {
  const { painter, theme, scene, layout } = context;
  const bar = layout.barOf(job);
  const kind = punctuality(job.lateness);
  const opacity = kind === "on-time" ? 1 : 0.25 + 0.75 * Math.min(job.cost / (scene.fullCost || 1), 1);
  if (bar.width <= 2) {
    // A lone sliver needs full ink to be seen, but a crowd in full ink would look costly.
    const isCrowded = scene.info.jobs.length / scene.info.machines.length > layout.plot.width / 8;
    painter.rect(bar, isCrowded ? { fill: theme[kind], opacity } : { fill: inkOf(theme, job) });
    return;
  }
  bar.width -= bar.width > 20 ? 2 : 1;
  painter.rect(bar, { fill: theme[kind], opacity });
  if (kind !== "on-time") {
    // The edge says the same as the hue: early along the bottom, late along the top.
    const height = Math.min(bar.height / 6, 3);
    const y = kind === "late" ? bar.y : bar.y + bar.height - height;
    painter.rect({ x: bar.x, y, width: bar.width, height }, { fill: inkOf(theme, job) });
  }
  drawLabel(context, job, bar);
}

/** A mark at the due date. With a `level`, a line ties it to the job's end, at that depth in the strip. */
function drawDue({ painter, theme, layout }: Context, job: PlacedJob, level?: number): void {
  const fill = inkOf(theme, job);
  const top = layout.barTop(job.machine) + layout.barHeight;
  const due = layout.x(job.due);
  if (level === undefined) {
    painter.rect(
      { x: due, y: top + layout.stripHeight * 0.2, width: 1, height: layout.stripHeight * 0.6 },
      { fill },
    );
    return;
  }
  const size = Math.min(layout.stripHeight / 4, 4);
  const y = Math.round(top + ((level + 1) * (layout.stripHeight - size)) / LEADER_LEVELS);
  const end = layout.x(job.end) - 1;
  painter.rect({ x: end - 1, y: top, width: 1, height: y - top }, { fill, opacity: 0.55 });
  painter.rect(
    { x: Math.min(end - 1, due), y, width: Math.abs(end - due), height: 1 },
    { fill, opacity: 0.55 },
  );
  const x = due - 1.5;
  painter.path(
    [
      { x: x - size, y },
      { x, y: y - size },
      { x: x + size, y },
      { x, y: y + size },
    ],
    { fill },
  );
}

function drawQueue(context: Context, queue: number[]): void {
  const { info, timetable, span } = context.scene;
  const jobs = queue.map((job) => placedJob(info, timetable, job));
  const inSight = jobs.filter(({ start, end }) => end >= span[0] && start <= span[1]);
  const leaders = inSight.length <= maxLeaders(context.layout.plot) && context.layout.stripHeight >= 8;
  const tied = new Set(leaders ? inSight : []);
  jobs.forEach((job, position) => {
    drawLeadIn(context, job, jobs[position - 1]?.end ?? 0);
    drawDue(context, job, tied.has(job) ? position % LEADER_LEVELS : undefined);
  });
  // Jobs of no length go last, or their neighbours would cover them.
  for (const job of inSight) if (job.end > job.start) drawBar(context, job);
  for (const job of inSight) if (job.end === job.start) drawBar(context, job);
}

function drawHighlight({ painter, theme, layout }: Context, job: PlacedJob): void {
  const x = layout.x(job.due) - 1;
  painter.path(
    [
      { x, y: 0 },
      { x, y: layout.plot.height },
    ],
    { stroke: theme.ink, dash: [4, 3] },
  );
  painter.rect(layout.barOf(job), { stroke: theme.ink, lineWidth: 2 }, 2);
}

export function ganttDrawing(given: GanttScene): Drawing {
  const scene = { ...given, format: timeFormat(given) };
  return (painter, size, theme) => {
    const layout = ganttLayout(scene, size);
    const context = { painter, theme, scene, layout };
    const { plot } = layout;
    const ticks = scene.format
      .ticks(scene.span, Math.max(2, plot.width / 90))
      .map(({ time, label }) => ({ pixel: layout.x(time), label }));
    drawBottomAxis(painter, theme, plot, ticks, size.width);
    drawMachineNames(context);
    painter.clip({ ...plot, x: plot.x - 2, width: plot.width + 8 }, () => {
      for (const queue of scene.timetable.sequences) drawQueue(context, queue);
      if (scene.highlight !== undefined)
        drawHighlight(context, placedJob(scene.info, scene.timetable, scene.highlight));
    });
  };
}
