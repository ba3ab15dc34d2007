import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";
import { findFirefox } from "../../scripts/browsers.ts";
import { bestCosts, expect, picker, shareLink, skipToEnd, test, visit } from "./fixtures.ts";

test("Firefox replays a link made in Chromium, and solves in workers, hosted and from disk", async ({
  page,
}) => {
  test.slow();
  await visit(page);
  await picker(page).selectOption("Paper: 10 jobs × 3 machines");
  const link = await shareLink(page);
  await skipToEnd(page);
  const costs = await bestCosts(page);

  const firefox = await launch({ browser: "firefox", executablePath: findFirefox() });
  try {
    for (const address of [link, pathToFileURL("dist/punctual-offline.html").href + new URL(link).hash]) {
      const tab = await firefox.newPage();
      const errors = [];
      tab.on("pageerror", (error) => errors.push(error.message));
      const texts = (selector) => tab.$$eval(selector, (all) => all.map((element) => element.textContent));
      const press = (name) => tab.locator(`::-p-aria(${name})`).click();
      await tab.setViewport({ width: 1366, height: 768 });
      await tab.goto(address);

      await press("Skip to the end");
      await expect.poll(() => texts(".progress")).toEqual(["Iteration 200 of 200"]);
      expect(await texts(".lane .best")).toEqual(costs);
      // Only a worker can have proven it.
      await expect.poll(async () => (await texts("main")).join()).toMatch(/Optimum \d/);

      await press("Plan");
      await press("Solve");
      await expect.poll(() => texts(".plan-gap")).toEqual(["Proven optimal"]);
      expect(errors).toEqual([]);
    }
  } finally {
    await firefox.close();
  }
});
