// Folds the offline bundle's script and styles into the page, as dist/punctual-offline.html.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.ts";

const read = (...path: string[]) => readFileSync(join(root, ...path), "utf8");

// Either of these would change where the browser takes the script to end.
const script = read("target", "offline", "main.js").replace(/<(?=\/script|!--)/gi, "\\x3C");
const page = read("index.html")
  .replace("</head>", () => `<style>${read("target", "offline", "main.css")}</style></head>`)
  .replace("</body>", () => `<script id="program">${script}</script></body>`);
writeFileSync(join(root, "dist", "punctual-offline.html"), page);
