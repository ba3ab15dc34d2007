// Times studies in the built page, with their default settings. Usage: npm run bench:lab [-- STUDY...]
import { cpus, loadavg } from "node:os";
import { type CDPSession, chromium } from "@playwright/test";
import { findChromium } from "../scripts/browsers.ts";
import { serve } from "../scripts/serve.ts";
import { button } from "./controls.ts";

const TARGET_SECONDS: Record<string, number> = { table2: 10, ratio: 30 };
const NAMES = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGET_SECONDS);
/** The targets are for two cores, so a larger machine is told that it has two. */
const WORKERS = 2;

/** Of all the browser's processes. Unlike the time on the clock, it says something on a busy machine too. */
async function cpuSeconds(session: CDPSession): Promise<number> {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

const server = await serve();
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  console.log(`Chromium ${browser.version()}, ${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0]}`);
  const session = await browser.newBrowserCDPSession();
  for (const name of NAMES) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.addInitScript(
      `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${WORKERS} })`,
    );
    await page.goto(server.url);
    await page.getByRole("tab", { name: "Lab" }).click();
    await page.locator(`input[value="${name}"]`).check();
    const [began, cpuBefore] = [performance.now(), await cpuSeconds(session)];
    await button(page, "Run").click();
    await page.waitForFunction(`document.querySelector("progress").position === 1`, null, {
      polling: 50,
      timeout: 600_000,
    });
    const [seconds, cpu] = [(performance.now() - began) / 1000, (await cpuSeconds(session)) - cpuBefore];
    await page.close();
    const target = TARGET_SECONDS[name];
    const verdict = target ? `; target of ${target} s ${seconds < target ? "met" : "MISSED"}` : "";
    console.log(
      `${name}: ${seconds.toFixed(1)} s on ${WORKERS} workers, ${cpu.toFixed(1)} s of CPU${verdict}`,
    );
    if (target && seconds >= target) process.exitCode = 1;
  }
} finally {
  await browser.close();
  server.close();
}
