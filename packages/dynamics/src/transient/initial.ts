import { multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import { solveWellConditioned } from "@fe/linalg/internal";
import type { Selection } from "@fe/mesh";
import {
  displacement,
  InputError,
  type Model,
  requireNodes,
  rotation,
  type State,
  type Value,
  valueAt,
} from "@fe/model";
import { describeSelection, locateErrors, nodePlace, type System } from "@fe/model/internal";
import { blended } from "../vectors.ts";

/** Of some nodes. Later entries win. */
export interface Initial {
  readonly on: Selection;
  /** Of their translations. */
  readonly value?: readonly Value[];
  /** Of their rotations, with three components. */
  readonly rotation?: readonly Value[];
}

/** Over all unknowns. Throws an InputError that begins with `name` if an entry does not fit the model. */
export function initialValues(
  { mesh, unknowns, dimension }: Model,
  name: string,
  entries: readonly Initial[],
  time: number,
  elsewhere?: Float64Array,
) {
  const values = elsewhere?.slice() ?? new Float64Array(unknowns.count);
  entries.forEach(({ on, value, rotation: turn }, e) => {
    locateErrors(`${name}[${e}]`, () => {
      if (!value && !turn) throw new InputError("it gives neither a value nor a rotation");
      for (const [field, given, length] of [
        [displacement, value, dimension],
        [rotation, turn, 3],
      ] as const) {
        if (!given) continue;
        if (given.length !== length)
          throw new InputError(`a vector has ${given.length} components, but takes ${length} here`);
        const table = unknowns.table(field);
        const nodes = requireNodes(mesh, on).filter((node) =>
          table.subarray(3 * node, 3 * node + 3).some((u) => u >= 0),
        );
        if (nodes.length === 0) throw new InputError(`no node of ${describeSelection(on)} has a ${field.name}`);
        for (const node of nodes)
          for (const [i, part] of given.entries())
            if (table[3 * node + i] >= 0)
              values[table[3 * node + i]] = valueAt(part, nodePlace(mesh.coordinates, node, time));
      }
    });
  });
  return values;
}

/** Keeps some values at the free unknowns, and makes the others follow them. */
export function onFree({ reduction: { basis, free } }: System, values: Float64Array): Float64Array {
  return multiply(
    basis,
    Float64Array.from(free, (unknown) => values[unknown]),
  );
}

/**
 * The velocities that keep the links. A prescribed component that was given one takes the rate of its own value
 * instead.
 */
export function admissibleVelocity(system: System, given: Float64Array, state: State, timeStep: number): Float64Array {
  const instant = 1e-6 * timeStep;
  const liftAt = (time: number) => system.reduction.lift({ ...state, values: new Float64Array(given.length), time });
  const rates = blended([1 / instant, -1 / instant], [liftAt(state.time + instant), liftAt(state.time)]);
  return onFree(system, given).map((velocity, i) => (given[i] === 0 ? velocity : velocity + rates[i]));
}

/**
 * The acceleration that some unbalanced forces cause, given the mass on the free unknowns. What has no mass has none.
 */
export function accelerationOf(
  { reduction: { basis } }: System,
  mass: SparseMatrix,
  forces: Float64Array,
): Float64Array {
  // The spin about a shell's normal has no mass, although all three rotations may have a diagonal.
  return multiply(basis, solveWellConditioned(mass, blended([-1], [multiplyTransposed(basis, forces)]), 1e-10));
}
