// The two buttons that go with every chart: its table, and saving it.
import { DialogButton } from "../ui/Dialog.tsx";
import { ganttFigure, lineFigure } from "./figure.ts";
import type { GanttScene } from "./gantt-layout.ts";
import { LineTable } from "./LineTable.tsx";
import type { LineScene } from "./line-drawing.ts";
import { SaveChart } from "./SaveChart.tsx";
import { ScheduleTable } from "./ScheduleTable.tsx";

const TABLE = { label: "Table", icon: "table", iconOnly: true, kind: "quiet" } as const;

export function GanttTools({ scene, title }: { scene: GanttScene; title: string }) {
  return (
    <>
      <DialogButton {...TABLE} title={title}>
        <ScheduleTable scene={scene} />
      </DialogButton>
      <SaveChart figure={() => ganttFigure(scene, title)} />
    </>
  );
}

export function LineTools({
  scene,
  title,
  subtitle,
}: {
  scene: LineScene;
  title: string;
  subtitle?: string;
}) {
  return (
    <>
      <DialogButton {...TABLE} title={title}>
        <LineTable scene={scene} />
      </DialogButton>
      <SaveChart figure={() => lineFigure(scene, title, subtitle)} />
    </>
  );
}
