// Makes sure that the browser tests have a browser.
import { aptInstall, output } from "./shell.ts";

const names = [process.env.CHROMIUM ?? "chromium", "chromium-browser", "google-chrome"];
if (!names.some((name) => output(name, ["--version"]) !== undefined)) {
  aptInstall(
    ["chromium", "fonts-dejavu-core"],
    "The browser tests need Chromium on PATH, or its path in CHROMIUM.",
  );
}
