import type { TangentSink } from "@fe/model";

/**
 * The matrices of some linear cells. A transient multiplies by them twice in each step, which is far cheaper than
 * integrating.
 */
export class KeptMatrices {
  private readonly all: Float64Array;

  /** `fill` adds one block for each cell, in order. `unknowns` are those of each cell, `size` at a time. */
  constructor(
    private readonly cells: { readonly unknowns: Int32Array; readonly size: number },
    fill: (sink: TangentSink) => void,
  ) {
    this.all = new Float64Array(cells.unknowns.length * cells.size);
    let at = 0;
    fill({
      add: (_, block) => {
        this.all.set(block, at);
        at += block.length;
      },
    });
  }

  /** Adds each matrix times the values, less some others or else less the cell's first. */
  add(values: Float64Array, less: Float64Array | undefined, sums: Float64Array, tangent?: TangentSink): void {
    const [{ all }, { unknowns, size }] = [this, this.cells];
    const own = new Float64Array(size);
    for (let start = 0, at = 0; start < unknowns.length; start += size) {
      for (let b = 0; b < size; b++)
        own[b] = values[unknowns[start + b]] - (less ? less[unknowns[start + b]] : values[unknowns[start]]);
      tangent?.add(unknowns.subarray(start, start + size), all.subarray(at, at + size * size));
      for (let a = 0; a < size; a++) {
        let sum = 0;
        for (let b = 0; b < size; b++) sum += all[at++] * own[b];
        sums[unknowns[start + a]] += sum;
      }
    }
  }
}
