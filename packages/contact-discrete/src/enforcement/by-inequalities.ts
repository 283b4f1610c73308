import { Dual, type NodePairing } from "@fe/contact";
import { fromTriplets, type SparseMatrix } from "@fe/linalg";
import { type Context, displacement, type Inequalities, type InequalityAlgorithm } from "@fe/model";
import type { Enforcement } from "./enforcement.ts";

export type Row = readonly (readonly [unknown: number, value: number])[];

export function matrixOfRows(rows: readonly Row[], columns: number): SparseMatrix {
  const entries = rows.flat();
  return fromTriplets({
    rows: rows.length,
    columns,
    rowIndices: rows.flatMap((row, index) => row.map(() => index)),
    columnIndices: entries.map(([unknown]) => unknown),
    values: entries.map(([, value]) => value),
  });
}

/** One inequality for each pair, which an algorithm enforces by correcting each Newton step. */
export function byInequalities(
  { unknowns, dimension }: Context,
  pairing: NodePairing,
  stiffnessAt: (s: number) => number,
  algorithm: InequalityAlgorithm,
): Enforcement {
  const table = unknowns.table(displacement);
  let rowOfSlot = new Int32Array(pairing.matches.length * dimension).fill(-1);
  let inequalities: Inequalities[] = [];
  let forces = new Float64Array();
  let committed = { forces, rowOfSlot };
  const force = (s: number, slot: number) => forces[rowOfSlot[s * dimension + slot]] ?? 0;

  return {
    byMultipliers: false,
    resistance: (s) => ({ augmentation: stiffnessAt(s), compliance: 0 }),
    force,
    unknowns: () => [],
    enforce: (_, s, slot) => new Dual(force(s, slot)),
    inequalities: () => inequalities,
    commit() {
      committed = { forces, rowOfSlot };
    },
    rollback() {
      ({ forces, rowOfSlot } = committed);
    },
    save: () => committed,
    restore(saved: typeof committed) {
      committed = saved;
      ({ forces, rowOfSlot } = saved);
    },
    linearise({ isBilateral, frictionEffect }) {
      const pairs = pairing.matches.flatMap((match, s) => match.pairs.map((pair) => ({ s, pair })));
      rowOfSlot = rowOfSlot.map(() => -1);
      for (const [row, { s, pair }] of pairs.entries()) rowOfSlot[s * dimension + pair.slot] = row;
      const rows = pairs.map(({ pair: { nodes, weights, normal } }) =>
        nodes.flatMap((node, a) =>
          normal.slice(0, dimension).map((n, i) => [table[3 * node + i], weights[a] * n] as const),
        ),
      );
      const effects = frictionEffect && rows.map((row, k) => [...row, ...frictionEffect(pairs[k].s)]);
      forces = Float64Array.from(pairs, ({ pair }) => pair.force);
      inequalities = [
        {
          rows: matrixOfRows(rows, unknowns.count),
          effects: effects && matrixOfRows(effects, unknowns.count),
          gaps: Float64Array.from(pairs, ({ pair }) => pair.gap),
          forces,
          bilateral: Uint8Array.from(pairs, ({ s, pair }) => Number(isBilateral(s, pair))),
          resolution: pairing.resolution,
          algorithm,
        },
      ];
    },
  };
}
