import { Matrix } from "ml-matrix";
import { EigenError } from "./pencil.ts";
import { addBlends, inner, innersWith, rescale } from "./vectors.ts";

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

/** The same against the few vectors of its own block, whose round-off the next pass over all does not let grow. */
const SHRUNK_IN_BLOCK = 1e-2;

/** A vector on its way into the basis: what has been taken out of it, and the square of what the last pass took. */
interface Candidate {
  readonly vector: Float64Array;
  readonly weights: number[];
  removed: number;
}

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
      const { before, after, weighed } = this.finish(this.sweep([start], 0)[0]);
      return after > 1e-7 * before ? [[start, weighed].map((vector) => rescale(vector, 1 / after))] : [];
    }).flat();
    if (starts.length === 0) return;
    const [vectors, weighed] = [0, 1].map((k) => starts.map((pair) => pair[k]));
    for (const image of this.sweep(operator.apply(vectors, weighed), 0)) this.append(image);
  }

  /** Maps the next block. Throws an EigenError if that would make the space larger than `most`. */
  grow(most: number): void {
    const { basis, images } = this;
    if (basis.length > most) throw new EigenError(`the eigenvalues have not converged on ${most} vectors`);
    const block = basis.slice(this.done);
    const mapped = this.operator.apply(block, this.weighed.slice(this.done));
    for (const image of this.sweep(mapped, 3 * block.length)) images.push(this.append(image));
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
    const vectors = blends.map(() => new Float64Array(operator.scales.length));
    addBlends(vectors, basis, blends);
    return vectors.length > 0 ? operator.apply(vectors, vectors.map(operator.weigh)) : [];
  }

  /** Takes what is new in a vector into the basis. Returns the vector as a blend of that. */
  private append(candidate: Candidate): Float64Array {
    const { vector, weights } = candidate;
    const { before, after, weighed } = this.finish(candidate);
    this.largest = Math.max(this.largest, before);
    if (!(after > DEPENDENT * before && after > 1e-15 * this.largest)) return Float64Array.from(weights);
    this.basis.push(rescale(vector, 1 / after));
    this.weighed.push(rescale(weighed, 1 / after));
    return Float64Array.of(...weights, after);
  }

  /** Gram and Schmidt, in place: first against the most `recent` vectors, which hold most of an image, and then against all. */
  private sweep(vectors: readonly Float64Array[], recent: number): Candidate[] {
    const candidates = vectors.map((vector) => ({ vector, weights: this.basis.map(() => 0), removed: 0 }));
    this.takeOut(candidates, Math.max(0, this.basis.length - recent));
    this.takeOut(candidates, 0);
    return candidates;
  }

  /** Goes on against the vectors that have joined since the sweep, and again against all if much has cancelled. */
  private finish(candidate: Candidate) {
    const { vector, weights, removed } = candidate;
    this.takeOut([candidate], weights.length);
    let enough = SHRUNK ** 2 * removed + SHRUNK_IN_BLOCK ** 2 * candidate.removed;
    for (let pass = 1; ; pass++) {
      const weighed = this.operator.weigh(vector);
      const left = Math.max(0, inner(vector, weighed));
      const after = Math.sqrt(left);
      if (pass === 4 || (1 - SHRUNK ** 2) * left >= enough)
        return { weighed, before: Math.hypot(after, ...weights), after };
      this.takeOut([candidate], 0);
      enough = SHRUNK ** 2 * candidate.removed;
    }
  }

  /** One pass against the basis, from its vector `first` on. */
  private takeOut(candidates: readonly Candidate[], first: number): void {
    const vectors = candidates.map(({ vector }) => vector);
    const shares = innersWith(this.weighed.slice(first), vectors);
    for (const [c, candidate] of candidates.entries()) {
      const { weights } = candidate;
      for (const [k, share] of shares[c].entries()) weights[first + k] = (weights[first + k] ?? 0) + share;
      candidate.removed = inner(shares[c], shares[c]);
    }
    addBlends(
      vectors,
      this.basis.slice(first),
      shares.map((own) => rescale(own, -1)),
    );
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
