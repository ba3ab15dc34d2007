import "./race.css";
import { useLayoutEffect } from "preact/hooks";
import { Controls } from "./Controls.tsx";
import { Lanes } from "./Lanes.tsx";
import { ObjectiveChart } from "./ObjectiveChart.tsx";
import { attachPlayer, snapshot, step, togglePlay } from "./player.ts";

/** Shortcuts apply only while no control has the focus, so that they never take a control's keys. */
function listenForShortcuts(): () => void {
  function handle(event: KeyboardEvent) {
    const action = { " ": togglePlay, ArrowRight: step }[event.key];
    if (!action || event.target !== document.body || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
  addEventListener("keydown", handle);
  return () => removeEventListener("keydown", handle);
}

function Charts() {
  const race = snapshot.value;
  if (!race) return null;
  return (
    <>
      <Lanes race={race} />
      <ObjectiveChart lanes={race.lanes} />
    </>
  );
}

export function RaceView() {
  useLayoutEffect(attachPlayer, []);
  useLayoutEffect(listenForShortcuts, []);
  return (
    <div class="race">
      <p class="lede">
        Every job should end just when it is due, neither <em class="early">early</em> nor{" "}
        <em class="late">late</em>: watch two algorithms race to the schedule that misses by least.
      </p>
      <Charts />
      <Controls />
    </div>
  );
}
