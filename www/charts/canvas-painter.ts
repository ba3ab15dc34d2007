import type { Font, Painter, Size, Style } from "./painter.ts";

/** Clears the canvas, sizes it to `ratio` device pixels per CSS pixel, and returns a painter for it. */
export function canvasPainter(canvas: HTMLCanvasElement, size: Size, ratio: number, family: string): Painter {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  const [width, height] = [Math.round(size.width * ratio), Math.round(size.height * ratio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.scale(ratio, ratio);
  context.textBaseline = "middle";
  context.lineJoin = "round";

  const snap = (length: number) => Math.round(length * ratio) / ratio;

  // The context parses every colour and font that it is given, which is slow thousands of times a frame.
  let lastFill: string | undefined;
  let lastFont: string | undefined;
  const setFill = (fill: string, opacity = 1) => {
    if (fill !== lastFill) context.fillStyle = fill;
    lastFill = fill;
    context.globalAlpha = opacity;
  };
  const setFont = ({ size, bold }: Font) => {
    const font = `${bold ? 600 : 400} ${size}px ${family}`;
    if (font !== lastFont) context.font = font;
    lastFont = font;
  };

  const finish = ({ fill, stroke, lineWidth = 1, dash = [], opacity = 1 }: Style) => {
    if (fill) {
      setFill(fill, opacity);
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, lineWidth, globalAlpha: opacity });
      context.setLineDash(dash);
      context.stroke();
    }
  };

  return {
    rect(box, style, radius = 0) {
      // Edges fall on device pixels, to stay sharp, and nothing is rounded away.
      const x = snap(box.x);
      const y = snap(box.y);
      const across = Math.max(snap(box.x + box.width) - x, 1 / ratio);
      const down = Math.max(snap(box.y + box.height) - y, 1 / ratio);
      if (style.fill && !style.stroke && radius === 0) {
        setFill(style.fill, style.opacity);
        context.fillRect(x, y, across, down);
        return;
      }
      context.beginPath();
      context.roundRect(x, y, across, down, radius);
      finish(style);
    },
    path(points, style) {
      context.beginPath();
      for (const { x, y } of points) context.lineTo(x, y);
      finish(style);
    },
    circle({ x, y }, radius, style) {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      finish(style);
    },
    text(text, { x, y }, style) {
      setFont(style);
      setFill(style.fill);
      context.textAlign = style.align ?? "left";
      context.fillText(text, x, y);
    },
    measure(text, font) {
      setFont(font);
      return context.measureText(text).width;
    },
    clip(box, paint) {
      context.save();
      context.beginPath();
      context.rect(snap(box.x), snap(box.y), snap(box.width), snap(box.height));
      context.clip();
      paint();
      context.restore();
      lastFill = undefined;
      lastFont = undefined;
    },
    shift({ x, y }, paint) {
      context.translate(x, y);
      paint();
      context.translate(-x, -y);
    },
  };
}
