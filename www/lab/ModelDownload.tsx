import { useState } from "preact/hooks";
import { reportError } from "../app/notices.tsx";
import { problem } from "../app/store.ts";
import { Button } from "../ui/Button.tsx";
import { download, fileName } from "../ui/download.ts";

async function saveModel(): Promise<void> {
  const { instance, info } = problem();
  const json = instance.toJson();
  const files = await import("../../pkg/punctual_files.js");
  await files.default({ module_or_path: new URL("../../pkg/punctual_files_bg.wasm", import.meta.url) });
  download(fileName(info.name, "lp"), files.lpModel(json), "text/plain");
}

/** The paper's mixed-integer model of the open instance. */
export function ModelDownload() {
  const [busy, setBusy] = useState(false);
  function save() {
    setBusy(true);
    saveModel()
      .catch((error: unknown) => reportError("The model could not be saved", error))
      .finally(() => setBusy(false));
  }
  return (
    <div class="model-download">
      <Button label="Save LP model" icon="save" disabled={busy} onClick={save} />
      <p class="muted">Equations 3 to 8 for the open instance.</p>
    </div>
  );
}
