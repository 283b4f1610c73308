import { groupByKey } from "../matrix/offsets.ts";
import type { Workspace } from "../runtime/workspace.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { Rows } from "./rows.ts";
import { Unsuited } from "./unsuited.ts";

/**
 * The preconditioner puts a spring in place of each multiplier, of this many times the stiffness of the points at it.
 */
const FIRMNESS = 1;

/** One of B, Cᵀ and D, without its zeros. */
class Border extends Rows {
  private readonly starts: Int32Array;
  private readonly places: Int32Array;
  private readonly sources: Int32Array;

  /** `entries` has the multiplier, the column and the index in the matrix of each. */
  constructor(workspace: Workspace, count: number, entries: readonly number[]) {
    super(workspace, count, entries.length / 3);
    const { offsets, items } = groupByKey(
      entries.filter((_, n) => n % 3 === 0),
      count,
    );
    this.starts = offsets;
    [this.places, this.sources] = [1, 2].map((field) => items.map((item) => entries[3 * item + field]));
  }

  fill(entries: Float64Array): void {
    const { offsets, columns, values, starts, places, sources } = this;
    offsets[0] = 0;
    for (let m = 0, at = 0; m < this.count; offsets[++m] = at) {
      for (let k = starts[m]; k < starts[m + 1]; k++) {
        if (entries[sources[k]] === 0) continue;
        columns[at] = places[k];
        values[at++] = entries[sources[k]];
      }
    }
  }
}

/**
 * The parts of a matrix [K C; B D] that have multipliers, each with a row for every one, and a diagonal S to stand for
 * D.
 */
export class Borders {
  readonly rows: Border;
  readonly columns: Border;
  readonly corner: Border;
  /** The address of S. */
  readonly softness: number;
  private readonly dense: Float64Array;

  /**
   * Each unknown has a place: first come the `motions`, and then so many multipliers. `border` is the point graph's.
   */
  constructor(
    private readonly workspace: Workspace,
    { columnIndices, symmetric }: SparsePattern,
    border: readonly number[],
    { places, motions, multipliers }: { places: Int32Array; motions: number; multipliers: number },
  ) {
    const [b, c, d]: number[][] = [[], [], []];
    const add = (i: number, j: number, entry: number) => {
      if (i < motions) c.push(j - motions, i, entry);
      else if (j < motions) b.push(i - motions, j, entry);
      else d.push(i - motions, j - motions, entry);
    };
    for (let n = 0; n < border.length; n += 2) {
      const [i, j] = [places[border[n]], places[columnIndices[border[n + 1]]]];
      add(i, j, border[n + 1]);
      if (symmetric && i !== j) add(j, i, border[n + 1]);
    }
    [this.rows, this.columns, this.corner] = [b, c, d].map((entries) => new Border(workspace, multipliers, entries));
    this.softness = workspace.allocate(8 * multipliers);
    this.dense = new Float64Array(multipliers && motions);
  }

  /** Takes up a matrix, and the `diagonal` of its K. Returns how many multipliers act on a motion. Throws Unsuited. */
  fill(entries: Float64Array, diagonal: Float64Array): number {
    const { dense } = this;
    const [b, c, d] = [this.rows, this.columns, this.corner].map((part) => {
      part.fill(entries);
      return { offsets: part.offsets, columns: part.columns, values: part.values };
    });
    const softness = this.workspace.doubles(this.softness, this.rows.count);
    let acting = 0;
    for (let m = 0; m < softness.length; m++) {
      let compliance = 0;
      for (let k = b.offsets[m]; k < b.offsets[m + 1]; k++) dense[b.columns[k]] = b.values[k];
      for (let k = c.offsets[m]; k < c.offsets[m + 1]; k++)
        compliance += (dense[c.columns[k]] * c.values[k]) / diagonal[c.columns[k]];
      for (let k = b.offsets[m]; k < b.offsets[m + 1]; k++) dense[b.columns[k]] = 0;
      softness[m] = -compliance / FIRMNESS;
      for (let k = d.offsets[m]; k < d.offsets[m + 1]; k++) if (d.columns[k] === m) softness[m] += d.values[k];
      if (!softness[m]) throw new Unsuited("a multiplier has no equation");
      if (compliance !== 0) acting++;
    }
    return acting;
  }

  /** Flags the points that a multiplier acts on. */
  flag(points: Uint8Array): void {
    const { offsets, columns, count } = this.columns;
    for (let k = 0; k < offsets[count]; k++) points[(columns[k] / 3) | 0] = 1;
  }
}
