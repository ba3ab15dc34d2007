// Time and memory as instances grow.
import { enter, generated } from "./cases.ts";
import { memory, native, wasm } from "./engines.ts";
import { percent, printTable, seconds } from "./report.ts";

const SIZES = [
  { jobs: 200, machines: 10 },
  { jobs: 2000, machines: 50 },
  { jobs: 10_000, machines: 100 },
];
const GENERATORS = { paper: {}, spread: { spread: { idle: true } } };

export async function scale(): Promise<void> {
  const rows = [];
  for (const size of SIZES) {
    for (const [set, generator] of Object.entries(GENERATORS)) {
      const entry = generated(set, { ...size, ...generator, seed: 1 });
      const solve = (flags: string) => native(entry.path, `--seed 1 ${flags}`);
      const first = await solve("--iterations 0 --no-bound");
      const short = await solve("--time-limit 2 --threads 1");
      const inWasm = wasm(entry.path, { seconds: 2, seed: 1 });
      const long = await solve("--time-limit 10 --threads 2");
      for (const { cost, bound } of [first, short, inWasm, long]) enter(entry, cost, bound);
      const above = ({ cost }: { cost: number }) => percent(cost / entry.leastCost - 1);
      rows.push([
        `${set}, ${size.jobs} x ${size.machines}`,
        `${above(first)} in ${seconds(first.seconds)}`,
        `${above(short)} in ${seconds(short.seconds)}`,
        `${above(inWasm)} in ${seconds(inWasm.seconds)}`,
        percent(1 - long.bound / long.cost),
        short.megabytes ? `${Math.round(short.megabytes)} MB` : "unknown",
        // Wasm memory never shrinks, so this is the peak of all rows so far.
        `${Math.round(memory.buffer.byteLength / 1e6)} MB`,
      ]);
    }
  }
  const heading = [
    "Instance",
    "First schedule",
    "Native",
    "Wasm",
    "Proven gap",
    "Native memory",
    "Wasm memory",
  ];
  printTable("Size: cost above the best found in 10 s on two threads", heading, rows);
}
