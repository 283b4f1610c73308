import { Matrix } from "ml-matrix";
import { EigenError } from "./pencil.ts";
import { addBlend, inner, innersWith, rescale } from "./vectors.ts";

/** A linear map, and the scalar product in which its Krylov space is kept orthonormal. That may ignore what the map ignores. */
export interface Operator {
  /** `weighed` holds `weigh` of each vector. */
  apply(vectors: readonly Float64Array[], weighed: readonly Float64Array[]): Float64Array[];
  /** The matrix of the product, times a vector. */
  readonly weigh: (vector: Float64Array) => Float64Array;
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
  private readonly weighed: Float64Array[] = [];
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
      const { before, after, weighed } = this.orthogonalise(start, 0);
      return after > 1e-7 * before ? [[start, weighed].map((vector) => rescale(vector, 1 / after))] : [];
    }).flat();
    if (starts.length === 0) return;
    const [vectors, weighed] = [0, 1].map((k) => starts.map((pair) => pair[k]));
    for (const image of operator.apply(vectors, weighed)) this.append(image, 0);
  }

  /** Maps the next block. Throws an EigenError if that would make the space larger than `most`. */
  grow(most: number): void {
    const { basis, images } = this;
    if (basis.length > most) throw new EigenError(`the eigenvalues have not converged on ${most} vectors`);
    const block = basis.slice(this.done);
    for (const image of this.operator.apply(block, this.weighed.slice(this.done)))
      images.push(this.append(image, 3 * block.length));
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

  /** The images of some blends of those. Unlike a blend, an image holds nothing that the map ignores. */
  imagesOf(blends: readonly ArrayLike<number>[]): Float64Array[] {
    const { operator, basis } = this;
    const vectors = blends.map((weights) =>
      addBlend(new Float64Array(operator.scales.length), basis, Float64Array.from(weights)),
    );
    return vectors.length > 0 ? operator.apply(vectors, vectors.map(operator.weigh)) : [];
  }

  /** Takes what is new in a vector into the basis. Returns the vector as a blend of that. */
  private append(vector: Float64Array, recent: number): Float64Array {
    const { weights, before, after, weighed } = this.orthogonalise(vector, recent);
    this.largest = Math.max(this.largest, before);
    if (!(after > DEPENDENT * before && after > 1e-15 * this.largest)) return weights;
    this.basis.push(rescale(vector, 1 / after));
    this.weighed.push(rescale(weighed, 1 / after));
    return Float64Array.of(...weights, after);
  }

  /** Gram and Schmidt, in place: first against the most `recent` vectors, which hold most of an image, and then against all. */
  private orthogonalise(vector: Float64Array, recent: number) {
    const { basis, operator } = this;
    const weights = new Float64Array(basis.length);
    const takeOut = (first: number) => {
      const shares = innersWith(this.weighed.slice(first), vector);
      for (const [k, share] of shares.entries()) weights[first + k] += share;
      addBlend(vector, basis.slice(first), rescale(shares, -1));
      return inner(shares, shares);
    };
    takeOut(Math.max(0, basis.length - recent));
    for (let pass = 1; ; pass++) {
      const removed = takeOut(0);
      const weighed = operator.weigh(vector);
      const left = Math.max(0, inner(vector, weighed));
      if (pass === 4 || left >= SHRUNK ** 2 * (left + removed))
        return { weights, weighed, before: Math.sqrt(left + inner(weights, weights)), after: Math.sqrt(left) };
    }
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
