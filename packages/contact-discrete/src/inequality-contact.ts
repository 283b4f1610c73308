import type { NodePairing, Pair } from "@fe/contact";
import { fromTriplets, multiplyTransposed } from "@fe/linalg";
import {
  addScaled,
  type Context,
  displacement,
  type Inequalities,
  type InequalityAlgorithm,
  type Term,
} from "@fe/model";

/** Contact as one inequality for each pair, which an algorithm enforces by correcting each Newton step. */
export function inequalityContact({ unknowns }: Context, pairing: NodePairing, algorithm: InequalityAlgorithm): Term {
  const table = unknowns.table(displacement);
  let pairs: readonly Pair[] = [];
  let inequalities: Inequalities;

  function linearise(): void {
    pairs = pairing.matches.flatMap((match) => match.pairs);
    const triplets = { rowIndices: [] as number[], columnIndices: [] as number[], values: [] as number[] };
    pairs.forEach(({ nodes, weights, normal }, row) => {
      nodes.forEach((node, a) => {
        for (let i = 0; i < 3; i++) {
          if (table[3 * node + i] < 0) continue;
          triplets.rowIndices.push(row);
          triplets.columnIndices.push(table[3 * node + i]);
          triplets.values.push(weights[a] * normal[i]);
        }
      });
    });
    inequalities = {
      rows: fromTriplets({ rows: pairs.length, columns: unknowns.count, ...triplets }),
      gaps: Float64Array.from(pairs, ({ gap }) => gap),
      forces: Float64Array.from(pairs, ({ force }) => force),
      resolution: new Float64Array(pairs.length).fill(pairing.configuration.resolution),
      algorithm,
    };
  }

  function takeForces(): void {
    for (const [row, pair] of pairs.entries()) pair.force = inequalities.forces[row];
  }

  linearise();
  return {
    update({ values }) {
      takeForces();
      pairing.update(values);
      linearise();
      return true;
    },
    inequalities: () => [inequalities],
    assemble(_, residual) {
      addScaled(residual, -1, multiplyTransposed(inequalities.rows, inequalities.forces));
    },
    commit() {
      takeForces();
      pairing.commit();
    },
    rollback() {
      pairing.rollback();
      linearise();
    },
  };
}
