import { fromTriplets, type SparseMatrix } from "@fe/linalg";
import type { Closure } from "@fe/model";
import type { System } from "@fe/model/internal";

/** Exact contact becomes a spring that is this many times as firm as what lies around it. */
const FIRM = 1e6;

/** A closure as a spring on the free unknowns. */
export interface Spring {
  readonly closure: Closure;
  readonly row: ReadonlyMap<number, number>;
  readonly stiffness: number;
}

/** What the terms hold in the state just committed. `diagonal` is that of the matrix which the springs are to join. */
export function springsOf({ terms, reduction }: System, diagonal: Float64Array): Spring[] {
  return terms
    .flatMap((term) => term.closures?.() ?? [])
    .flatMap((closure) => {
      const row = reduction.reduce(closure.unknowns, closure.coefficients);
      const around = [...row].reduce((sum, [i, share]) => (diagonal[i] > 0 ? sum + share ** 2 / diagonal[i] : sum), 0);
      return around > 0 ? [{ closure, row, stiffness: 1 / Math.max(closure.compliance, around / FIRM) }] : [];
    });
}

export function matrixOfSprings(springs: readonly Spring[], size: number): SparseMatrix {
  const triplets = { rowIndices: [] as number[], columnIndices: [] as number[], values: [] as number[] };
  for (const { row, stiffness } of springs) {
    for (const [i, a] of row) {
      for (const [j, b] of row) {
        if (j < i) continue;
        triplets.rowIndices.push(i);
        triplets.columnIndices.push(j);
        triplets.values.push(stiffness * a * b);
      }
    }
  }
  return fromTriplets({ rows: size, columns: size, symmetric: true, ...triplets });
}
