import type { TransverseShear } from "../section/transverse-shear.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { D, D1, D2 } from "./station.ts";

/** Of the least stiffness that a node of the cell has against its other rotations. */
const SHARE = { toSurface: 2e-5, toGround: 1e-5 };

/**
 * Nothing in a shell resists a node's spin about the normal. A weak spring ties it to the spin of the surface around
 * it: it strains by (x₁ · r₂ − x₂ · r₁) / 2, where x are the surface's two axes, and r the same axes turned with the
 * node. Unlike a spring to the ground, that takes no moment out of the balance, and no rigid motion strains it. In a
 * body that `isHeld` and turns little, x are the undeformed axes instead, which is Code_Aster's spring to the ground.
 *
 * Returns the stiffness of the springs in the visited cell, at most nodes and at one that a moment turns; and 1 if they
 * follow the surface.
 */
export function drillingStiffnesses(geometry: CellGeometry, section: TransverseShear, isHeld: boolean): number[] {
  const weak = SHARE[isHeld ? "toGround" : "toSurface"] * leastRotationStiffness(geometry, section);
  return [weak, Math.max(weak, section.bending * geometry.points[0].thickness ** 3), isHeld ? 0 : 1];
}

/** In the elastic, undeformed cell. */
function leastRotationStiffness(geometry: CellGeometry, section: TransverseShear): number {
  const { full, reduced, points, rule } = geometry;
  const shear = Math.min(section.stiffness[0], section.stiffness[3]);
  let least = Infinity;
  for (let a = 0; a < geometry.nodes.length; a++) {
    let [first, second] = [0, 0];
    for (let q = 0; q < full.length; q++) {
      const { thickness } = points[q];
      let tilt = 0;
      for (let r = 0; r < reduced.length; r++) tilt += rule.shares[q][r] * reduced[r].weights[D][a];
      const sheared = geometry.areaOf(q) * shear * thickness * tilt * tilt;
      const bent = geometry.areaOf(q) * section.bending * thickness * thickness * thickness;
      const x = full[q].weights[D1][a];
      const y = full[q].weights[D2][a];
      first += sheared + bent * (x * x + y * y * section.twisting);
      second += sheared + bent * (y * y + x * x * section.twisting);
    }
    least = Math.min(least, first, second);
  }
  return least;
}
