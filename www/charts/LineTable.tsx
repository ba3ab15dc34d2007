import { formatNumber } from "../ui/format.ts";
import { type LineScene, readingAt } from "./line-drawing.ts";

const MAX_ROWS = 250;

/** What a line chart shows, as text. */
export function LineTable({ scene }: { scene: LineScene }) {
  const series = scene.series.filter(({ unlisted }) => !unlisted);
  const all = [...new Set(series.flatMap(({ x }) => x))].sort((a, b) => a - b);
  const every = Math.ceil(all.length / MAX_ROWS);
  const rows = all.filter((_, index) => index % every === 0 || index === all.length - 1);
  return (
    <table class="table numbers">
      <caption class="muted">
        {every > 1 && `${formatNumber(rows.length)} of ${formatNumber(all.length)} points. `}
        {scene.levels?.map(({ label, y }) => `${label}: ${scene.y.format(y)}. `)}
      </caption>
      <thead>
        <tr>
          {[scene.x.title, ...series.map(({ label }) => label)].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((x) => (
          <tr key={x}>
            <td>{scene.x.format(x)}</td>
            {series.map((line) => {
              const reading = x <= (line.x.at(-1) ?? 0) ? readingAt(line, x, scene.y) : undefined;
              return <td key={line.label}>{reading?.text}</td>;
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
