// Clippy on the code that only the wasm build compiles.
import { wasmCargo } from "./wasm-cargo.ts";

wasmCargo("clippy", ["--", "-D", "warnings"]);
