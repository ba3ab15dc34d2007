import type { ComponentType } from "preact";
import { RaceView } from "../race/RaceView.tsx";
import { viewChoice } from "./store.ts";

/** The tabs, in order. Only the chosen view is mounted, so state that must outlive it belongs in a module. */
export const VIEWS = {
  race: { label: "Race", View: RaceView },
} satisfies Record<string, { label: string; View: ComponentType }>;

export type ViewId = keyof typeof VIEWS;

export const activeView = viewChoice("tab", VIEWS, "race");
