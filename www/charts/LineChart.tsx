import { useMemo, useState } from "preact/hooks";
import { Chart, pointOf, Tooltip, useSurface } from "./Chart.tsx";
import { type LineScene, lineDrawing, lineLayout } from "./line-drawing.ts";
import type { Point, Size } from "./painter.ts";

/** Each series' last point at or before the pointer. */
function Readout({ scene, size, at }: { scene: LineScene; size: Size; at: Point }) {
  const { plot, x } = lineLayout(scene, size);
  if (at.x < plot.x) return null;
  const limit = x.scale.invert(at.x + 3);
  const readings = scene.series.flatMap((series) => {
    const index = series.x.findLastIndex((value) => value <= limit);
    const [x, y] = [series.x[index], series.y[index]];
    return x === undefined || y === undefined ? [] : [{ series, x, y }];
  });
  if (readings.length === 0) return null;
  const latest = Math.max(...readings.map((reading) => reading.x));
  return (
    <>
      <div
        class="crosshair"
        style={{ left: `${x.scale(latest)}px`, top: `${plot.y}px`, height: `${plot.height}px` }}
      />
      <Tooltip at={at} within={size}>
        <strong>
          {scene.x.title}: {scene.x.format(latest)}
        </strong>
        {readings.map(({ series, y }) => (
          <p key={series.label}>
            <span style={{ color: `var(--${series.colour})` }}>{series.label}</span> {scene.y.format(y)}
          </p>
        ))}
      </Tooltip>
    </>
  );
}

/** `summary` says in words what the lines show. Memoise `scene`. */
export function LineChart({ scene, summary }: { scene: LineScene; summary: string }) {
  const surface = useSurface();
  const [pointer, setPointer] = useState<Point>();
  const drawing = useMemo(() => lineDrawing(scene), [scene]);
  return (
    <Chart
      surface={surface}
      drawing={drawing}
      description={`${scene.y.title} against ${scene.x.title.toLowerCase()}. ${summary}`}
      canvasProps={{
        onPointerMove: (event) => setPointer(pointOf(event)),
        onPointerLeave: () => setPointer(undefined),
      }}
    >
      {pointer && <Readout scene={scene} size={surface.size} at={pointer} />}
    </Chart>
  );
}
