import { multiply, multiplyTransposed } from "@fe/linalg";
import { nodeLabel, type Selection } from "@fe/mesh";
import { type Inequalities, InputError, requireNodes, type TermDefinition, type Value, valueAt } from "@fe/model";
import {
  addScaled,
  describeSelection,
  largestMagnitude,
  nodePlace,
  requireChoice,
  requirePositive,
} from "@fe/model/internal";
import { activeSet } from "./active-set/active-set.ts";
import { matrixOfRows } from "./enforcement/by-inequalities.ts";

/** The bound Σ coefficient · component ≤ atMost, at each node of `on`. */
export interface LimitOptions {
  readonly on: Selection;
  /** The coefficient of each component, by name: `{ ux: 1, uy: -2 }`. A component that a node lacks is skipped. */
  readonly sum: Readonly<Record<string, Value | undefined>>;
  readonly atMost: Value;
  /** Holds the limit by a spring, whose force is this times the excess of the sum. It is exact by default. */
  readonly stiffness?: number;
}

/** Holds Σ coefficient · component ≤ atMost at each selected node, for the components of any field. */
export function limit({ on, sum, atMost, stiffness }: LimitOptions): TermDefinition {
  return {
    name: "limit",
    declare({ mesh }) {
      requirePositive("stiffness", stiffness);
      const selected = requireNodes(mesh, on);
      const terms = Object.entries(sum).flatMap(([name, value]) => (value === undefined ? [] : { name, value }));

      return ({ unknowns, warn }) => {
        for (const { name } of terms)
          requireChoice(
            "a component",
            name,
            unknowns.fields.flatMap(({ components }) => components),
          );
        const carriedBy = (node: number) =>
          terms
            .map(({ name, value }) => ({ unknown: unknowns.find(node, name), value }))
            .filter(({ unknown }) => unknown >= 0);
        const nodes = Array.from(selected).filter((node) => carriedBy(node).length > 0);
        if (nodes.length === 0)
          throw new InputError(`no node of ${describeSelection(on)} carries a component of the sum`);
        const softness = stiffness ? 1 / stiffness : 0;
        const forces = new Float64Array(nodes.length);
        let committed = forces.slice();
        let set: Inequalities;

        return {
          holds: Int32Array.from(nodes.flatMap((node) => carriedBy(node).map(({ unknown }) => unknown))),
          update({ values, time, ramp = 1 }) {
            const at = (value: Value, node: number) => valueAt(value, nodePlace(mesh.coordinates, node, time));
            const rows = matrixOfRows(
              nodes.map((node) => carriedBy(node).map(({ unknown, value }) => [unknown, -at(value, node)])),
              unknowns.count,
            );
            // A limit that the unloaded model already exceeds closes in gradually.
            const bounds = nodes.map((node) => at(atMost, node)).map((bound) => (bound < 0 ? ramp * bound : bound));
            const sums = multiply(rows, values);
            const gaps = sums.map((opening, k) => bounds[k] + opening + softness * forces[k]);
            set = {
              rows,
              gaps,
              forces,
              softness,
              resolution: 16 * Number.EPSILON * largestMagnitude(sums),
              algorithm: activeSet,
              indifferent: true,
            };
            return true;
          },
          inequalities: () => [set],
          assemble: (_, residual) => addScaled(residual, -1, multiplyTransposed(set.rows, forces)),
          commit({ values }) {
            committed = forces.slice();
            const k = set.gaps.findIndex((gap, row) => forces[row] === 0 && -gap > 1e-6 * largestMagnitude(values));
            if (k >= 0) warn(`supports or links hold node ${nodeLabel(mesh, nodes[k])} beyond the limit`);
          },
          closures: () =>
            nodes.flatMap((_, k) => {
              const { rowOffsets, columnIndices, values } = set.rows;
              const [unknowns, coefficients] = [columnIndices, values].map((all) => [
                ...all.slice(rowOffsets[k], rowOffsets[k + 1]),
              ]);
              return committed[k] > 0 ? [{ unknowns, coefficients, compliance: softness }] : [];
            }),
          rollback: () => forces.set(committed),
          save: () => committed,
          restore(saved: typeof committed) {
            committed = saved;
            forces.set(saved);
          },
          outputs: [
            {
              quantity: { name: "limitForce", components: [], combine: "sum" },
              contribute(_, add) {
                for (const [k, node] of nodes.entries()) add(node, [committed[k]]);
              },
            },
          ],
        };
      };
    },
  };
}
