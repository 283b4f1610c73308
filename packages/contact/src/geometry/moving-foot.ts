import type { Vector } from "@fe/model";
import { dot, type Face } from "@fe/model/internal";
import { blend, chain, Dual, inner, normalised, type Operands, vectorProduct } from "../calculus/dual.ts";
import { Chart } from "./chart.ts";
import { beyondSide, type Projection } from "./projection.ts";

/** A projection on a face, with its derivatives by whatever moves the point and the face. */
export interface MovingFoot {
  readonly shape: Dual[];
  readonly normal: Dual[];
}

const chart = new Chart();

/** A foot that is this little outside its face still counts as free to move. */
const FREE = 1e-3;

/**
 * Differentiates the condition that the offset stay square to the face, (point − x(ξ)) · ∂x/∂ξ = 0, where both are
 * first flattened along `direction` if one is given. `corners` are the positions of the face's nodes.
 */
export function movingFoot(
  point: Operands,
  { face, corners, positions }: { face: Face; corners: readonly Operands[]; positions: Float64Array },
  foot: Projection,
  direction?: Vector,
): MovingFoot {
  const { dimension } = face.reference;
  chart.at(face, positions, foot.xi);
  const slope = (a: number, k: number) => (k < dimension ? chart.gradient[a * dimension + k] : 0);
  const tangents = [0, 1].map((k) =>
    k < dimension
      ? blend(
          corners.map((_, a) => slope(a, k)),
          corners,
        )
      : [0, 0, 1],
  );
  const offset = blend([1, ...foot.shape.map((share) => -share)], [point, ...corners]);
  const flat = direction ? blend([1, inner(offset, direction).times(-1)], [offset, direction]) : offset;

  const across = (vector: Vector) =>
    direction ? vector.map((v, i) => v - dot(vector, direction) * direction[i]) : vector;
  const [s, t] = chart.tangents.map(across);
  const metric = [dot(s, s), dot(s, t), dimension === 1 ? 1 : dot(t, t)];
  const bent = metric.map((entry, m) => entry - dot(across(foot.offset), chart.bends[m]));
  const [a, b, c] = bent[0] > 0 && bent[0] * bent[2] > bent[1] ** 2 ? bent : metric;
  const pulls = tangents.map((tangent, k) => (k < dimension ? inner(flat, tangent).at(0) : new Dual(0)));
  const shift = mobility(face, foot, a, b, c).map((row) => chain(0, pulls, row));

  const turned = [0, 1].map((k) => blend([1, ...shift], [tangents[k], chart.bends[k], chart.bends[k + 1]]));
  return {
    shape: corners.map((_, node) => chain(foot.shape[node], shift, [slope(node, 0), slope(node, 1)])),
    normal: normalised(vectorProduct(turned[0], turned[1]), face.sign),
  };
}

/** The inverse of [a b; b c] or, for a foot that is held on the border, its inverse along the way that is left. */
function mobility({ reference }: Face, { xi, outside }: Projection, a: number, b: number, c: number): number[][] {
  const determinant = a * c - b * b;
  if (outside < FREE && determinant > 0)
    return [
      [c, -b],
      [-b, a],
    ].map((row) => row.map((entry) => entry / determinant));
  const sides = [0, 1, 2, 3].filter((side) => side < reference.cornerCount && beyondSide(reference, side, xi) > -1e-12);
  if (reference.dimension === 1 || sides.length !== 1)
    return [
      [0, 0],
      [0, 0],
    ];
  const [p, q] = [0, 1].map(
    (k) => reference.nodes[2 * ((sides[0] + 1) % reference.cornerCount) + k] - reference.nodes[2 * sides[0] + k],
  );
  return [p, q].map((first) => [p, q].map((second) => (first * second) / (a * p * p + 2 * b * p * q + c * q * q)));
}
