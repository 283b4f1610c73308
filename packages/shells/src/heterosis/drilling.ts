import type { TransverseShear } from "../section/transverse-shear.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import type { CellMotion } from "./cell-motion.ts";
import { addTurning } from "./dense.ts";
import { D, D1, D2, X1, X2 } from "./station.ts";

/** Of the least stiffness that a node of the cell has against its other rotations. */
const SHARE = 2e-5;

/**
 * Nothing in a shell resists a node's spin about the normal. A weak spring ties it to the spin of the surface around it:
 * it strains by (x₁ · r₂ − x₂ · r₁) / 2, where x are the surface's two axes, and r the same axes turned with the node.
 * Unlike a spring to the ground, that takes no moment out of the balance, and no rigid motion strains it.
 */
export class Drilling {
  private readonly slopes: Float64Array;
  /** x₁, x₂, r₁ and r₂ at the present node. */
  private readonly axes = [0, 1, 2, 3].map(() => new Float64Array(3));
  /** By the cell's index. */
  private readonly stiffnesses: number[] = [];

  constructor(
    private readonly geometry: CellGeometry,
    private readonly motion: CellMotion,
    private readonly section: TransverseShear,
  ) {
    this.slopes = new Float64Array(3 * geometry.rule.rim + 3);
  }

  /** Adds the forces and moments of the cell at index `c` and, to a matrix, their derivatives by translations and spins. */
  add(c: number, forces: Float64Array, matrix?: Float64Array): void {
    const { geometry, motion, slopes } = this;
    this.stiffnesses[c] ??= SHARE * this.leastRotationStiffness();
    const { thickness } = geometry.points[0];
    const firm = Math.max(this.stiffnesses[c], this.section.bending * thickness * thickness * thickness);
    const split = 3 * geometry.rule.rim;
    for (let a = 0, at = split; at < forces.length; a++, at += 3) {
      // A moment that keeps its direction gains a part along the normal as the shell turns, which the spring must bear.
      const stiffness = motion.large && motion.turns[a].loaded ? firm : this.stiffnesses[c];
      const moment = stiffness * this.strainAt(a);
      for (let k = 0; k < split; k++) forces[k] += moment * slopes[k];
      for (let i = 0; i < 3; i++) forces[at + i] += moment * slopes[split + i];
      if (!matrix) continue;
      this.addStiffness(stiffness, at, matrix);
      if (motion.large) this.addGeometric(moment, at, matrix);
    }
  }

  /** Also fills the axes, and the slopes of the strain by the translations and by the node's spin. */
  private strainAt(a: number): number {
    const { motion, slopes } = this;
    const station = this.geometry.nodes[a];
    const { rest, change, weights } = station;
    const [x1, x2, r1, r2] = this.axes;
    const moved = Number(motion.large);
    station.blend(motion.nodal, X1, X2, change);
    const first = motion.shiftOf(a, rest, 0);
    const second = motion.shiftOf(a, rest, 3);
    let twice = 0;
    for (let i = 0; i < 3; i++) {
      x1[i] = rest[i] + moved * change[i];
      x2[i] = rest[3 + i] + moved * change[3 + i];
      r1[i] = rest[i] + moved * first[i];
      r2[i] = rest[3 + i] + moved * second[i];
      twice += x1[i] * second[i] + change[i] * rest[3 + i] - x2[i] * first[i] - change[3 + i] * rest[i];
    }
    const along = weights[X1];
    const across = weights[X2];
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      for (let b = 0; b < along.length; b++) slopes[3 * b + i] = (along[b] * r2[i] - across[b] * r1[i]) / 2;
      slopes[3 * along.length + i] = (r2[j] * x1[k] - r2[k] * x1[j] - r1[j] * x2[k] + r1[k] * x2[j]) / 2;
    }
    return twice / 2;
  }

  /** The node's spin is `at` some row of the matrix. */
  private addStiffness(stiffness: number, at: number, matrix: Float64Array): void {
    const { slopes } = this;
    const split = slopes.length - 3;
    const size = this.geometry.nodal.length;
    for (let k = 0; k < slopes.length; k++) {
      const row = size * (k < split ? k : k + at - split);
      const scale = stiffness * slopes[k];
      for (let l = 0; l < split; l++) matrix[row + l] += scale * slopes[l];
      for (let i = 0; i < 3; i++) matrix[row + at + i] += scale * slopes[split + i];
    }
  }

  private addGeometric(moment: number, at: number, matrix: Float64Array): void {
    const { slopes } = this;
    const [x1, x2, r1, r2] = this.axes;
    const size = this.geometry.nodal.length;
    addTurning(r2, x1, moment / 2, matrix, at);
    addTurning(r1, x2, -moment / 2, matrix, at);
    for (let k = 0; k < slopes.length - 3; k++) {
      const node = k - (k % 3);
      // The moment changes by slope × δu.
      for (let turn = 1; turn < 3; turn++) {
        const entry = (turn === 1 ? moment : -moment) * slopes[node + ((k + 3 - turn) % 3)];
        const spin = at + ((k + turn) % 3);
        matrix[spin * size + k] += entry;
        matrix[k * size + spin] += entry;
      }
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
