// A grid of shaded cells, each with its value written in it.
import { AXIS_FONT } from "./axes.ts";
import type { LegendEntry } from "./legend.ts";
import type { Box, Drawing, Size } from "./painter.ts";
import type { Colour } from "./theme.ts";

export interface HeatCell {
  /** Short enough to stand in the cell. Empty while the value is unknown. */
  text: string;
  /** The value in full, for the readout and the table. */
  detail: string;
  colour: Colour;
  /** From 0 to 1. */
  strength: number;
}

export interface HeatScene {
  x: { title: string; labels: string[] };
  y: { title: string; labels: string[] };
  /** A row for each of `y`'s labels, from the top. */
  cells: HeatCell[][];
  legend: LegendEntry[];
}

const MARGIN = { left: 40, top: 20, bottom: 36 };
/** Ink stays legible on every accent up to this opacity, in both themes. */
const FULL_STRENGTH = 0.55;
const FONT_SIZES = [14, 12, 10, 9];

export function cellBox({ x, y }: HeatScene, size: Size, row: number, column: number): Box {
  const width = (size.width - MARGIN.left) / x.labels.length;
  const height = (size.height - MARGIN.top - MARGIN.bottom) / y.labels.length;
  return { x: MARGIN.left + column * width, y: MARGIN.top + row * height, width, height };
}

export const centreOf = ({ x, y, width, height }: Box) => ({ x: x + width / 2, y: y + height / 2 });

export function heatDrawing(scene: HeatScene): Drawing {
  return (painter, size, theme) => {
    const axis = { ...AXIS_FONT, fill: theme.muted };
    const boxOf = (row: number, column: number) => cellBox(scene, size, row, column);
    painter.text(scene.y.title, { x: MARGIN.left - 8, y: 8 }, { ...axis, align: "right" });
    scene.y.labels.forEach((label, row) => {
      painter.text(label, { x: MARGIN.left - 8, y: centreOf(boxOf(row, 0)).y }, { ...axis, align: "right" });
    });
    const centred = { ...axis, align: "center" } as const;
    painter.text(scene.x.title, { x: (MARGIN.left + size.width) / 2, y: size.height - 7 }, centred);
    scene.x.labels.forEach((label, column) => {
      painter.text(label, { x: centreOf(boxOf(0, column)).x, y: size.height - MARGIN.bottom + 12 }, centred);
    });

    const room = boxOf(0, 0);
    const fontSize = FONT_SIZES.find(
      (size) =>
        size < room.height &&
        scene.cells.flat().every(({ text }) => painter.measure(text, { size }) < room.width - 4),
    );
    scene.cells.forEach((cells, row) => {
      cells.forEach(({ text, colour, strength }, column) => {
        const box = boxOf(row, column);
        const tile = { x: box.x + 1, y: box.y + 1, width: box.width - 2, height: box.height - 2 };
        painter.rect(tile, { fill: theme.wash }, 3);
        painter.rect(tile, { fill: theme[colour], opacity: FULL_STRENGTH * strength }, 3);
        if (fontSize) painter.text(text, centreOf(box), { size: fontSize, fill: theme.ink, align: "center" });
      });
    });
  };
}
