import { quadrature } from "@fe/mesh";
import { dot, type Face } from "@fe/model/internal";
import type { MasterSurface } from "../search/master-surface.ts";
import { areaOf, clip, intersect, type Polygon, visitPoints } from "./polygon.ts";
import { Image, View } from "./view.ts";

/** A point of a rule, in a face's reference cell. */
export interface RulePoint {
  readonly xi: readonly number[];
  readonly weight: number;
  /** Whether it lies beyond the master's border. */
  readonly overhangs?: boolean;
}

/** Pieces below this share of their face are round-off. */
const SLIVER = 1e-11;

const NEAR = 0.5;

/**
 * A rule for a slave face that is exact to `degree` on each piece between the projected edges of the master, whose
 * shape functions have kinks there. Nothing is returned for a face that is farther from the master than `distance` and
 * half its size.
 */
export function subdividedRule(
  face: Face,
  master: MasterSurface,
  degree: number,
  distance: number,
): RulePoint[] | undefined {
  const view = new View(face, master.positions);
  const cells = view.own.outline;
  const windows = windowsOn(view, master, distance + NEAR * view.size);
  if (windows.length === 0) return undefined;
  const total = (some: readonly Polygon[]) => some.reduce((sum, piece) => sum + areaOf(piece), 0);
  const least = SLIVER * total(cells);
  const pieces = cells
    .flatMap((cell) => windows.map((window) => intersect(cell, window, least)))
    .filter((piece) => !!piece);
  const fills = Math.abs(total(pieces) / total(cells) - 1) <= 1e-9;
  if (fills && pieces.length === 1 && face.reference.cornerCount === 4) return ownRule(face, degree);
  const { covered, rest } = fills ? { covered: pieces, rest: [] } : partition(cells, windows, least);
  const ruleOn = (some: readonly Polygon[]) => some.flatMap((piece) => pointsOf(view, piece, degree));
  return [...ruleOn(covered), ...ruleOn(rest).map((point) => ({ ...point, overhangs: true }))];
}

/** On a distorted quadrangle, only its own rule is exact for its shape functions. */
function ownRule({ reference }: Face, degree: number): RulePoint[] {
  const { points, weights } = quadrature(reference.type, degree + 1);
  return Array.from(weights, (weight, q) => ({ xi: [points[2 * q], points[2 * q + 1]], weight }));
}

/** Where the master ends, or lies in layers, each window takes what the nearer ones have left, and the rest stays. */
function partition(cells: readonly Polygon[], windows: readonly Polygon[], least: number) {
  const covered: Polygon[] = [];
  let rest = cells;
  for (const window of windows) {
    const parts = rest.map((piece) => clip(piece, window, least));
    for (const { inside } of parts) if (inside) covered.push(inside);
    rest = parts.flatMap(({ outside }) => outside);
  }
  return { covered, rest };
}

/** The master's faces that look at the slave face from nearby, the nearest first. */
function windowsOn(view: View, master: MasterSurface, reach: number): Polygon[] {
  const { origin, direction, size } = view;
  return master
    .within(origin, reach + size / 2)
    .filter((face) => dot(master.normal(face), direction) < -0.1)
    .map((face) => ({ face, height: Math.abs(master.heightOfCentre(face, origin, direction)) }))
    .sort((a, b) => a.height - b.height)
    .flatMap(({ face }) => new Image(view, master.faces[face]).outline);
}

function pointsOf({ own, face }: View, piece: Polygon, degree: number): RulePoint[] {
  const [points, xi]: [RulePoint[], Float64Array] = [[], new Float64Array(2)];
  visitPoints(piece, { dimension: face.reference.dimension, degree }, (x, y, weight) => {
    const stretch = own.locate(x, y, xi);
    points.push({ xi: [...xi], weight: weight / stretch });
  });
  return points;
}
