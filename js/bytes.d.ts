// scripts/build-package.ts supplies this.
declare module "core-wasm-bytes" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
