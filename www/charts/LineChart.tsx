import { useMemo, useState } from "preact/hooks";
import { Chart, cssLength, pointOf, Tooltip, useSurface } from "./Chart.tsx";
import { type LineScene, lineDrawing, lineLayout, readingAt } from "./line-drawing.ts";
import type { Point, Size } from "./painter.ts";

/** Each series' last point at or before the pointer. */
function Readout({ scene, size, at }: { scene: LineScene; size: Size; at: Point }) {
  const { plot, x } = lineLayout(scene, size);
  if (at.x < plot.x) return null;
  const limit = x.scale.invert(at.x + 3);
  const readings = scene.series.flatMap((series) => {
    const reading = series.unlisted ? undefined : readingAt(series, limit, scene.y);
    return reading ? [{ series, ...reading }] : [];
  });
  if (readings.length === 0) return null;
  const latest = Math.max(...readings.map((reading) => reading.x));
  return (
    <>
      <div
        class="crosshair"
        style={{ left: cssLength(x.scale(latest)), top: cssLength(plot.y), height: cssLength(plot.height) }}
      />
      <Tooltip at={at} within={size}>
        <strong>
          {scene.x.title}: {scene.x.format(latest)}
        </strong>
        {readings.map(({ series, text }) => (
          <p key={series.label}>
            <span style={{ color: `var(--${series.colour})` }}>{series.label}</span> {text}
          </p>
        ))}
      </Tooltip>
    </>
  );
}

interface Props {
  /** Memoise it. */
  scene: LineScene;
  /** What the lines show, in words. */
  summary: string;
  /** Called with the place of a click, in the axes' units. Offer the keyboard another way there. */
  onPick?(at: Point): void;
}

export function LineChart({ scene, summary, onPick }: Props) {
  const surface = useSurface();
  const [pointer, setPointer] = useState<Point>();
  const drawing = useMemo(() => lineDrawing(scene), [scene]);

  function onClick(event: MouseEvent) {
    const { plot, x, y } = lineLayout(scene, surface.size);
    const at = pointOf(event);
    const within = Math.min(Math.max(at.x, plot.x), plot.x + plot.width);
    onPick?.({ x: x.scale.invert(within), y: y.scale.invert(at.y) });
  }

  return (
    <Chart
      surface={surface}
      drawing={drawing}
      description={`${scene.y.title} against ${scene.x.title.toLowerCase()}. ${summary}`}
      canvasProps={{
        class: onPick && "pickable",
        onClick,
        onPointerMove: (event) => setPointer(pointOf(event)),
        onPointerLeave: () => setPointer(undefined),
      }}
    >
      {pointer && <Readout scene={scene} size={surface.size} at={pointer} />}
    </Chart>
  );
}
