import type { SparseMatrix, SparsePattern } from "@fe/linalg";
import type { TangentSink } from "../term.ts";
import { entriesOn, patternOf, unionOf } from "./pattern.ts";
import { Scatter } from "./scatter.ts";

/** The sum of the blocks that `fill` adds. It is quickest if they lie within the pattern, which otherwise grows. */
export function assembleMatrix(pattern: SparsePattern, fill: (sink: TangentSink) => void): SparseMatrix {
  const { rows: size, symmetric } = pattern;
  const matrix = entriesOn(pattern);
  const scatter = new Scatter(matrix);
  fill(scatter);
  if (scatter.misfits.length === 0) return matrix;
  return scatter.complete(entriesOn(unionOf(matrix, patternOf(size, scatter.misfits, symmetric)), matrix));
}

/** Passes on a multiple of each block or, to `symmetrise`, of its symmetric part. */
export function scaledSink(sink: TangentSink, factor: number, symmetrise = false): TangentSink {
  if (factor === 1 && !symmetrise) return sink;
  let scaled = new Float64Array();
  return {
    only: sink.only,
    add(unknowns, block) {
      const size = unknowns.length;
      if (scaled.length !== size * size) scaled = new Float64Array(size * size);
      for (let k = 0; k < scaled.length; k++) scaled[k] = factor * block[k];
      for (let i = 0; symmetrise && i < size; i++)
        for (let j = 0; j < i; j++)
          scaled[i * size + j] = scaled[j * size + i] = (scaled[i * size + j] + scaled[j * size + i]) / 2;
      sink.add(unknowns, scaled);
    },
  };
}
