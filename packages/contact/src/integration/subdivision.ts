import { gaussLegendre, quadrature, referenceCell } from "@fe/mesh";
import { dot, type Face, faceNormal, frameOf, type Vector } from "@fe/model";
import { Chart } from "../geometry/chart.ts";
import { cornersOf, type MasterSurface } from "../search/master-surface.ts";
import { areaOf, clip, isConvex, type Point, type Polygon } from "./polygon.ts";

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

const chart = new Chart();

/**
 * A rule for a slave face that is exact to `degree` on each piece between the projected edges of the master, whose shape
 * functions have kinks there. The pieces are cut in the face's mean plane, where an edge of a plane model is a strip of
 * unit width. Nothing is returned for a face that is farther from the master than `distance` and half its size.
 */
export function subdividedRule(
  face: Face,
  master: MasterSurface,
  degree: number,
  distance: number,
): RulePoint[] | undefined {
  const view = viewOf(face, master.positions);
  const cells = view.outline(face);
  const windows = windowsOn(view, master, distance + NEAR * view.size);
  if (windows.length === 0) return undefined;
  const total = (some: readonly Polygon[]) => some.reduce((sum, piece) => sum + areaOf(piece), 0);
  const least = SLIVER * total(cells);
  const pieces = cells
    .flatMap((cell) => windows.map((window) => clip(cell, window, least).inside))
    .filter((piece) => !!piece);
  const { covered, rest } =
    Math.abs(total(pieces) / total(cells) - 1) > 1e-9
      ? partition(cells, windows, least)
      : { covered: pieces, rest: [] };
  const ruleOn = (some: readonly Polygon[]) =>
    some.flatMap((piece) => pointsOf(piece, face.reference.dimension, degree)).map(view.toReference);
  return [...ruleOn(covered), ...ruleOn(rest).map((point) => ({ ...point, overhangs: true }))];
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

type View = ReturnType<typeof viewOf>;

/** A face's mean plane, and the way back from it to the reference cell. */
function viewOf(face: Face, positions: Float64Array) {
  const linear = {
    ...face,
    reference: referenceCell(face.reference.linear),
    nodes: face.nodes.subarray(0, face.reference.cornerCount),
  };
  const { centre, dimension } = linear.reference;
  const normal = faceNormal(linear, positions, centre);
  const origin: Vector = [...chart.at(linear, positions, centre).position];
  const axes = frameOf(...chart.tangents);
  const flat = (vector: ArrayLike<number>): Point => [dot(axes[0], vector), dot(axes[1], vector)];
  const offsetOf = (node: number) => origin.map((x, i) => positions[3 * node + i] - x);
  const size = 2 * Math.max(...cornersOf(face).map((node) => Math.hypot(...offsetOf(node))));

  /** The convex, counter-clockwise pieces of any face as it is seen here. */
  function outline(other: Face): Polygon[] {
    const seen = cornersOf(other).map((node) => flat(offsetOf(node)));
    const corners = dimension === 2 ? seen : [0, 1, 1, 0].map((k, at): Point => [seen[k][0], at < 2 ? 0 : size]);
    const polygon = areaOf(corners) < 0 ? corners.toReversed() : corners;
    if (isConvex(polygon)) return [polygon];
    const halves = (k: number) => [0, 2].map((from) => [0, 1, 2].map((step) => polygon[(k + from + step) % 4]));
    return halves(halves(0).every((half) => areaOf(half) > 0) ? 0 : 1).filter((half) => areaOf(half) > 0);
  }

  function toReference({ xi: target, weight }: RulePoint): RulePoint {
    const xi = [centre[0], centre[1] ?? 0];
    for (let iteration = 0; ; iteration++) {
      const [x, y] = flat(chart.at(linear, positions, xi).position.map((p, i) => p - origin[i]));
      const [[a, c], [b, d]] = chart.tangents.map(flat);
      const [dx, dy, determinant] = [target[0] - x, dimension === 2 ? target[1] - y : 0, a * d - b * c];
      const step = [(d * dx - b * dy) / determinant, (a * dy - c * dx) / determinant];
      xi[0] += step[0];
      xi[1] += step[1];
      if (iteration > 20 || Math.hypot(...step) < 1e-12) return { xi, weight: weight / Math.abs(determinant) };
    }
  }
  return { origin, normal, size, outline, toReference };
}

/** The master's faces that look at the slave face from nearby, the nearest first. */
function windowsOn({ origin, normal, size, outline }: View, master: MasterSurface, reach: number): Polygon[] {
  const facing = (face: number) => dot(master.normal(face), normal) < -0.1;
  return master
    .within(origin, reach + size / 2)
    .filter(facing)
    .map((face) => ({ face, height: Math.abs(master.heightOfCentre(face, origin, normal)) }))
    .sort((a, b) => a.height - b.height)
    .flatMap(({ face }) => outline(master.faces[face]));
}

function pointsOf(piece: Polygon, dimension: number, degree: number): RulePoint[] {
  if (dimension === 1) {
    const [low, high] = [Math.min, Math.max].map((end) => end(...piece.map(([x]) => x)));
    const { points, weights } = gaussLegendre(Math.floor(degree / 2) + 1);
    return Array.from(points, (x, q) => ({
      xi: [low + ((1 + x) * (high - low)) / 2],
      weight: (weights[q] * (high - low)) / 2,
    }));
  }
  const { points, weights } = quadrature("TRIA3", degree);
  const [apex, ...others] = piece;
  return others.slice(1).flatMap((last, k) => {
    const area = areaOf([apex, others[k], last]);
    const at = (q: number) =>
      apex.map((x, i) => x + points[2 * q] * (others[k][i] - x) + points[2 * q + 1] * (last[i] - x));
    return area > SLIVER * areaOf(piece)
      ? Array.from(weights, (weight, q) => ({ xi: at(q), weight: 2 * area * weight }))
      : [];
  });
}
