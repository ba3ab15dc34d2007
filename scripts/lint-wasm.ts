// Clippy on the code that only the wasm build compiles.
import { modules, wasmCargo } from "./wasm-cargo.ts";

for (const selection of Object.values(modules)) wasmCargo("clippy", [...selection, "--", "-D", "warnings"]);
