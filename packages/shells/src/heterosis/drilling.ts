import { cross, dot } from "@fe/model";
import type { TransverseShear } from "../section/transverse-shear.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import type { CellMotion } from "./cell-motion.ts";
import { addTurning } from "./dense.ts";
import { D, D1, D2, dotAt, X1, X2 } from "./station.ts";

/** Of the least stiffness that a node of the cell has against its other rotations. */
const SHARE = 2e-5;

/**
 * Nothing in a shell resists a node's spin about the normal. A weak spring ties it to the spin of the surface around it:
 * it strains by (x₁ · r₂ − x₂ · r₁) / 2, where x are the surface's two axes, and r the same axes turned with the node.
 * Unlike a spring to the ground, that takes no moment out of the balance, and no rigid motion strains it.
 */
export class Drilling {
  private readonly slopes: Float64Array;

  constructor(
    private readonly geometry: CellGeometry,
    private readonly motion: CellMotion,
    private readonly section: TransverseShear,
  ) {
    this.slopes = new Float64Array(3 * geometry.rule.rim + 3);
  }

  /** Adds forces and moments and, to a matrix, their derivatives by translations and spins. */
  add(forces: Float64Array, matrix?: Float64Array): void {
    const { geometry, motion, slopes } = this;
    const weak = SHARE * this.leastRotationStiffness();
    const firm = Math.max(weak, this.section.bending * geometry.points[0].thickness ** 3);
    const [split, size, moved] = [3 * geometry.rule.rim, forces.length, Number(motion.large)];
    geometry.nodes.forEach((station, a) => {
      const { rest, change, weights } = station;
      // A moment that keeps its direction gains a part along the normal as the shell turns, which the spring must bear.
      const stiffness = motion.turns[a]?.loaded ? firm : weak;
      station.blend(motion.nodal, X1, X2, change);
      const shifts = [X1, X2].map((v) => motion.shiftOf(a, [rest[3 * v], rest[3 * v + 1], rest[3 * v + 2]]));
      const [x, r] = [(v: number, i: number) => change[3 * v + i], (v: number, i: number) => shifts[v][i]].map((step) =>
        [X1, X2].map((v) => [0, 1, 2].map((i) => rest[3 * v + i] + moved * step(v, i))),
      );
      const strain =
        (dot(x[0], shifts[1]) + dotAt(change, 0, rest, 3) - dot(x[1], shifts[0]) - dotAt(change, 3, rest, 0)) / 2;
      const moment = stiffness * strain;
      for (let b = 0; 3 * b < split; b++)
        for (let i = 0; i < 3; i++) slopes[3 * b + i] = (weights[X1][b] * r[1][i] - weights[X2][b] * r[0][i]) / 2;
      const [first, second] = [cross(r[1], x[0]), cross(r[0], x[1])];
      for (let i = 0; i < 3; i++) slopes[split + i] = (first[i] - second[i]) / 2;

      const at = split + 3 * a;
      for (let k = 0; k < slopes.length; k++) {
        const row = k < split ? k : k + 3 * a;
        forces[row] += moment * slopes[k];
        if (!matrix) continue;
        const scale = stiffness * slopes[k];
        for (let l = 0; l < split; l++) matrix[row * size + l] += scale * slopes[l];
        for (let i = 0; i < 3; i++) matrix[row * size + at + i] += scale * slopes[split + i];
      }
      if (!matrix || !motion.large) return;
      addTurning(r[1], x[0], moment / 2, matrix, at);
      addTurning(r[0], x[1], -moment / 2, matrix, at);
      for (let k = 0; k < split; k++) {
        const node = k - (k % 3);
        // The moment changes by slope × δu.
        for (let turn = 1; turn < 3; turn++) {
          const entry = (turn === 1 ? moment : -moment) * slopes[node + ((k + 3 - turn) % 3)];
          const spin = at + ((k + turn) % 3);
          matrix[spin * size + k] += entry;
          matrix[k * size + spin] += entry;
        }
      }
    });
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
