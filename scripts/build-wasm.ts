// Builds pkg/: the core, the readers and writers of files, and the Lab as wasm modules, with bindings and types.
// An argument names the only module to build.
import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root, run } from "./shell.ts";
import { modules, wasmCargo } from "./wasm-cargo.ts";

const bindgen = "run --quiet --profile bindgen --package punctual-bindgen --example bindgen".split(" ");
const features =
  "simd bulk-memory nontrapping-float-to-int sign-ext mutable-globals reference-types multivalue";
// Less inlining than the default makes the download a tenth smaller. Optimising for size outright would
// slow the hybrid severalfold, and its hot helpers are marked to be inlined anyway.
const inlining = "-Cllvm-args=-inline-threshold=25";
// Rust puts the far end of its stack in the lowest addresses, so offsets may be folded into loads.
const passes = ["-O3", "--low-memory-unused"];
const wasmOpt = createRequire(import.meta.url).resolve("binaryen/bin/wasm-opt");

function build(name: string, selection: string[]): void {
  const folder = wasmCargo("rustc", [...selection, "--release", "--crate-type", "cdylib", "--", inlining]);
  const built = join(folder, "release", `${name}.wasm`);
  const packaged = join(root, "pkg", `${name}_bg.wasm`);
  if (existsSync(packaged) && statSync(packaged).mtimeMs >= statSync(built).mtimeMs) return;
  run("cargo", [...bindgen, "--", built, "pkg"]);
  // Moved aside, so that an interrupted build does not leave a large module that looks up to date.
  const bound = `${packaged}.unshrunk`;
  renameSync(packaged, bound);
  const enabled = features.split(" ").map((feature) => `--enable-${feature}`);
  run(process.execPath, [wasmOpt, ...passes, ...enabled, bound, "-o", packaged]);
  rmSync(bound);
}

const [only] = process.argv.slice(2);
for (const [name, selection] of Object.entries(modules)) if (!only || only === name) build(name, selection);
