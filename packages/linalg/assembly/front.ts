import { Columns, Doubles, Integers } from "../../../kernels/span";

/** How many random rows border each front, to measure its round-off: see `factor/round-off.ts`. */
export const PROBES = 4;

/** One row of the block-diagonal D, whose blocks are 1 × 1 or symmetric 2 × 2, and of its inverse. */
@unmanaged
export class Pivot {
  diagonal: f64;
  coupling: f64;
  inverseDiagonal: f64;
  inverseCoupling: f64;
  /** The other row of a 2 × 2 block, or this row itself. */
  partner: i32;

  /** A null pivot is 0 in D and in its "inverse", which holds its unknown at zero. */
  get isNull(): bool {
    return this.diagonal === 0 && this.coupling === 0;
  }
}

export const PIVOT_BYTES = 40;

/**
 * A dense frontal matrix, factored as far as it can be into L D U with unit triangles. Its rows are, in this order:
 * those that its children could not eliminate, its own, its border, the probes, and padding to a whole tile.
 *
 * Both triangles are stored by columns, the upper one transposed, so that one code serves both; in a symmetric front
 * they are the same. Column j holds the rows from the start of j's tile down. The diagonal belongs to `lower`.
 */
@unmanaged
export class Front {
  /** The front's own unknowns are `owned` consecutive ones from `firstOwned`, in elimination order. */
  firstOwned: i32;
  owned: i32;
  borderSize: i32;
  border: Integers;
  /** Where each border row lies in the parent, before rows are delayed. */
  borderInParent: Integers;
  /** A link to no front is address 0: see `exists`. */
  parent: Front;
  firstChild: Front;
  nextSibling: Front;
  unfinishedChildren: i32;

  /** The number of rows without probes and padding, and with them. */
  order: i32;
  height: i32;
  /** The leading rows that no later front adds to, so that they can be pivots. */
  summed: i32;
  eliminated: i32;
  /** The equation of each row, and the unknown of each column. */
  rows: Integers;
  columns: Integers;
  lower: Columns;
  upper: Columns;
  pivots: usize;
  /** The borrowed block that holds `targets` and the columns past `summed`, until the parent has added them. */
  contribution: usize;
  contributionBytes: usize;
  /** Where each row that was not eliminated lies in the parent. */
  targets: Integers;

  /** Scratch space while the front is factored: two lines of the matrix, and the packed operand of an update. */
  line: Doubles;
  secondLine: Doubles;
  packed: Doubles;
  /** The pivots from this one on have not yet been applied to the other summed rows and columns. */
  firstPending: i32;

  @inline
  get symmetric(): bool {
    return this.lower === this.upper;
  }

  @inline
  pivot(index: i32): Pivot {
    return changetype<Pivot>(this.pivots + index * PIVOT_BYTES);
  }

  @inline
  entry(row: i32, column: i32): usize {
    return row >= column ? this.lower[column].at(row) : this.upper[row].at(column);
  }
}

/** Stands in for `| null`, which the compiler cannot narrow in the head of a `for` loop. */
export function exists(front: Front): bool {
  return changetype<usize>(front) !== 0;
}
