import type { ComponentType } from "preact";
import { LazyLab } from "../lab/LazyLab.tsx";
import { RaceView } from "../race/RaceView.tsx";
import { describeStart } from "../race/view-settings.ts";
import { viewChoice } from "./store.ts";

export interface View {
  label: string;
  View: ComponentType;
  /** What Share should add about the present link. */
  linkNote?(): string | undefined;
}

/** The tabs, in order. Only the chosen view is mounted, so state that must outlive it belongs in a module. */
export const VIEWS = {
  race: { label: "Race", View: RaceView, linkNote: describeStart },
  lab: { label: "Lab", View: LazyLab },
} satisfies Record<string, View>;

export type ViewId = keyof typeof VIEWS;

export const activeView = viewChoice("tab", VIEWS, "race");
