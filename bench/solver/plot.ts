// Gap against time, a small chart an instance, as SVG.
import { scaleLog } from "d3-scale";

export interface Panel {
  title: string;
  curves: Record<string, [seconds: number, gap: number][] | undefined>;
}

const COLUMNS = 3;
const CELL = { width: 300, height: 200, left: 52, right: 16, top: 28, bottom: 28 };
const LEGEND_HEIGHT = 36;
const STROKES = [
  'stroke="#0b7a55"',
  'stroke="#0b7a55" stroke-dasharray="2 3"',
  'stroke="#c2570c"',
  'stroke="#5b4bc4" stroke-dasharray="7 3"',
].map((stroke) => `fill="none" stroke-width="2" ${stroke}`);
/** A log axis has no 0, so the lowest line stands for this gap and any smaller. */
const FLOOR = 1e-5;
const GAP_TICKS = {
  "≤ 0": FLOOR,
  "0.01%": 1e-4,
  "0.1%": 1e-3,
  "1%": 0.01,
  "10%": 0.1,
  "100%": 1,
  "1000%": 10,
};

function label(text: string, x: number, y: number, style: string): string {
  const safe = text.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${style}>${safe}</text>`;
}

function panel({ title, curves }: Panel, limit: number): string[] {
  const [right, bottom] = [CELL.width - CELL.right, CELL.height - CELL.bottom];
  const x = scaleLog([0.003, limit], [CELL.left, right]).clamp(true);
  const y = scaleLog([FLOOR, 30], [bottom, CELL.top]).clamp(true);
  const grid = Object.entries(GAP_TICKS).flatMap(([text, share]) => [
    `<path d="M${CELL.left} ${y(share).toFixed(1)}H${right}" stroke="#e4e4e4"/>`,
    label(text, CELL.left - 6, y(share) + 4, 'text-anchor="end"'),
  ]);
  const times = [0.01, 0.1, 1, 10].map((time) =>
    label(`${time} s`, x(time), bottom + 16, 'text-anchor="middle"'),
  );
  const lines = Object.values(curves).flatMap((points, index) => {
    const steps = points?.map(([time, share], step) => {
      const [across, down] = [x(time), y(Math.max(share, FLOOR))].map((value) => value.toFixed(1));
      return step === 0 ? `M${across} ${down}` : `H${across}V${down}`;
    });
    return steps?.length ? [`<path d="${steps.join("")}H${right}" ${STROKES[index]}/>`] : [];
  });
  return [label(title, CELL.left, 18, 'font-weight="bold"'), ...grid, ...times, ...lines];
}

export function gapPlot(panels: Panel[], limit: number): string {
  const [width, height] = [
    COLUMNS * CELL.width,
    Math.ceil(panels.length / COLUMNS) * CELL.height + LEGEND_HEIGHT,
  ];
  const legend = Object.keys(panels[0]?.curves ?? {}).flatMap((name, index) => [
    `<path d="M${CELL.left + 130 * index} 18h28" ${STROKES[index]}/>`,
    label(name, CELL.left + 130 * index + 34, 22, 'font-size="13"'),
  ]);
  const cells = panels.map((one, index) => {
    const [left, top] = [
      (index % COLUMNS) * CELL.width,
      Math.floor(index / COLUMNS) * CELL.height + LEGEND_HEIGHT,
    ];
    return `<g transform="translate(${left} ${top})">${panel(one, limit).join("")}</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" fill="#222">`,
    "<title>Gap to the reference against time</title>",
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...legend,
    ...cells,
    "</svg>\n",
  ].join("\n");
}
