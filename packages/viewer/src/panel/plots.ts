import { rangeOf } from "../fields.ts";
import type { RunRecord } from "../run-record.ts";
import { numberText, shape } from "./dom.ts";

type Point = readonly [x: number, y: number];

const isKnown = ([, value]: Point) => Number.isFinite(value);

const BOX = { left: 50, right: 238, top: 8, bottom: 92 };

/** Curves with the ends of their ranges. Those that are `marked` stand out. */
function plot(curves: readonly Point[][], marked: readonly Point[], xName: string, yText = numberText): SVGElement[] {
  const [xs, ys] = [0, 1].map((axis) => rangeOf(curves.flat().map((point) => point[axis])));
  if (!xs || !ys) return [];
  const along = (value: number, [low, high]: number[], from: number, to: number) =>
    from + (high > low ? (value - low) / (high - low) : 0.5) * (to - from);
  const place = ([x, y]: Point) => [along(x, xs, BOX.left, BOX.right), along(y, ys, BOX.bottom, BOX.top)];
  const label = (x: number, y: number, anchor: string, text: string) =>
    shape("text", { x, y, "text-anchor": anchor }, text);
  const picture = shape(
    "svg",
    { viewBox: "0 0 244 110", role: "img" },
    shape("path", { class: "axes", d: `M${BOX.left} ${BOX.top}V${BOX.bottom}H${BOX.right}` }),
    shape("path", {
      class: "curve",
      d: curves.map((curve) => (curve.length > 0 ? `M${curve.map(place).join("L")}` : "")).join(""),
    }),
    ...marked.map(place).map(([cx, cy]) => shape("circle", { cx, cy, r: marked.length > 1 ? 2 : 3.5 })),
    label(BOX.left - 5, BOX.top + 5, "end", yText(ys[1], 3)),
    label(BOX.left - 5, BOX.bottom, "end", yText(ys[0], 3)),
    label(BOX.left, 106, "start", numberText(xs[0], 3)),
    label((BOX.left + BOX.right) / 2, 106, "middle", xName),
    label(BOX.right, 106, "end", numberText(xs[1], 3)),
  );
  return [picture];
}

export function probePlot({ steps }: RunRecord, probe: number, shown: number): SVGElement[] {
  const points = steps.map(({ time, probes }): Point => [time, probes?.[probe] ?? Number.NaN]);
  return plot([points.filter(isKnown)], points.slice(shown, shown + 1).filter(isKnown), "time");
}

/** The residual of every iteration, on a logarithmic scale, with a curve for each step. */
export function convergencePlot({ steps }: RunRecord, shown: number): SVGElement[] {
  let iteration = 0;
  const curves = steps.map(({ residuals = [] }) =>
    residuals
      .map((residual): Point => [++iteration, Math.log10(Math.max(1e-16, residual ?? Number.NaN))])
      .filter(isKnown),
  );
  return plot(curves, curves[shown] ?? [], "iteration", (power) => numberText(10 ** power, 1));
}
