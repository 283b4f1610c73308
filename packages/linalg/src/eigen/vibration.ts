import { diagonalOf } from "../matrix/combine.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import { guessEigenvalue, sumsOf } from "./guess.ts";
import { BLOCK, Lanczos } from "./lanczos.ts";
import { EigenError, type EigenOptions, type Eigenpair, onPencil, type Pencil, requireCount } from "./pencil.ts";

/**
 * The lowest `count` eigenvalues, the `count` nearest to a value, or all of a band. One that starts at or below 0 has
 * all below.
 */
export type Spectrum =
  { readonly count: number; readonly near?: number } | { readonly band: readonly [number, number] };

/**
 * As shares of a typical ratio of stiffness to mass: the round-off of an eigenvalue, and the first shift below a free
 * body's.
 */
const [NOISE, BELOW] = [1e-14, 1e-12];

/** If the inverted eigenvalues spread wider than this, the largest drown the others in round-off. */
const SPREAD = 1e7;

/** A factorisation that costs so many solves is worth a guess at the spectrum, of so many steps for each of those. */
const [DEAR, STEPS_PER_SOLVE] = [12, 3];

/**
 * Solves K x = λ M x, by shift-invert block Lanczos. M is positive, and may be singular. K may be singular, or
 * indefinite as multipliers make it. Returns the pairs by rising value, with xᵀ M x = 1: fewer than asked if there are
 * no more.
 */
export function vibrationPairs(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  wanted: Spectrum,
  options: EigenOptions = {},
): Eigenpair[] {
  if ("count" in wanted) requireCount(wanted.count);
  else if (!(wanted.band[0] < wanted.band[1] && wanted.band[1] < Infinity))
    throw new RangeError(`There is no band from ${wanted.band[0]} to ${wanted.band[1]}.`);
  return onPencil([stiffness, mass], options, (pencil) => {
    const search = new Search(pencil, stiffness, mass);
    if ("band" in wanted) return search.within(...wanted.band);
    return wanted.near === undefined ? search.lowest(wanted.count) : search.near(wanted.near, wanted.count);
  }).sort((a, b) => a.value - b.value);
}

/** Whether all unknowns can move by one at no cost. Six rigid motions are more than a block finds soon, far from its shift. */
function isFree(stiffness: SparseMatrix): boolean {
  const { whole, trace } = sumsOf(stiffness);
  return whole < 1e-10 * trace;
}

/** The median over the unknowns that have both. */
function typicalRatio(stiffness: SparseMatrix, mass: SparseMatrix): number {
  const masses = diagonalOf(mass);
  const ratios = diagonalOf(stiffness)
    .map((entry, i) => entry / masses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  return ratios.sort()[ratios.length >> 1] ?? 1;
}

/** Chooses shifts. By Sylvester's law, K − σ M gains one negative eigenvalue as σ passes each λ. */
class Search {
  /** A shift below all eigenvalues, and the negative ones that multipliers give the matrix there. */
  private floor?: { readonly shift: number; readonly negatives: number };
  private readonly scale: number;

  constructor(
    private readonly pencil: Pencil,
    private readonly stiffness: SparseMatrix,
    private readonly mass: SparseMatrix,
  ) {
    this.scale = typicalRatio(stiffness, mass);
  }

  lowest(count: number): Eigenpair[] {
    return (this.floor ? undefined : this.fromAbove(count)) ?? this.fromBelow(count);
  }

  /**
   * About a shift just above them, the lowest converge as fast as about one below, and its factors count them too. That
   * spares the second factorisation. A shift that has come out too low still spares some solves.
   */
  private fromAbove(count: number): Eigenpair[] | undefined {
    const { pencil, stiffness, mass } = this;
    if (pencil.price < DEAR || isFree(stiffness)) return undefined;
    const aim = count + 1 + Math.sqrt(count);
    const shift = guessEigenvalue(stiffness, mass, aim, STEPS_PER_SOLVE * pencil.price, pencil.workspace);
    if (shift === undefined || pencil.factor(-shift).nullPivots.length > 0) return undefined;
    const below = this.below(shift);
    if (below > 2 * count + 20) return undefined;
    const lanczos = this.about(shift, (radius) => this.below(shift + radius));
    // An eigenvalue that happens to lie at the shift would drown the others.
    return Math.abs(lanczos.glance(1)[0]) > 1e-5 * shift ? lanczos.lowest(count, below) : undefined;
  }

  private fromBelow(count: number): Eigenpair[] {
    const { shift, negatives } = this.findFloor();
    const about = (at: number, block?: number) =>
      this.about(at, (radius) => this.below(at + radius) - negatives, block);
    let [at, lanczos] = [shift, about(shift)];
    // Round-off may have left a free body's pivots standing.
    if (shift === 0 && Math.abs(lanczos.glance(1)[0]) < NOISE * this.scale) {
      at = this.regular(-BELOW * this.scale);
      lanczos = about(at);
    }
    const offsets = lanczos.glance(count + 2 * BLOCK).map(Math.abs);
    const farthest = offsets[Math.min(count, offsets.length - 1)];
    if (farthest > SPREAD * offsets[0]) lanczos = about(at - 1e-4 * farthest, 2 * BLOCK);
    return lanczos.nearest(count);
  }

  near(value: number, count: number): Eigenpair[] {
    if (value <= 0) return this.lowest(count);
    // On an eigenvalue the matrix is singular.
    const shift = this.regular(value * (1 + 1e-6));
    return this.about(shift, (radius) => this.below(shift + radius) - this.below(shift - radius)).nearest(count);
  }

  within(low: number, high: number): Eigenpair[] {
    const { negatives } = this.findFloor();
    const [before, upTo] = [low > 0 ? this.below(low) : negatives, this.below(Math.max(high, BELOW * this.scale))];
    if (upTo <= before) return [];
    // Seen from the middle of a wide band, its lowest eigenvalues would be hard to tell apart.
    if (high < 2 * low) return this.near((low + high) / 2, upTo - before);
    return this.lowest(upTo - negatives).slice(before - negatives);
  }

  private about(shift: number, countWithin: (radius: number) => number, block?: number): Lanczos {
    const { pencil, mass } = this;
    return new Lanczos({ pencil, shift, second: mass, metric: mass, noise: NOISE * this.scale, countWithin }, block);
  }

  private below(shift: number): number {
    return this.pencil.negatives(-shift);
  }

  /** A shift, or the first from it on at which the matrix is regular. */
  private regular(start: number): number {
    for (let shift = start, tries = 0; ; tries++, shift *= start < 0 ? 1e3 : 1 + 1e-5) {
      const [unknown] = this.pencil.factor(-shift).nullPivots;
      if (unknown === undefined) return shift;
      if (tries === 3) throw new EigenError(`unknown ${unknown} has neither stiffness nor mass`, unknown);
    }
  }

  private findFloor(): { readonly shift: number; readonly negatives: number } {
    if (this.floor) return this.floor;
    const isRegular = this.pencil.factor(0).nullPivots.length === 0;
    let shift = isRegular && this.below(0) === 0 ? 0 : this.regular(-BELOW * this.scale);
    const here = this.below(shift);
    const negatives = here === 0 ? 0 : this.below(-10 * this.scale);
    while (here > negatives && this.below(shift) > negatives) shift *= 10;
    this.floor = { shift, negatives };
    return this.floor;
  }
}
