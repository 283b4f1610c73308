import { EigenvalueDecomposition } from "ml-matrix";
import { multiply } from "../matrix/multiply.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import { growUntil, KrylovSpace, type Operator } from "./krylov-space.ts";
import { EigenError, type Eigenpair, type Pencil } from "./pencil.ts";

/** Of the residual, against the inverted eigenvalue. That value's own error is about the square. */
export const TOLERANCE = 1e-7;

/** The same for the first eigenvalue that is not wanted, which only bounds the gap for the count. */
const ROUGH = 1e-3;

/** Eigenvalues that lie closer than this share of their distance from the shift are not told apart by a count. */
const CLUSTER = 1e-5;

export const BLOCK = 4;

/** A x = λ B x, about a shift. The pencil is A + s B. */
export interface Shifted {
  readonly pencil: Pencil;
  readonly shift: number;
  readonly second: SparseMatrix;
  /** A or B, whichever is positive. */
  readonly metric: SparseMatrix;
  /** The round-off of an eigenvalue. */
  readonly noise: number;
  /** How many eigenvalues lie within a radius of the shift, by the inertia. */
  countWithin(radius: number): number;
}

interface Ritz {
  /** From the shift. */
  readonly offset: number;
  readonly weights: readonly number[];
  /** Its residual, against the inverted eigenvalue. */
  readonly error: number;
}

/** Block Lanczos on (A − shift B)⁻¹ B, whose largest eigenvalues belong to those nearest to the shift. */
export class Lanczos {
  private readonly space: KrylovSpace;
  /** The size of the space from which its values are worth another look. */
  private earliest = 0;

  constructor(
    private readonly problem: Shifted,
    block = BLOCK,
  ) {
    const { pencil, shift, second, metric } = problem;
    const operator: Operator = {
      metric,
      apply: (vectors, weighed) =>
        pencil.solve(-shift, second === metric ? weighed : vectors.map((vector) => multiply(second, vector))),
    };
    this.space = new KrylovSpace(operator, pencil.workspace);
    this.space.seed(block);
  }

  /**
   * Rough offsets of the eigenvalues from the shift, the nearest first, from about so many vectors. None is too near.
   */
  glance(count: number): number[] {
    return growUntil(this.space, count, () => this.ritz().map(({ offset }) => offset));
  }

  /**
   * So many eigenpairs, the nearest first, or all if there are fewer. A count by the inertia proves that none was
   * missed.
   */
  nearest(count: number): Eigenpair[] {
    const { space, problem } = this;
    const { found, radius } = growUntil(space, count + 1, () => this.separated(count));
    const pairs = this.pairsOf(found.slice(0, count));
    const total = found.length > 0 ? problem.countWithin(radius) : 0;
    if (total === found.length) return pairs;
    if (total < found.length)
      throw new EigenError(
        `${found.length} eigenvalues were found where the inertia counts ${total}: round-off swamps them`,
      );
    // A block finds only as many vectors of a repeated eigenvalue as it is wide.
    space.seed(Math.min(total - found.length, 4 * BLOCK));
    const complete = growUntil(space, total, () => {
      const within = this.ritz().filter(({ offset }) => Math.abs(offset) < radius);
      if (!within.every(({ error }) => error <= TOLERANCE)) return undefined;
      if (within.length < total && space.done % BLOCK === 0) space.seed(1);
      return within.length >= total ? within : undefined;
    });
    return this.pairsOf(complete.slice(0, count));
  }

  /** At least so many converged values, up to a gap in which a count can be taken. */
  private separated(count: number): { found: Ritz[]; radius: number } | undefined {
    const { space } = this;
    if (space.done < this.earliest && !space.isWhole) return undefined;
    const all = this.ritz();
    // Seldom do more values converge than vectors are added.
    this.earliest = space.done + all.slice(0, count).filter(({ error }) => error > TOLERANCE).length - BLOCK;
    for (let k = 0; k < all.length && all[k].error <= ROUGH && (all[k - 1]?.error ?? 0) <= TOLERANCE; k++) {
      const [near, far] = [k - 1, k].map((at) => Math.abs(all[at]?.offset));
      if (k >= count && far - near > (CLUSTER + 2 * all[k].error) * far + this.problem.noise)
        return { found: all.slice(0, k), radius: Math.min((near + far) / 2, 2 * near + this.problem.noise) };
    }
    return space.isWhole ? { found: all, radius: 2 * Math.abs(all.at(-1)?.offset ?? 0) } : undefined;
  }

  private ritz(): Ritz[] {
    const { space } = this;
    if (space.done === 0) return [];
    const projected = space.projected();
    // Below the diagonal stands what the recurrence has found. Above it there is round-off too.
    for (let i = 0; i < space.done; i++) for (let j = 0; j < i; j++) projected.set(j, i, projected.get(i, j));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
    const largest = Math.max(...realEigenvalues.map(Math.abs));
    return realEigenvalues
      .flatMap((value, k) => {
        const weights = eigenvectorMatrix.getColumn(k);
        const error = space.leakOf(weights) / Math.abs(value);
        return Math.abs(value) > 1e-14 * largest ? [{ offset: 1 / value, weights, error }] : [];
      })
      .sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset));
  }

  /** Their images are free of what the metric cannot see, such as stray motions of unknowns without mass. */
  private pairsOf(found: readonly Ritz[]): Eigenpair[] {
    return this.space.imagesOf(found.map(({ weights }) => weights)).map(({ entries, norm }, k) => {
      for (let i = 0; i < entries.length; i++) entries[i] /= norm;
      return { value: this.problem.shift + found[k].offset, vector: entries };
    });
  }
}
