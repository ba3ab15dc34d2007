// The page's controls, for the benchmarks that drive it.
import type { Locator, Page } from "@playwright/test";

export const button = (page: Page, name: string): Locator => page.getByRole("button", { name, exact: true });

export async function fill(page: Page, name: string, value: string): Promise<void> {
  await page.getByRole("spinbutton", { name, exact: true }).fill(value);
  await page.keyboard.press("Enter");
}
