import { readFileSync } from "node:fs";
import { button, expect, instanceName, picker, test, visit } from "./fixtures.ts";
import { cost, planFrom, solve, textbox, type } from "./planning.ts";
import { addressOf, example } from "./solver.ts";

const saved = (page) => expect(page.getByText("Saved in this browser")).toBeVisible();

test("work survives a reload and someone's link, and is one plan until it is deleted", async ({ page }) => {
  await planFrom(page);
  await solve(page, "0");
  await type(page, "Due of Jars", "5");
  await saved(page);
  await page.reload();
  await expect(cost(page)).toHaveText("6");
  await saved(page);
  await type(page, "Plan name", "Week 9");
  await saved(page);

  await page.goto("about:blank");
  await page.goto(addressOf(example("cafe"), { seed: 1, view: { tab: "plan" } }));
  await expect(button(page, "Back to Week 9")).toBeVisible();
  await type(page, "Due of Toast", "99");
  await saved(page);
  await button(page, "Your plans").click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(1);
  await page.getByRole("button", { name: /^Week 9/ }).click();
  await expect(cost(page)).toHaveText("6");
  await expect(textbox(page, "Due of Jars")).toHaveValue("5");

  await button(page, "Your plans").click();
  await button(page, "Delete").click();
  await button(page, "Delete for good").click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(0);
});

test("the frozen sample of a saved plan still opens, by its address and from the picker", async ({
  page,
}) => {
  const stored = JSON.parse(readFileSync("tests/samples/saved-plan-v1.json", "utf8"));
  const [plan] = Object.values(stored.plans);
  await page.route("/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto("/blank");
  await page.evaluate((stores) => {
    const request = indexedDB.open("punctual", 1);
    request.onupgradeneeded = () => {
      for (const [name, records] of Object.entries(stores)) {
        const store = request.result.createObjectStore(name);
        for (const [key, record] of Object.entries(records)) store.put(record, key);
      }
    };
    return new Promise((resolve) =>
      request.addEventListener("success", () => resolve(request.result.close())),
    );
  }, stored);
  await page.goto(`/#saved=${plan.id}`);
  await expect(cost(page)).toHaveText("240");
  await page.reload();
  await saved(page);
  await expect(button(page, "Your plans")).toBeHidden();

  await visit(page);
  await picker(page).selectOption(plan.key);
  await expect(instanceName(page)).toHaveText("Two presses");
  await page.evaluate(() => location.assign("#saved=elsewhere"));
  await expect(page.getByRole("alert")).toContainText("not saved in this browser");
});

test("when storage is full, the page says so and goes on working", async ({ page }) => {
  await page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await planFrom(page);
  await expect(page.getByText(/^Not saved.*storage is full/)).toBeVisible();
  await solve(page, "0");
  await page.reload();
  await expect(cost(page)).toHaveText("0");
});
