import { addScaled, dot } from "@fe/model/internal";

/** The rate of the first few directions says little about the rest. */
const PATIENCE = 8;

/** The factors of an earlier tangent are of too little use for the present one. */
export class StaleFactors extends Error {}

/** A linear map on the free unknowns. */
type LinearMap = (vector: Float64Array) => Float64Array;

/**
 * Solves with new tangents by minimal residuals (GCR), with the factors of an old one as preconditioner. A few changed
 * statuses or a short slide cost a few solves so, where a factorisation would cost dozens.
 */
export class Recycler {
  /** Since the factorisation: the systems, the further solves that they took, and those of the last. */
  private systems = 1;
  private spent = 0;
  private last = 0;

  /** `price` is that of the factorisation, in solves. `weights` make the equations comparable. */
  constructor(
    private readonly precondition: LinearMap,
    private readonly price: number,
    private readonly weights: Float64Array,
  ) {}

  /**
   * New factors pay once a system costs more than the mean of all since the last ones, with their price, or half that
   * price.
   */
  get pays(): boolean {
    return this.last < Math.min(this.price / 2, (this.price + this.spent) / this.systems);
  }

  /** Whether the last system took next to nothing, though its tangent was not the factored one. */
  get isCheap(): boolean {
    return this.systems > 1 && this.spent < this.systems;
  }

  /**
   * Returns what solves with a tangent, or throws StaleFactors. Its later solves start from the directions of the
   * earlier.
   */
  solverOf(tangent: LinearMap): (load: Float64Array, tolerance: number) => Float64Array {
    const { weights } = this;
    /** Motions, and the weighted forces that they cause, which are orthonormal. */
    const directions: { readonly motion: Float64Array; readonly force: Float64Array }[] = [];
    return (load, tolerance) => {
      const [solution, residual] = [new Float64Array(load.length), times(load, weights, 1)];
      const start = Math.sqrt(dot(residual, residual));
      const known = directions.length;
      for (let k = 0, left = start && 1; !(left <= tolerance); k++) {
        const added = k - known;
        const hopeless = added >= PATIENCE && left ** (this.price / added) > tolerance;
        if (hopeless || added > this.price || Number.isNaN(left)) throw new StaleFactors();
        if (added >= 0) {
          const motion = this.precondition(times(residual, weights, -1));
          directions.push(orthonormal(motion, times(tangent(motion), weights, 1), directions));
        }
        const share = dot(residual, directions[k].force);
        addScaled(solution, share, directions[k].motion);
        addScaled(residual, -share, directions[k].force);
        left = Math.sqrt(dot(residual, residual)) / start;
      }
      this.last = Math.max(0, directions.length - known - 1);
      this.spent += this.last;
      this.systems++;
      return solution;
    };
  }
}

function orthonormal(
  motion: Float64Array,
  force: Float64Array,
  earlier: readonly Record<"motion" | "force", Float64Array>[],
) {
  for (const other of earlier) {
    const share = dot(force, other.force);
    addScaled(force, -share, other.force);
    addScaled(motion, -share, other.motion);
  }
  const length = Math.sqrt(dot(force, force));
  divide(force, length);
  divide(motion, length);
  return { motion, force };
}

function divide(target: Float64Array, divisor: number): void {
  for (let i = 0, scale = 1 / divisor; i < target.length; i++) target[i] *= scale;
}

function times(vector: Float64Array, weights: Float64Array, power: 1 | -1): Float64Array {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) product[i] = power > 0 ? vector[i] * weights[i] : vector[i] / weights[i];
  return product;
}
