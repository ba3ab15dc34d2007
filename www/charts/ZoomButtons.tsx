import { Button } from "../ui/Button.tsx";
import type { Span } from "./axes.ts";
import { ZOOM_STEP, zoomSpan } from "./zoom.ts";

const LOOK = { iconOnly: true, kind: "quiet" } as const;

export function ZoomButtons({
  span,
  extent,
  onZoom,
}: {
  span: Span;
  extent: Span;
  onZoom(span: Span): void;
}) {
  const by = (factor: number) => () => onZoom(zoomSpan(span, extent, factor));
  return (
    <div class="zoom-buttons">
      <Button
        {...LOOK}
        label="Zoom out"
        icon="minus"
        disabled={span === extent}
        onClick={by(1 / ZOOM_STEP)}
      />
      <Button {...LOOK} label="Zoom in" icon="plus" onClick={by(ZOOM_STEP)} />
      <Button {...LOOK} label="Fit" icon="fit" disabled={span === extent} onClick={() => onZoom(extent)} />
    </div>
  );
}
