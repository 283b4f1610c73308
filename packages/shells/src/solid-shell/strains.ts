import { referenceCell } from "@fe/mesh";
import { gaussLegendre } from "@fe/mesh/internal";
import { addScaled } from "@fe/model/internal";
import { addToForm, type Form } from "../stretch/forms.ts";

/** The points, on the line through the middle of the thickness. */
export const THROUGH = gaussLegendre(5);

const SIDES = [-1, 1];
const blank = (): Form => new Float64Array(64);

/** The slopes of the shape functions along a reference coordinate. */
function slopesAt(xi: readonly number[], k: number): Float64Array {
  const gradient = new Float64Array(24);
  referenceCell("HEXA8").gradient(xi, gradient);
  return gradient.filter((_, at) => at % 3 === k);
}

/** The strain between two reference directions, with shears doubled, as a weighted mean over some points. */
function sampled(i: number, j: number, points: readonly number[][], weightOf = (_: number[]) => 1): Form {
  const scale = (i === j ? 1 : 2) / points.length;
  return points.reduce((form, xi) => addToForm(form, scale * weightOf(xi), slopesAt(xi, i), slopesAt(xi, j)), blank());
}

const CORNERS = SIDES.flatMap((xi) => SIDES.map((eta) => [xi, eta, 0]));

/** The middles of the two sides that run along ξ, or along η. */
const middles = (k: number, zeta: number) => SIDES.map((side) => [0, 0, zeta].with(1 - k, side));

/**
 * The six strains along the reference directions at a height. Against locking, the shears across the thickness are
 * taken from the middles of the sides, and its stretch from the corners.
 */
export function strainsAt(zeta: number): Form[] {
  const here = [[0, 0, zeta]];
  return [
    sampled(0, 0, here),
    sampled(1, 1, here),
    sampled(2, 2, CORNERS),
    sampled(0, 1, here),
    sampled(1, 2, middles(1, zeta)),
    sampled(0, 2, middles(0, zeta)),
  ];
}

/**
 * A strain that the points do not see: how one along the directions i and j varies, as a product of `order`
 * coordinates.
 */
export interface Variation {
  readonly form: Form;
  readonly i: number;
  readonly j: number;
  readonly order: 1 | 2;
}

/**
 * Returns what finds the nine variations of a cell, from the parts of ∂²X/∂ξ∂η along its first two directions. Those
 * are taken out, so that a uniform strain or curvature has none. The first four lie in the middle surface.
 */
export function variationFinder(): (skew: readonly number[]) => readonly Variation[] {
  const { nodes } = referenceCell("HEXA8");
  const centre = [0, 1].map((k) => slopesAt([0, 0, 0], k));
  const shears = [0, 1].map((k) => sampled(k, 2, middles(k, 0)));
  const shearSlopes = [0, 1].map((k) => sampled(k, 2, middles(k, 0), (xi) => xi[1 - k]));
  const inPlane = ([1, 2] as const).flatMap((order) => [0, 1].map((k) => ({ form: blank(), i: k, j: k, order })));
  const across = [0, 1].map((k) => ({ form: blank(), i: k, j: 2, order: 1 as const }));
  const pinches = [(xi: number[]) => xi[0], (xi: number[]) => xi[1], (xi: number[]) => xi[0] * xi[1]].map(
    (weightOf, k): Variation => ({ form: sampled(2, 2, CORNERS, weightOf), i: 2, j: 2, order: k < 2 ? 1 : 2 }),
  );
  const all = [...inPlane, ...across, ...pinches];
  const hourglass = new Float64Array(8);
  return (skew) => {
    for (const { form, i, order } of inPlane) {
      for (let a = 0; a < 8; a++) {
        const plain = (nodes[3 * a] * nodes[3 * a + 1]) / 8 - skew[0] * centre[0][a] - skew[1] * centre[1][a];
        hourglass[a] = order === 1 ? plain : plain * nodes[3 * a + 2];
      }
      addToForm(form.fill(0), 2, hourglass, centre[i]);
    }
    for (const { form, i } of across) {
      form.set(shearSlopes[i]);
      for (const k of [0, 1]) addScaled(form, -skew[k], shears[k]);
    }
    return all;
  };
}
