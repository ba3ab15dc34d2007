import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/browsers.ts";

export default defineConfig({
  testDir: "tests/browser",
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: { viewport: { width: 1366, height: 768 }, launchOptions: { executablePath: findChromium() } },
});
