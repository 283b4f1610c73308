import type { ResultField as MeshField } from "@fe/mesh/io";
import type { Field } from "../field.ts";
import type { State } from "../term.ts";
import type { Unknowns } from "../unknowns.ts";

/** A result at the nodes, or on cells. Terms that offer the same name share one field. */
export interface Quantity {
  readonly name: string;
  /** Whether it has a value for a cell, rather than for a node. */
  readonly onCells?: boolean;
  /** Empty for a scalar. */
  readonly components: readonly string[];
  /** How several contributions to one node become its value. */
  readonly combine: "mean" | "sum" | "min" | "max";
  /** Scalars that follow from the combined components of each node, by name. */
  readonly derived?: Readonly<Record<string, (components: Float64Array) => number>>;
}

/** A term's share of a quantity. */
export interface Output {
  readonly quantity: Quantity;
  /**
   * Calls `add` any number of times for each node or cell that it knows, at a committed state. The values are not kept.
   */
  contribute(state: State, add: (node: number, values: ArrayLike<number>) => void): void;
}

/** A quantity at every node of a mesh or, with `onCells`, on every cell. */
export interface ResultField extends MeshField {
  readonly onCells?: boolean;
}

/**
 * Shows a vector over all unknowns at the nodes that carry a field. Components that a node lacks show as zero. One
 * component gives a scalar, three are named x, y and z, and any other number keep the field's names.
 */
export function fieldOutput(
  name: string,
  field: Field,
  unknowns: Unknowns,
  vectorAt: (state: State) => Float64Array,
): Output {
  const width = field.components.length;
  return {
    quantity: { name, components: width === 1 ? [] : width === 3 ? ["x", "y", "z"] : field.components, combine: "sum" },
    contribute(state, add) {
      const [vector, table, values] = [vectorAt(state), unknowns.table(field), new Float64Array(width)];
      for (let node = 0; node * width < table.length; node++) {
        let carried = false;
        for (let c = 0; c < width; c++) {
          const unknown = table[node * width + c];
          values[c] = unknown < 0 ? 0 : vector[unknown];
          carried ||= unknown >= 0;
        }
        if (carried) add(node, values);
      }
    },
  };
}

/** Combines the shares of one quantity on the first `count` nodes or cells. */
export function combineOutputs(outputs: readonly Output[], state: State, count: number): ResultField {
  const { name, components, combine, onCells } = outputs[0].quantity;
  const width = components.length || 1;
  const values = new Float64Array(count * width).fill(Number.NaN);
  const shares = new Int32Array(count);
  const merge = combine === "min" ? Math.min : combine === "max" ? Math.max : (a: number, b: number) => a + b;
  for (const output of outputs) {
    output.contribute(state, (node, share) => {
      if (node >= count) return;
      const first = shares[node]++ === 0;
      for (let c = 0, at = node * width; c < width; c++, at++)
        values[at] = first ? share[c] : merge(values[at], share[c]);
    });
  }
  if (combine === "mean") for (let at = 0; at < values.length; at++) values[at] /= shares[Math.floor(at / width)];
  return { name, components, values, onCells };
}
