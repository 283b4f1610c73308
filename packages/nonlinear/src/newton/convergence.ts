import { multiplyTransposed } from "@fe/linalg";
import type { Saved, System } from "@fe/model/internal";
import { type Conditions, localCompliances } from "./conditions.ts";
import type { Scaling } from "./scaling.ts";
import { type Bounds, boundsOf, type Tolerance } from "./tolerance.ts";
import type { Trial } from "./trial.ts";

/** How far a trial state is from equilibrium. Sizes are weighted, so that all fields compare. */
export interface Imbalance {
  /** The largest residual beyond round-off. */
  readonly size: number;
  /** The unknown at which it is. */
  readonly worst: number;
  /** The model's forces. */
  readonly reference: number;
  readonly tolerable: boolean;
  /** The largest ratio of a residual to its bound. */
  readonly excess: number;
}

/** A residual entry cannot be trusted below this share of stiffness · displacement. */
const ROUND_OFF = 200 * Number.EPSILON;

/** Forces below this share of the largest so far count as none: the load has returned to zero. */
const VANISHED = 1e-4;

/** Judges the trial states of one solution. */
export class Convergence {
  private readonly bounds: readonly Required<Bounds>[];
  /** The largest forces at equilibrium, and the largest that a step began with. */
  private peak = 0;
  private peakLoad = 0;

  constructor(
    private readonly system: System,
    tolerance: Tolerance = {},
  ) {
    this.bounds = boundsOf(tolerance, system.model.unknowns.fields);
  }

  /** Notes the size of the unbalanced forces that drive a step. */
  begin(load: number): void {
    this.peakLoad = Math.max(this.peakLoad, load);
  }

  /** Notes the forces of a converged state. */
  end({ reference }: Imbalance): void {
    this.peak = Math.max(this.peak, reference);
  }

  save() {
    return { peak: this.peak, peakLoad: this.peakLoad };
  }

  restore({ peak, peakLoad }: Saved<Convergence>): void {
    [this.peak, this.peakLoad] = [peak, peakLoad];
  }

  measure({ state, residual, conditions }: Trial, scaling: Scaling): Imbalance {
    const { fieldOf } = this.system.model.unknowns;
    const { free, basis } = this.system.reduction;
    const { stiffness, weights } = scaling;
    const reference = residual.scales.reduce(
      (most, scale, f) => Math.max(most, scale * weights[f]),
      VANISHED * this.peak,
    );
    const motion = Math.max(scaling.sizeOfMotion(state.values), scaling.sizeOfMotion(state.previous));
    // A body that flies off has a vast round-off, which must not pass for equilibrium.
    const mostNoise = VANISHED * Math.max(this.peak, this.peakLoad);

    const imbalance = { size: 0, worst: free[0], reference, tolerable: true, excess: 0 };
    const weigh = (force: number, rigidity: number, column: number) => {
      const field = fieldOf[free[column]];
      const { relative, absolute } = this.bounds[field];
      const size = Math.abs(force) * weights[field];
      const isNoise = size <= Math.min(ROUND_OFF * rigidity * weights[field] * weights[field] * motion, mostNoise);
      if (!(Math.abs(force) <= absolute && (isNoise || size / reference <= relative))) {
        imbalance.tolerable = false;
        imbalance.excess = Math.max(imbalance.excess, Math.abs(force) / absolute, size / reference / relative);
      }
      if (isNoise || size <= imbalance.size || Number.isNaN(imbalance.size)) return;
      imbalance.size = size;
      imbalance.worst = free[column];
    };
    const forces = multiplyTransposed(basis, residual.values);
    for (let column = 0; column < forces.length; column++) weigh(forces[column], stiffness[column], column);
    if (conditions) weighConditions(conditions, stiffness, weigh);
    return imbalance;
  }
}

/** An inequality is met when either its force or its gap vanishes. The local stiffness turns the gap into a force. */
function weighConditions(
  conditions: Conditions,
  stiffness: Float64Array,
  weigh: (force: number, rigidity: number, column: number) => void,
): void {
  const { rowOffsets, columnIndices } = conditions.rows;
  const compliances = localCompliances(conditions, stiffness);
  conditions.sources.forEach(({ set, index }, row) => {
    const misfit = Math.abs(set.gaps[index]) > set.resolution ? set.gaps[index] / compliances[row] : 0;
    const column = rowOffsets[row] < rowOffsets[row + 1] ? columnIndices[rowOffsets[row]] : 0;
    weigh(set.bilateral?.[index] ? misfit : Math.min(set.forces[index], misfit), 1 / compliances[row], column);
  });
}
