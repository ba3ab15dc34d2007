// Leaves the built page playing, and prints its memory each minute. Usage: npm run bench:memory [-- MINUTES]
import { chromium } from "@playwright/test";
import { findChromium } from "../scripts/browsers.ts";
import { serve } from "../scripts/serve.ts";
import { button, fill } from "./controls.ts";

const MINUTES = Number(process.argv[2] ?? 10);
/** Histories and checkpoints fill up to their caps at first. */
const ALLOWED_GROWTH = 1.2;

const server = await serve();
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(`{
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...given) => {
      const made = await instantiate(...given);
      globalThis.wasmMemory ??= (made.instance ?? made).exports.memory;
      return made;
    };
  }`);
  await page.goto(server.url);
  await page.getByLabel("Instance").selectOption("Paper: 200 jobs × 10 machines");
  await button(page, "Parameters").click();
  await fill(page, "Iterations", "1000000");
  await button(page, "Close").click();
  await page.getByLabel("Speed").press("End");
  await button(page, "Play").click();

  const devTools = await page.context().newCDPSession(page);
  const totals: number[] = [];
  for (let minute = 1; minute <= MINUTES; minute++) {
    await page.waitForTimeout(60_000);
    await devTools.send("HeapProfiler.collectGarbage");
    const script = (await devTools.send("Runtime.getHeapUsage")).usedSize / 1e6;
    const wasm = Number(await page.evaluate("wasmMemory.buffer.byteLength")) / 1e6;
    const { nodes } = await devTools.send("Memory.getDOMCounters");
    const progress = await page.locator(".progress").textContent();
    console.log(
      `${minute} min: script ${script.toFixed(1)} MB, wasm ${wasm.toFixed(1)} MB, ${nodes} nodes; ${progress}`,
    );
    totals.push(script + wasm);
  }
  const growth = (totals.at(-1) ?? 0) / (totals[1] ?? totals[0] ?? 1);
  console.log(`The last figure is ${growth.toFixed(2)} times that of minute 2`);
  if (growth > ALLOWED_GROWTH) process.exitCode = 1;
} finally {
  await browser.close();
  server.close();
}
