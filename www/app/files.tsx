// The ways in for the user's own data: Open, a drop and a paste.
import { signal } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { Instance } from "../core.ts";
import { FileButton } from "../ui/FileButton.tsx";
import { lazy } from "./lazy.tsx";
import { attempt, reportError } from "./notices.tsx";
import { keepPlan } from "./saved.ts";
import { openInstance } from "./store.ts";

/** Far above any instance that a tab can solve; a stray video must not exhaust the core's memory. */
const MAX_MEGABYTES = 200;
export const FILE_TYPES = ".csv,.tsv,.txt,.xlsx,.json,.instance";

export interface Incoming {
  /** Empty for pasted text. */
  name: string;
  bytes: Uint8Array;
}

/** While this is set the import dialog is open. With no data, it asks for some. */
export const importing = signal<{ data?: Incoming }>();

export const titleOf = ({ name }: { name: string }) => name || "The pasted text";
export const fromText = (text: string): Incoming => ({ name: "", bytes: new TextEncoder().encode(text) });

export async function fromFile(file: File): Promise<Incoming> {
  if (file.size > MAX_MEGABYTES * 1e6) throw new Error(`It is larger than ${MAX_MEGABYTES} MB.`);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** Opens an instance as the user's own work, and takes over the handle. */
export function openAsOwn(instance: Instance): void {
  openInstance(instance);
  keepPlan();
  importing.value = undefined;
}

/** Sound instance JSON opens at once. All else is for the dialog, whose reader also explains faults. */
export function importData(data: Incoming): void {
  let instance: Instance;
  try {
    instance = Instance.read(data.bytes);
  } catch {
    importing.value = { data };
    return;
  }
  attempt(`${titleOf(data)} could not be opened`, () => openAsOwn(instance));
}

export function openFile(file: File | undefined): void {
  if (!file) return;
  fromFile(file).then(importData, (error: unknown) => reportError(`${file.name} could not be opened`, error));
}

export function OpenButton() {
  return <FileButton label="Open" icon="open" accept={FILE_TYPES} onFile={openFile} />;
}

function paste({ target, clipboardData }: ClipboardEvent): void {
  const inField = target instanceof Element && target.matches("textarea, [type=text], [type=number]");
  if (inField || !clipboardData || (document.querySelector("dialog[open]") && !importing.value)) return;
  // A spreadsheet also puts a picture of its cells on the clipboard.
  const text = clipboardData.getData("text/plain");
  const [file] = clipboardData.files;
  if (file && !file.type.startsWith("image/")) openFile(file);
  else if (text.trim() !== "") importData(fromText(text));
}

const Importer = lazy("The reader of tables", async () => (await import("../import/Importer.tsx")).Importer);

/** Opens a file dropped, or cells pasted, anywhere on the page. */
export function DropTarget() {
  const [hovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    const types = ["dragover", "dragleave", "drop"] as const;
    function handle(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") openFile(event.dataTransfer.files[0]);
    }
    for (const type of types) addEventListener(type, handle);
    addEventListener("paste", paste);
    return () => {
      for (const type of types) removeEventListener(type, handle);
      removeEventListener("paste", paste);
    };
  }, []);
  return (
    <>
      {hovering && <div class="drop-target">Drop the file to open it</div>}
      {importing.value && <Importer />}
    </>
  );
}
