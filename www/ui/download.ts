/** Long enough for any browser to have started the download. */
const KEEP_MS = 60_000;
const MAX_STEM = 60;

/** A name that every file system takes, made from any text. */
export function fileName(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["punctual"];
  return `${[...words.join("-")].slice(0, MAX_STEM).join("")}.${extension}`;
}

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
