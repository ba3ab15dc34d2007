// The Lab's script is fetched when its tab is first opened, so that the first page load stays small.
import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { reportError } from "../app/notices.tsx";

const loaded = signal<ComponentType>();

function load(): void {
  import("./LabView.tsx").then(
    ({ LabView }) => {
      loaded.value = LabView;
    },
    (error: unknown) => reportError("The Lab could not be loaded; reload the page to try again", error),
  );
}

export function LazyLab() {
  useLayoutEffect(load, []);
  const View = loaded.value;
  return View ? <View /> : null;
}
