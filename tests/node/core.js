import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { initSync } from "../../pkg/punctual.js";

export * from "../../pkg/punctual.js";

export const fromRoot = (path) => new URL(`../../${path}`, import.meta.url);

initSync({ module: readFileSync(fromRoot("pkg/punctual_bg.wasm")) });

/** Runs the native command, which `cargo test` has built. */
export function native(args, input) {
  return execFileSync(fromRoot("target/debug/punctual").pathname, args.split(" "), {
    input,
    encoding: "utf8",
    stdio: "pipe",
  });
}
