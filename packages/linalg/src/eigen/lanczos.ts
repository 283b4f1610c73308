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
    return this.first(count, () => this.ritz(), Math.abs);
  }

  /**
   * The lowest so many, about a shift that is known to have `below` eigenvalues under it. If those are enough, that is the
   * proof. Otherwise `countWithin` must count all that lie below the shift and a radius.
   */
  lowest(count: number, below: number): Eigenpair[] {
    const rising = () => this.ritz().sort((a, b) => a.offset - b.offset);
    const under = this.complete(below, () => rising().filter(({ offset }) => offset < 0));
    if (below >= count) return this.pairsOf(under.slice(0, count));
    return this.first(count, rising, (offset) => offset);
  }

  /** `ranked` gives the values by their distance from the shift, as that is measured. */
  private first(count: number, ranked: () => Ritz[], distanceOf: (offset: number) => number): Eigenpair[] {
    const { space, problem } = this;
    const { found, radius } = this.growUntil(count + 1, ranked, (all) => this.separated(all, count, distanceOf));
    const pairs = this.pairsOf(found.slice(0, count));
    const total = found.length > 0 ? problem.countWithin(radius) : 0;
    if (total === found.length) return pairs;
    if (total < found.length)
      throw new EigenError(
        `${found.length} eigenvalues were found where the inertia counts ${total}: round-off swamps them`,
      );
    space.seed(Math.min(total - found.length, 4 * BLOCK));
    const complete = this.complete(total, () => ranked().filter(({ offset }) => distanceOf(offset) < radius));
    return this.pairsOf(complete.slice(0, count));
  }

  /** Goes on until `listed` has the `total` that the inertia has counted, all converged. */
  private complete(total: number, listed: () => Ritz[]): Ritz[] {
    return this.growUntil(total, listed, (all) => {
      if (!all.every(({ error }) => error <= TOLERANCE)) return undefined;
      // A block finds only as many vectors of a repeated eigenvalue as it is wide.
      if (all.length < total && this.space.done % BLOCK === 0) this.space.seed(1);
      return all.length >= total ? all : undefined;
    });
  }

  /** Looks at the values only when the `least` first ones may have converged: seldom do more of them than vectors are added. */
  private growUntil<T>(least: number, listed: () => Ritz[], judge: (all: Ritz[]) => T | undefined): T {
    const { space } = this;
    let earliest = 0;
    return growUntil(space, least, () => {
      if (space.done < earliest && !space.isWhole) return undefined;
      const all = listed();
      earliest = space.done + all.slice(0, least).filter(({ error }) => error > TOLERANCE).length - BLOCK;
      return judge(all);
    });
  }

  /** At least so many converged values, up to a gap in which a count can be taken. */
  private separated(all: Ritz[], count: number, distanceOf: (offset: number) => number) {
    for (let k = 0; k < all.length && all[k].error <= ROUGH && (all[k - 1]?.error ?? 0) <= TOLERANCE; k++) {
      const [near, far] = [k - 1, k].map((at) => distanceOf(all[at]?.offset));
      if (k >= count && far - near > (CLUSTER + 2 * all[k].error) * far + this.problem.noise)
        return { found: all.slice(0, k), radius: Math.min((near + far) / 2, 2 * near + this.problem.noise) };
    }
    return this.space.isWhole ? { found: all, radius: 2 * Math.abs(all.at(-1)?.offset ?? 0) } : undefined;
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
