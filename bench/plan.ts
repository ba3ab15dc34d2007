// Times the Plan view on a large table. Usage: npm run bench:plan [-- JOBS MACHINES]
import { cpus, loadavg } from "node:os";
import { chromium } from "@playwright/test";
import { findChromium } from "../scripts/browsers.ts";
import { serve } from "../scripts/serve.ts";
import { button } from "./controls.ts";

const [JOBS = 10_000, MACHINES = 20] = process.argv.slice(2).map(Number);

function table(): Buffer {
  const machines = Array.from({ length: MACHINES }, (_, machine) => machine + 1);
  const horizon = Math.ceil((30 * JOBS) / MACHINES);
  const rows = Array.from({ length: JOBS }, (_, job) => [
    `Order ${job + 1}`,
    (job * 7919) % horizon,
    1 + (job % 5),
    ...machines.map((machine) => 10 + (((job + 3) * machine * 31) % 47)),
  ]);
  return Buffer.from([["Job", "Due", "Weight", ...machines.map((at) => `Line ${at}`)], ...rows].join("\n"));
}

const server = await serve();
const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });

async function time(name: string, action: () => Promise<unknown>): Promise<void> {
  const start = performance.now();
  await action();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  console.log(`${name}: ${Math.round(performance.now() - start)} ms`);
}

/** For three seconds, with the table scrolled by so many pixels a frame. */
async function frames(name: string, pixels: number): Promise<void> {
  const gaps = await page.locator(".sheet").evaluate(async (sheet, step) => {
    const found: number[] = [];
    const start = await new Promise(requestAnimationFrame);
    for (let last = start; last - start < 3000; ) {
      sheet.scrollTop += step;
      const now = await new Promise(requestAnimationFrame);
      found.push(now - last);
      last = now;
    }
    return found.sort((a, b) => a - b);
  }, pixels);
  const [median, p95, longest] = [0.5, 0.95, 1].map((share) =>
    gaps[Math.ceil(share * gaps.length) - 1]?.toFixed(0),
  );
  console.log(`${name}: frames of median ${median} ms, 95% ${p95} ms, longest ${longest} ms`);
}

async function edit(name: string): Promise<void> {
  await page
    .getByRole("textbox", { name: /^Due of/ })
    .nth(8)
    .fill("77");
  await time(name, () => page.keyboard.press("Enter"));
}

try {
  console.log(`${JOBS} jobs x ${MACHINES} machines from CSV, 1366 x 768`);
  console.log(`Chromium ${browser.version()}, ${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0]}`);
  await page.goto(server.url);
  await button(page, "Open").waitFor();
  const file = { name: "orders.csv", mimeType: "text/csv", buffer: table() };
  await time("file to preview", async () => {
    await page.locator("[type=file]").setInputFiles(file);
    await button(page, "Use these jobs").waitFor();
  });
  await time("preview to table", async () => {
    await button(page, "Use these jobs").click();
    await page.getByText("Saved in this browser").waitFor();
  });
  await frames("scrolling", 60);
  await edit("changing a cell");
  await time("Solve to a first chart", async () => {
    await button(page, "Solve").click();
    await page.locator(".plan-cost").waitFor();
  });
  await frames("solving", 0);
  await button(page, "Solve").waitFor({ timeout: 60_000 });
  await frames("scrolling beside the chart", 60);
  await edit("changing a cell beside the chart");
} finally {
  await browser.close();
  server.close();
}
