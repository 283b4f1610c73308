import { nodeLabel } from "@fe/mesh";
import { type Context, type Field, InputError, type Place, type Term, type Value, valueAt } from "@fe/model";
import { addScaled } from "@fe/model/internal";

/** A load that does not depend on the unknowns. `fill` adds its nodal forces at a time, and runs once for each time. */
export function deadLoad(
  { unknowns, passive, warn }: Context,
  fill: (time: number, forces: Float64Array) => void,
): Term {
  const forces = new Float64Array(unknowns.count);
  let filledAt: number | undefined;
  return {
    assemble({ time, loadFactor }, residual) {
      if (time !== filledAt) fill(time, forces.fill(0));
      const idle = time === filledAt ? undefined : passive.find((unknown) => forces[unknown] !== 0);
      if (idle !== undefined)
        warn(`it acts on ${unknowns.describe(idle)}, of a rigid surface, which a load moves only through a link`);
      filledAt = time;
      addScaled(residual, -loadFactor, forces);
    },
  };
}

/** Returns what evaluates a vector of values, with three components. Throws an InputError unless it has `length`. */
export function vectorOf(name: string, values: readonly Value[], length: number): (place: Place) => number[] {
  if (values.length !== length)
    throw new InputError(`${name} has ${values.length} components, but takes ${length} here`);
  return (place) => [0, 1, 2].map((i) => valueAt(values[i] ?? 0, place));
}

/** Returns what adds `scale · vector` at a node. It refuses a load on a component that the node does not carry. */
export function nodeLoader({ mesh, unknowns }: Context, field: Field) {
  const table = unknowns.table(field);
  return (forces: Float64Array, node: number, scale: number, vector: ArrayLike<number>): void => {
    for (let i = 0; i < 3; i++) {
      const unknown = table[3 * node + i];
      if (unknown >= 0) forces[unknown] += scale * vector[i];
      else if (vector[i] !== 0) {
        throw new InputError(
          `node ${nodeLabel(mesh, node)} does not carry ${field.components[i]}, so it cannot take this load`,
        );
      }
    }
  };
}
