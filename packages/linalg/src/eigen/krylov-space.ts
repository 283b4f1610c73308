import { Matrix } from "ml-matrix";
import { diagonalOf } from "../matrix/combine.ts";
import type { Workspace } from "../runtime/workspace.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import { EigenError } from "./pencil.ts";
import { type Vector, Vectors } from "./vectors.ts";

/**
 * A linear map, and the scalar product in which its Krylov space is kept orthonormal. That may ignore what the map
 * ignores.
 */
export interface Operator {
  /** The symmetric matrix of the product. */
  readonly metric: SparseMatrix;
  /** `weighed` holds the metric times each vector. */
  apply(vectors: readonly Float64Array[], weighed: readonly Float64Array[]): Float64Array[];
}

/** A vector that has shrunk to this share was in the space already. */
const DEPENDENT = 1e-11;

/** One that shrinks below this share in a pass may still hold round-off, and needs another. */
const SHRUNK = 0.5;

/** The same against the few vectors of its own block, whose round-off the next pass over all does not let grow. */
const SHRUNK_IN_BLOCK = 1e-2;

/** It is not weighed again after a pass that could change its image by no more than this share. */
const UNCHANGED = 1e-9;

/** The last blocks of the basis hold most of an image. */
const RECENT_BLOCKS = 2;

/** A vector on its way into the basis: what has been taken out of it, and the square of what the last pass took. */
interface Candidate {
  readonly vector: Vector;
  /** The metric times it. */
  readonly weighed: Vector;
  readonly weights: number[];
  removed: number;
}

/**
 * A block Krylov space. The images of the first `done` vectors of its basis are known, both as they are and as blends
 * of that basis. The others are the next block.
 */
export class KrylovSpace {
  private readonly vectors: Vectors;
  private readonly basis: Vector[] = [];
  /** The metric times each of the last vectors of the basis: at least those of the next block. */
  private readonly recent: Vector[] = [];
  private readonly images: Vector[] = [];
  private readonly blends: Float64Array[] = [];
  private largest = 0;
  private random = 1;

  constructor(
    private readonly operator: Operator,
    workspace: Workspace,
  ) {
    this.vectors = new Vectors(workspace, operator.metric);
  }

  get done(): number {
    return this.blends.length;
  }

  /** Whether it holds all that the map can reach. */
  get isWhole(): boolean {
    return this.basis.length === this.done;
  }

  /**
   * Widens the block by up to so many random directions. Each is an image, and so holds nothing that the map ignores.
   */
  seed(count: number): void {
    const { vectors } = this;
    const diagonal = diagonalOf(this.operator.metric);
    const draw = (entry: number) => {
      this.random = (this.random * 48271) % 2147483647;
      return entry > 0 ? (this.random / 2 ** 30 - 1) / Math.sqrt(entry) : 0;
    };
    const drawn = Array.from({ length: count }, () => vectors.create(diagonal.map(draw)));
    const candidates = this.sweep(drawn);
    const starts: Candidate[] = [];
    for (const start of candidates) {
      const { before, after } = this.finish(start, []);
      if (!(after > 1e-7 * before)) continue;
      this.rescale(start, 1 / after);
      starts.push(start);
    }
    const [block, weighed] = [starts.map(({ vector }) => vector), starts.map(({ weighed }) => weighed)];
    if (starts.length > 0) this.append(this.sweep(this.map(block, weighed)));
    vectors.free(candidates.flatMap(({ vector, weighed }) => [vector, weighed]));
  }

  /** Maps the next block. Throws an EigenError if that would make the space larger than `most`. */
  grow(most: number): void {
    const { basis, vectors } = this;
    if (basis.length > most) throw new EigenError(`the eigenvalues have not converged on ${most} vectors`);
    const width = basis.length - this.done;
    vectors.free(this.recent.splice(0, Math.max(0, this.recent.length - RECENT_BLOCKS * width)));
    const mapped = this.map(basis.slice(this.done), this.recent.slice(-width));
    this.images.push(...mapped.map((image) => vectors.copy(image)));
    this.blends.push(...this.append(this.sweep(mapped, true)));
    const lost = mapped.length - (basis.length - this.done);
    if (lost > 0) this.seed(lost);
  }

  /** The map, as the first `done` vectors see it. */
  projected(): Matrix {
    return new Matrix(this.blends.map((_, i) => this.blends.map((blend) => blend[i] ?? 0)));
  }

  /** The norm of what the image of a blend of those has outside them. */
  leakOf(weights: ArrayLike<number>): number {
    const leaks = this.basis
      .slice(this.done)
      .map((_, k) => this.blends.reduce((sum, blend, j) => sum + (blend[this.done + k] ?? 0) * weights[j], 0));
    return Math.hypot(...leaks);
  }

  /**
   * The images of some blends of those, with their norms. Unlike a blend, an image holds nothing that the map ignores.
   */
  imagesOf(blends: readonly (readonly number[])[]): { entries: Float64Array; norm: number }[] {
    const { vectors } = this;
    const sums = blends.map(() => vectors.create());
    const negated = blends.map((weights) => weights.map((weight) => -weight));
    vectors.subtractBlends(this.images, sums, negated);
    const weighed = vectors.weigh(sums);
    const images = sums.map((sum, k) => {
      const [[square]] = vectors.products([sum], [weighed[k]]);
      return { entries: vectors.entriesOf(sum).slice(), norm: Math.sqrt(square) };
    });
    vectors.free([...sums, ...weighed]);
    return images;
  }

  private map(block: readonly Vector[], weighed: readonly Vector[]): Vector[] {
    const { vectors } = this;
    const entriesOf = (vector: Vector) => vectors.entriesOf(vector);
    return this.operator.apply(block.map(entriesOf), weighed.map(entriesOf)).map((image) => vectors.create(image));
  }

  /** Takes what is new in some vectors into the basis. Returns each as a blend of that. */
  private append(candidates: readonly Candidate[]): Float64Array[] {
    const joined: Vector[] = [];
    return candidates.map((candidate) => {
      const { vector, weighed, weights } = candidate;
      const { before, after } = this.finish(candidate, joined);
      this.largest = Math.max(this.largest, before);
      if (!(after > DEPENDENT * before && after > 1e-15 * this.largest)) {
        this.vectors.free([vector, weighed]);
        return Float64Array.from(weights);
      }
      this.rescale(candidate, 1 / after);
      this.basis.push(vector);
      this.recent.push(weighed);
      joined.push(weighed);
      return Float64Array.of(...weights, after);
    });
  }

  private rescale(candidate: Candidate, factor: number): void {
    for (const vector of [candidate.vector, candidate.weighed]) this.vectors.rescale(vector, factor);
  }

  /**
   * Gram and Schmidt, in place. An image goes first against the recent vectors, and then like any other against all.
   */
  private sweep(block: readonly Vector[], areImages = false): Candidate[] {
    const { basis, vectors, recent } = this;
    const weighed = block.map(() => vectors.blank());
    const candidates = block.map((vector, c) => ({
      vector,
      weighed: weighed[c],
      weights: basis.map(() => 0),
      removed: 0,
    }));
    if (areImages) this.subtract(candidates, vectors.products(recent, block), basis.length - recent.length);
    vectors.weigh(block, weighed);
    if (basis.length === 0) return candidates;
    this.takeOut(candidates, 0);
    const hasChanged = ({ vector, weighed, removed }: Candidate) =>
      Math.sqrt(removed) * this.largest > UNCHANGED * vectors.products([vector], [weighed])[0][0];
    if (!areImages || candidates.some(hasChanged)) vectors.weigh(block, weighed);
    return candidates;
  }

  /**
   * Goes on against the vectors that have `joined` since the sweep, given weighed, and again against all if much has
   * cancelled.
   */
  private finish(candidate: Candidate, joined: readonly Vector[]) {
    const { vectors } = this;
    const { vector, weighed, weights, removed } = candidate;
    vectors.subtractBlends(joined, [weighed], this.takeOut([candidate], weights.length));
    let enough = SHRUNK ** 2 * removed + SHRUNK_IN_BLOCK ** 2 * candidate.removed;
    for (let pass = 1; ; pass++) {
      const left = Math.max(0, vectors.products([vector], [weighed])[0][0]);
      const after = Math.sqrt(left);
      if (pass === 4 || (1 - SHRUNK ** 2) * left >= enough) return { before: Math.hypot(after, ...weights), after };
      if (pass === 1) vectors.weigh([vector], [weighed]);
      this.takeOut([candidate], 0);
      vectors.weigh([vector], [weighed]);
      enough = SHRUNK ** 2 * candidate.removed;
    }
  }

  /** One pass against the basis, from its vector `first` on. Returns the shares that it has taken out. */
  private takeOut(candidates: readonly Candidate[], first: number): Float64Array[] {
    const weighed = candidates.map(({ weighed }) => weighed);
    return this.subtract(candidates, this.vectors.products(this.basis.slice(first), weighed), first);
  }

  private subtract(candidates: readonly Candidate[], shares: Float64Array[], first: number): Float64Array[] {
    for (const [c, candidate] of candidates.entries()) {
      const { weights } = candidate;
      for (const [k, share] of shares[c].entries()) weights[first + k] = (weights[first + k] ?? 0) + share;
      candidate.removed = shares[c].reduce((sum, share) => sum + share * share, 0);
    }
    this.vectors.subtractBlends(
      this.basis.slice(first),
      candidates.map(({ vector }) => vector),
      shares,
    );
    return shares;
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
