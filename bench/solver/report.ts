// Figures as Markdown.

export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const count = <Item>(items: Item[], test: (item: Item) => boolean): string =>
  `${items.filter(test).length} of ${items.length}`;

export function percent(share: number): string {
  if (share === 0) return "0";
  const value = 100 * share;
  return `${Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(2))}%`;
}

export const seconds = (value: number): string => `${value.toFixed(2)} s`;

export function printTable(title: string, heading: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]) => `| ${cells.join(" | ")} |`;
  const lines = [line(heading), `|${"---|".repeat(heading.length)}`, ...rows.map(line)];
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}
