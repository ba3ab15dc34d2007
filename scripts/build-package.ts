// Builds lib/, the npm package: one module with the wasm inside, and its types.
import { build } from "esbuild";
import { root, run } from "./shell.ts";

await build({
  absWorkingDir: root,
  entryPoints: ["js/index.ts"],
  outfile: "lib/index.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  alias: { "core-wasm-bytes": "./pkg/punctual_bg.wasm" },
  loader: { ".wasm": "binary" },
});
run("npx", ["tsc", "--project", "js"]);
