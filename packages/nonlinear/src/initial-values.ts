import type { Selection } from "@fe/mesh";
import { InputError, type Model, requireNodes, type State, type Value, valueAt } from "@fe/model";
import { describeSelection, locateErrors, nodePlace } from "@fe/model/internal";

/** Components by their names, as in a support, on some nodes or on all. Later entries win. */
export type InitialValues = readonly {
  readonly on?: Selection;
  readonly [component: string]: Value | Selection | undefined;
}[];

/**
 * The unloaded state that has these values, and zero elsewhere. Throws an InputError if an entry does not fit the
 * model.
 */
export function startOf({ mesh, unknowns }: Model, entries: InitialValues | undefined, time: number): State {
  const values = new Float64Array(unknowns.count);
  for (const [e, { on = { all: true } as const, ...components }] of (entries ?? []).entries()) {
    locateErrors(`initial values[${e}]`, () => {
      for (const [name, value] of Object.entries(components)) {
        const nodes = requireNodes(mesh, on).filter((node) => unknowns.find(node, name) >= 0);
        if (nodes.length === 0) throw new InputError(`no node of ${describeSelection(on)} carries ${name}`);
        if (typeof value !== "number" && typeof value !== "function")
          throw new InputError(`${name} must be a number or a function`);
        for (const node of nodes)
          values[unknowns.find(node, name)] = valueAt(value, nodePlace(mesh.coordinates, node, time));
      }
    });
  }
  return { values, previous: values, time, timeStep: 0, loadFactor: 0 };
}
