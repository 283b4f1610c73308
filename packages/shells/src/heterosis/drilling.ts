import { type Kernels, Scratch } from "../kernels.ts";
import type { TransverseShear } from "../section/transverse-shear.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import type { CellMotion } from "./cell-motion.ts";
import { D, D1, D2 } from "./station.ts";

/** Of the least stiffness that a node of the cell has against its other rotations. */
const SHARE = 2e-5;

/**
 * Nothing in a shell resists a node's spin about the normal. A weak spring ties it to the spin of the surface around it:
 * it strains by (x₁ · r₂ − x₂ · r₁) / 2, where x are the surface's two axes, and r the same axes turned with the node.
 * Unlike a spring to the ground, that takes no moment out of the balance, and no rigid motion strains it.
 */
export class Drilling {
  private readonly kernels: Kernels;
  private readonly shifts: Float64Array;
  /** By the cell's index. */
  private readonly stiffnesses: number[] = [];

  constructor(
    private readonly geometry: CellGeometry,
    private readonly motion: CellMotion,
    private readonly section: TransverseShear,
  ) {
    const scratch = new Scratch("drilling");
    this.kernels = scratch.kernels;
    this.shifts = scratch.take(6);
  }

  /** Adds the forces and moments of the cell at index `c` and, to a matrix, their derivatives by translations and spins. */
  add(c: number, forces: Float64Array, matrix?: Float64Array): void {
    const { geometry, motion, shifts } = this;
    this.stiffnesses[c] ??= SHARE * this.leastRotationStiffness();
    const { thickness } = geometry.points[0];
    const firm = Math.max(this.stiffnesses[c], this.section.bending * thickness * thickness * thickness);
    for (let a = 0; a < geometry.nodes.length; a++) {
      const { rest, address } = geometry.nodes[a];
      motion.shift(a, rest, 0, shifts, 0);
      motion.shift(a, rest, 3, shifts, 3);
      // A moment that keeps its direction gains a part along the normal as the shell turns, which the spring must bear.
      const stiffness = motion.large && motion.turns[a].loaded ? firm : this.stiffnesses[c];
      this.kernels.addDrilling(
        address,
        motion.nodal.byteOffset,
        shifts.byteOffset,
        Number(motion.large),
        stiffness,
        3 * (geometry.rule.rim + a),
        forces.byteOffset,
        matrix ? matrix.byteOffset : 0,
      );
    }
  }

  /** In the elastic, undeformed cell. */
  private leastRotationStiffness(): number {
    const { geometry, section } = this;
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
}
