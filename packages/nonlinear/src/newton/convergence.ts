import { multiplyTransposed } from "@fe/linalg";
import type { Residual, State, System } from "@fe/model";
import type { Conditions } from "./conditions.ts";
import type { Scaling } from "./scaling.ts";

/** How far a trial state is from equilibrium. */
export interface Imbalance {
  /** The largest residual beyond round-off, as a share of the model's forces. */
  readonly error: number;
  /** The unknown at which it is. */
  readonly worst: number;
}

const TOLERANCE = 1e-8;

/** A residual entry cannot be trusted below this share of stiffness · displacement. */
const ROUND_OFF = 200 * Number.EPSILON;

/** Forces below this share of the largest so far count as none: the load has returned to zero. */
const VANISHED = 1e-4;

/** Judges the trial states of one solution. */
export class Convergence {
  /** Both are roots of an energy: the largest forces at equilibrium, and the largest that a step began with. */
  private peak = 0;
  private peakLoad = 0;
  private reference = 0;

  constructor(private readonly system: System) {}

  /** Notes the unbalanced forces that drive a step, on all unknowns. */
  begin(forces: Float64Array, { weights }: Scaling): void {
    const { fieldOf } = this.system.model.unknowns;
    for (let i = 0; i < forces.length; i++)
      this.peakLoad = Math.max(this.peakLoad, Math.abs(forces[i]) * weights[fieldOf[i]]);
  }

  measure(state: State, residual: Residual, conditions: Conditions | undefined, scaling: Scaling): Imbalance {
    const { fieldOf } = this.system.model.unknowns;
    const { free, basis } = this.system.reduction;
    const { stiffness, weights } = scaling;
    this.reference = residual.scales.reduce(
      (most, scale, f) => Math.max(most, scale * weights[f]),
      VANISHED * this.peak,
    );
    let motion = 0;
    for (let i = 0; i < fieldOf.length; i++) {
      const weight = weights[fieldOf[i]];
      if (weight > 0)
        motion = Math.max(motion, Math.abs(state.values[i]) / weight, Math.abs(state.previous[i]) / weight);
    }
    // A body that flies off has a vast round-off, which must not pass for equilibrium.
    const mostNoise = VANISHED * Math.max(this.peak, this.peakLoad);

    let largest = 0;
    let worst = free[0];
    const weigh = (force: number, rigidity: number, column: number) => {
      const weight = weights[fieldOf[free[column]]];
      const size = Math.abs(force) * weight;
      if (size <= Math.min(ROUND_OFF * rigidity * weight * weight * motion, mostNoise) || size <= largest) return;
      if (!Number.isNaN(largest)) [largest, worst] = [size, free[column]];
    };
    multiplyTransposed(basis, residual.values).forEach((force, column) => void weigh(force, stiffness[column], column));

    // An inequality is met when either its force or its gap vanishes. The local stiffness turns the gap into a force.
    conditions?.sources.forEach(({ set, index }, row) => {
      const { rowOffsets, columnIndices, values } = conditions.rows;
      let flexibility = 0;
      for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++)
        flexibility += values[k] ** 2 / stiffness[columnIndices[k]];
      const gap = Math.abs(set.gaps[index]) > set.resolution[index] ? set.gaps[index] : 0;
      weigh(Math.min(set.forces[index], gap / flexibility), 1 / flexibility, columnIndices[rowOffsets[row]]);
    });
    return { error: largest === 0 ? 0 : largest / this.reference, worst };
  }

  /** Whether the state last measured is in equilibrium. If so, its forces are remembered. */
  accepts({ error }: Imbalance): boolean {
    if (!(error <= TOLERANCE)) return false;
    this.peak = Math.max(this.peak, this.reference);
    return true;
  }
}
