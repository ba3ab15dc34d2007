import { useState } from "preact/hooks";
import { Button } from "../ui/Button.tsx";
import { DialogButton } from "../ui/Dialog.tsx";
import { download, fileName } from "../ui/download.ts";
import { messageOf } from "../ui/format.ts";
import { type Figure, figurePng, figureSvg } from "./figure.ts";
import { theme } from "./theme.ts";

interface Props {
  /** Called only when the user asks. `ganttFigure` and `lineFigure` make one from a chart's scene. */
  figure(): Figure;
}

function Preview(props: Props) {
  // A race may go on behind the dialog; what is saved is what the preview shows.
  const [{ figure, colours, svg }] = useState(() => {
    const [figure, colours] = [props.figure(), theme.peek()];
    return { figure, colours, svg: figureSvg(figure, colours) };
  });
  const [error, setError] = useState("");
  const savePng = () =>
    figurePng(figure, colours).then(
      (png) => download(fileName(figure.title, "png"), png, "image/png"),
      (cause: unknown) => setError(messageOf(cause)),
    );
  return (
    <div class="save-chart stack">
      <img src={`data:image/svg+xml,${encodeURIComponent(svg)}`} alt={figure.title} />
      <div class="row">
        <Button label="Save as PNG" onClick={savePng} />
        <Button
          label="Save as SVG"
          onClick={() => download(fileName(figure.title, "svg"), svg, "image/svg+xml")}
        />
      </div>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}

/** A small button that offers a chart as a PNG or an SVG file. */
export function SaveChart({ figure }: Props) {
  return (
    <DialogButton label="Save chart" icon="save" iconOnly kind="quiet" title="Save this chart">
      <Preview figure={figure} />
    </DialogButton>
  );
}
