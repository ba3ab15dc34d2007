import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, region, test, visit } from "./fixtures.ts";

test("the first load, with its worker, is under 500 KB gzipped", async ({ page, context }) => {
  const paths = new Set();
  context.on("request", (request) => paths.add(new URL(request.url()).pathname));
  await visit(page);
  await expect(region(page, "Cost chart")).toContainText("Optimum");
  const files = [...paths].map((path) => readFileSync(`dist${path === "/" ? "/index.html" : path}`));
  expect([...paths].filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
  expect(files.reduce((sum, file) => sum + gzipSync(file).length, 0)).toBeLessThan(500_000);
});
