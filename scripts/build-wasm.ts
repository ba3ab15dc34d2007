// Builds pkg/: the core as wasm, with its JavaScript bindings and types.
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root, run } from "./shell.ts";
import { wasmCargo } from "./wasm-cargo.ts";

const built = join(wasmCargo("rustc", ["--release", "--crate-type", "cdylib"]), "release", "punctual.wasm");
const packaged = join(root, "pkg", "punctual_bg.wasm");

if (!existsSync(packaged) || statSync(packaged).mtimeMs < statSync(built).mtimeMs) {
  const bindgen = [
    "--quiet",
    "--profile",
    "bindgen",
    "--package",
    "punctual-bindgen",
    "--example",
    "bindgen",
  ];
  run("cargo", ["run", ...bindgen, "--", built, "pkg"]);
  const features = [
    "simd",
    "bulk-memory",
    "nontrapping-float-to-int",
    "sign-ext",
    "mutable-globals",
    "reference-types",
    "multivalue",
  ];
  const wasmOpt = createRequire(import.meta.url).resolve("binaryen/bin/wasm-opt");
  run(process.execPath, [
    wasmOpt,
    "-O1",
    ...features.map((name) => `--enable-${name}`),
    packaged,
    "-o",
    packaged,
  ]);
}
