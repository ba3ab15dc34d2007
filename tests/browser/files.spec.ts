import { expect, instanceName, linkAfterStep, openFile, PRESS, progress, test, visit } from "./fixtures.ts";

test("a dropped file opens", async ({ page }) => {
  await visit(page);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "press.json"));
    return transfer;
  }, JSON.stringify(PRESS));
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await expect(page.getByText("Drop the file")).toBeVisible();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(instanceName(page)).toHaveText("One press");
  await expect(page.getByText("Drop the file")).toBeHidden();
});

test("a bad file is explained, and the instance and the race stay", async ({ page }) => {
  await visit(page);
  const link = await linkAfterStep(page);
  await openFile(page, "press.json", { ...PRESS, jobs: [{ ...PRESS.jobs[0], wieght: 2 }] });
  await expect(page.getByRole("alert")).toContainText(/press\.json could not be opened.*wieght/);
  await expect(instanceName(page)).toHaveText(/^Bakery/);
  await expect(progress(page)).toHaveText("Iteration 1 of 200");
  expect(page.url()).toBe(link);

  await openFile(page, "press.json", PRESS);
  await expect(instanceName(page)).toHaveText("One press");
  await expect(page.getByRole("alert")).toHaveCount(0);
});
