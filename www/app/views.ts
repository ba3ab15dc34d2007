import type { ComponentType } from "preact";
import { RaceView } from "../race/RaceView.tsx";
import { describeStart } from "../race/view-settings.ts";
import { describeOversize } from "./address.ts";
import { lazy } from "./lazy.tsx";
import { schedule, viewChoice } from "./store.ts";

export interface View {
  label: string;
  View: ComponentType;
  /** What Share should add about the present link. */
  linkNote?(): string | undefined;
}

const PlanView = lazy("The Plan view", async () => (await import("../plan/PlanView.tsx")).PlanView);
const LabView = lazy("The Lab", async () => (await import("../lab/LabView.tsx")).LabView);

const describeSchedule = () => schedule.value && "It carries the schedule too.";

/** The tabs, in order. Only the chosen view is mounted, so state that must outlive it belongs in a module. */
export const VIEWS = {
  race: { label: "Race", View: RaceView, linkNote: () => describeOversize() ?? describeStart() },
  plan: { label: "Plan", View: PlanView, linkNote: () => describeOversize() ?? describeSchedule() },
  lab: { label: "Lab", View: LabView, linkNote: describeOversize },
} satisfies Record<string, View>;

export type ViewId = keyof typeof VIEWS;

export const activeView = viewChoice("tab", VIEWS, "race");
