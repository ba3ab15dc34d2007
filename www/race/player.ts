// Drives the race from animation frames, and publishes snapshots of it for the view to draw.
import { batch, effect, signal, untracked } from "@preact/signals";
import { attempt } from "../app/notices.tsx";
import { problem, settings } from "../app/store.ts";
import { ALGORITHMS } from "./algorithms.ts";
import { Race, type RaceSnapshot } from "./race.ts";
import { shown, speed } from "./view-settings.ts";

/** The solvers' share of a frame of 16.7 ms. */
const WORK_MS = 8;
/** While the solvers have more to do than fits in a frame, they get this many for each that draws. */
const SLICES_PER_DRAW = 3;
/** A longer gap between frames, as in a hidden tab, is not made up for. */
const MAX_GAP_MS = 100;

export const snapshot = signal<RaceSnapshot>();
export const mode = signal<"paused" | "playing" | "skipping">("paused");

let race: Race | undefined;
/** The iteration to reach. Playing raises it by a fraction each frame. */
let goal = 0;
let busy = false;
let frameRequest: number | undefined;
let lastFrameAt = 0;
/** Counted in work, not by the clock, so that slow drawing cannot starve the solvers. */
let slicesSinceDraw = 0;

function publish(): void {
  slicesSinceDraw = 0;
  batch(() => {
    snapshot.value = race?.snapshot(shown.get());
    if (race?.finished) mode.value = "paused";
  });
}

function raiseGoal(current: Race, elapsed: number): void {
  const rate = mode.value === "skipping" ? Infinity : speed.get();
  if (rate === Infinity) goal = Infinity;
  // Solvers that cannot keep up run late; they do not build up a debt.
  else goal = Math.min(goal, current.front + 1) + (rate * Math.min(elapsed, MAX_GAP_MS)) / 1000;
}

function advance(current: Race): void {
  const now = performance.now();
  if (mode.value !== "paused") raiseGoal(current, now - lastFrameAt);
  lastFrameAt = now;
  if (busy && slicesSinceDraw >= SLICES_PER_DRAW) publish();
  else {
    slicesSinceDraw += 1;
    busy = !current.work(Math.floor(goal), WORK_MS);
    if (!busy && (current.front !== snapshot.value?.iteration || current.finished || mode.value === "paused"))
      publish();
  }
}

function runFrame(): void {
  halt();
  const current = race;
  if (!current) return;
  if (!attempt("The race had to stop", () => advance(current))) mode.value = "paused";
  else if (busy || mode.value !== "paused") frameRequest = requestAnimationFrame(runFrame);
}

function halt(): void {
  if (frameRequest !== undefined) cancelAnimationFrame(frameRequest);
  frameRequest = undefined;
}

/** Sets the mode and a goal so many iterations past the leading lane, and starts work at once. */
function command(next: typeof mode.value, iterations: number): void {
  if (!race) return;
  mode.value = next;
  goal = race.front + iterations;
  busy = false;
  lastFrameAt = performance.now();
  runFrame();
}

export function reset(): void {
  const fresh = new Race(problem(), settings(), ALGORITHMS);
  halt();
  race?.free();
  race = fresh;
  mode.value = "paused";
  publish();
}

export function play(): void {
  if (race?.finished) reset();
  command("playing", 1);
}

/** A lane that is an iteration behind still catches up, so that all pause level. */
export const pause = () => command("paused", 0);
export const step = () => command("paused", 1);
export const skipToEnd = () => command("skipping", 0);
export const togglePlay = () => (mode.value === "paused" ? play() : pause());

/** Keeps the race true to the store until the returned function is called. The race outlives that. */
export function attachPlayer(): () => void {
  const stops = [
    effect(() => {
      const [nextProblem, nextSettings] = [problem(), settings()];
      if (race?.problem !== nextProblem || race.settings !== nextSettings) untracked(reset);
    }),
    effect(() => {
      if (shown.get() !== snapshot.peek()?.lanes[0]?.shown) untracked(publish);
    }),
  ];
  return () => {
    for (const stop of stops) stop();
    pause();
  };
}
