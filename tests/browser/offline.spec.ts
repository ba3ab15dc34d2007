import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bestCosts, button, expect, setNumber, shareLink, skipToEnd, test, visit } from "./fixtures.ts";
import { choose, exported, ORDERS, paste, solve, useJobs } from "./planning.ts";

test("the downloaded file races, proves, imports and studies from disk with no network", async ({
  page,
}, info) => {
  await visit(page);
  await button(page, "Share").click();
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download Punctual as one file" }).click();
  const path = info.outputPath("punctual.html");
  await (await download).saveAs(path);

  await page.goto("about:blank");
  await page.context().setOffline(true);
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url().split("#")[0]));
  await visit(page, pathToFileURL(path).href);
  await skipToEnd(page);
  await expect(page.locator(".gap").first()).toContainText(/optimal|best possible/);
  await paste(page, ORDERS);
  await useJobs(page);
  await solve(page, "0");
  const workbook = await exported(page, "Schedule as Excel");
  await choose(page, workbook);
  await expect(page.getByRole("dialog").getByRole("table")).toContainText(/Lids.*Jars.*Cans/);
  await button(page, "Cancel").click();
  expect(requests.filter((url) => !/^(blob|data):/.test(url))).toEqual([pathToFileURL(path).href]);
});

test("Share from disk asks for a hosted copy, remembers it, and gives a link that works", async ({
  page,
  server,
}) => {
  await visit(page, pathToFileURL("dist/punctual-offline.html").href);
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("A link needs a hosted copy");
  await expect(page.getByRole("textbox", { name: "Link", exact: true })).toHaveCount(0);
  const address = page.getByRole("textbox", { name: "Address of a hosted copy" });
  await address.fill("my course page");
  await address.blur();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("not a web address");
  await address.fill(`${server.url}#old`);
  await expect(page.getByLabel("Embed code")).toHaveValue(new RegExp(`src="${server.url}#v=1`));
  await page.reload();
  const link = await shareLink(page);
  await skipToEnd(page);
  const costs = await bestCosts(page);

  expect(link).toContain(`${server.url}#v=1`);
  await visit(page, link);
  await skipToEnd(page);
  expect(await bestCosts(page)).toEqual(costs);
});

test("the frozen sample of a remembered hosted copy still opens", async ({ page }) => {
  const stored = JSON.parse(readFileSync("tests/samples/hosted-copy-v1.json", "utf8"));
  await page.addInitScript((entries) => Object.assign(localStorage, entries), stored);
  await visit(page, pathToFileURL("dist/punctual-offline.html").href);
  expect(await shareLink(page)).toContain("https://example.org/punctual/#v=1");
});

test("the Lab runs a study from disk", async ({ page }) => {
  await page.context().setOffline(true);
  await visit(page, pathToFileURL("dist/punctual-offline.html").href);
  await page.getByRole("tab", { name: "Lab" }).click();
  await page.getByRole("radio", { name: /Large instances/ }).check();
  await button(page, "Settings").click();
  await setNumber(page, "Instances", 2);
  await button(page, "Close").click();
  await button(page, "Run").click();
  await expect(page.locator(".finding")).toHaveText(/^Measured\. .*\d/);
});
