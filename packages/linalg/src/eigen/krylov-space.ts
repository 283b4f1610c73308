import { Matrix } from "ml-matrix";
import { EigenError } from "./pencil.ts";
import { addBlend, inner, innersWith, rescale } from "./vectors.ts";

/** A linear map, and the scalar product in which its Krylov space is kept orthonormal. That may ignore what the map ignores. */
export interface Operator {
  apply(vectors: readonly Float64Array[]): Float64Array[];
  /** The matrix of the product, times a vector. */
  weigh(vector: Float64Array): Float64Array;
  /** For each entry, about the size that gives it a unit norm. */
  readonly scales: Float64Array;
}

/** A vector that has shrunk to this share was in the space already. */
const DEPENDENT = 1e-11;

/** One that shrinks below this share in a pass may still hold round-off, and needs another. */
const SHRUNK = 0.5;

/**
 * A block Krylov space. The images of the first `done` vectors of its basis are known, as blends of that basis. The others
 * are the next block.
 */
export class KrylovSpace {
  private readonly basis: Float64Array[] = [];
  private readonly images: Float64Array[] = [];
  private largest = 0;
  private random = 1;

  constructor(private readonly operator: Operator) {}

  get done(): number {
    return this.images.length;
  }

  /** Whether it holds all that the map can reach. */
  get isWhole(): boolean {
    return this.basis.length === this.done;
  }

  /** Widens the block by up to so many random directions. Each is an image, and so holds nothing that the map ignores. */
  seed(count: number): void {
    const { operator } = this;
    const starts = Array.from({ length: count }, () => {
      const start = operator.scales.map((scale) => {
        this.random = (this.random * 48271) % 2147483647;
        return scale * (this.random / 2 ** 30 - 1);
      });
      const { before, after } = this.orthogonalise(start, 0);
      return after > 1e-7 * before ? [rescale(start, 1 / after)] : [];
    }).flat();
    for (const image of starts.length > 0 ? operator.apply(starts) : []) this.append(image, 0);
  }

  /** Maps the next block. Throws an EigenError if that would make the space larger than `most`. */
  grow(most: number): void {
    const { basis, images } = this;
    if (basis.length > most) throw new EigenError(`the eigenvalues have not converged on ${most} vectors`);
    const block = basis.slice(this.done);
    for (const image of this.operator.apply(block)) images.push(this.append(image, 3 * block.length));
    const lost = block.length - (basis.length - this.done);
    if (lost > 0) this.seed(lost);
  }

  /** The map, as the first `done` vectors see it. */
  projected(): Matrix {
    return new Matrix(this.images.map((_, i) => this.images.map((image) => image[i] ?? 0)));
  }

  /** The norm of what the image of a blend of those has outside them. */
  leakOf(weights: ArrayLike<number>): number {
    const leaks = this.basis
      .slice(this.done)
      .map((_, k) => this.images.reduce((sum, image, j) => sum + (image[this.done + k] ?? 0) * weights[j], 0));
    return Math.hypot(...leaks);
  }

  blend(weights: ArrayLike<number>): Float64Array {
    return addBlend(new Float64Array(this.operator.scales.length), this.basis, Float64Array.from(weights));
  }

  /** Takes what is new in a vector into the basis. Returns the vector as a blend of that. */
  private append(vector: Float64Array, recent: number): Float64Array {
    const { weights, before, after } = this.orthogonalise(vector, recent);
    this.largest = Math.max(this.largest, before);
    if (!(after > DEPENDENT * before && after > 1e-15 * this.largest)) return weights;
    this.basis.push(rescale(vector, 1 / after));
    return Float64Array.of(...weights, after);
  }

  /** Gram and Schmidt, in place: first against the most `recent` vectors, which hold most of an image, and then against all. */
  private orthogonalise(vector: Float64Array, recent: number) {
    const { basis, operator } = this;
    const weights = new Float64Array(basis.length);
    let weighed = operator.weigh(vector);
    const norm = () => Math.sqrt(Math.max(0, inner(vector, weighed)));
    const before = norm();
    let after = before;
    for (let pass = recent > 0 ? 0 : 1; pass < 5; pass++) {
      const first = pass === 0 ? Math.max(0, basis.length - recent) : 0;
      const [some, earlier] = [basis.slice(first), after];
      const shares = innersWith(some, weighed);
      for (const [k, share] of shares.entries()) weights[first + k] += share;
      weighed = operator.weigh(addBlend(vector, some, rescale(shares, -1)));
      after = norm();
      if (pass > 0 && after >= SHRUNK * earlier) break;
    }
    return { weights, before, after };
  }
}

/** Grows a space until `judge` has a verdict. That is asked less often as it gets dearer. */
export function growUntil<T>(space: KrylovSpace, least: number, judge: () => T | undefined): T {
  for (let next = least; ; next = space.done < 100 ? 0 : 1.15 * space.done) {
    if (!space.isWhole) space.grow(20 * least + 600);
    while (space.done < next && !space.isWhole) space.grow(20 * least + 600);
    const verdict = judge();
    if (verdict !== undefined) return verdict;
    if (space.isWhole) throw new EigenError("the count of the eigenvalues does not agree with those that were found");
  }
}
