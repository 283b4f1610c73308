import { nodeLabel } from "@fe/mesh";
import { type Context, type Field, InputError } from "@fe/model";

/** Its residual is the heat that leaves a node in a unit of time, and its reaction what supports put in. */
export const temperature: Field = { name: "temperature", components: ["temperature"], reaction: "heatFlow" };

/** Returns what gives the unknowns of some nodes. That throws an InputError if one has none. */
export function temperatureFinder({ mesh, unknowns }: Context): (nodes: Int32Array) => Int32Array {
  const table = unknowns.table(temperature);
  return (nodes) =>
    nodes.map((node) => {
      if (table[node] < 0) throw new InputError(`node ${nodeLabel(mesh, node)} is in no part that conducts heat`);
      return table[node];
    });
}

/** Σ shape · value. It goes by the differences from the first node, so that a uniform field comes out exactly. */
export function interpolate(values: Float64Array, unknowns: Int32Array, shape: ArrayLike<number>, start = 0): number {
  let sum = 0;
  for (let a = 1; a < unknowns.length; a++) sum += shape[start + a] * (values[unknowns[a]] - values[unknowns[0]]);
  return values[unknowns[0]] + sum;
}
