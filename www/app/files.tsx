import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Instance } from "../core.ts";
import { Button } from "../ui/Button.tsx";
import { reportError } from "./notices.tsx";
import { openInstance } from "./store.ts";

/** Far above any instance that a tab can solve; a stray video must not exhaust the core's memory. */
const MAX_MEGABYTES = 200;

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    if (file.size > MAX_MEGABYTES * 1e6) throw new Error(`It is larger than ${MAX_MEGABYTES} MB.`);
    openInstance(Instance.read(new Uint8Array(await file.arrayBuffer())));
  } catch (error) {
    reportError(`${file.name} could not be opened`, error);
  }
}

export function OpenButton() {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button label="Open" icon="open" onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={({ currentTarget }) => {
          void openFile(currentTarget.files?.[0]);
          // Otherwise choosing the same file again, once corrected, would do nothing.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** Opens a file dropped anywhere on the page. */
export function DropTarget() {
  const [hovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    const types = ["dragover", "dragleave", "drop"] as const;
    function handle(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") void openFile(event.dataTransfer.files[0]);
    }
    for (const type of types) addEventListener(type, handle);
    return () => {
      for (const type of types) removeEventListener(type, handle);
    };
  }, []);
  return hovering ? <div class="drop-target">Drop the file to open it</div> : null;
}
