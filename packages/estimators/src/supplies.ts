import { cellOf, nodesOf } from "@fe/mesh";
import type { CellPlace, Context, Field, State, Supply } from "@fe/model";
import { addScaled, type Face } from "@fe/model/internal";

/** The states whose residuals a step balances, with their weights. */
export function weighedStates(state: State): (readonly [State, number])[] {
  const { weight = 1, previous, time, timeStep } = state;
  const before = { ...state, values: previous, time: time - timeStep };
  return weight === 1
    ? [[state, 1]]
    : [
        [state, weight],
        [before, 1 - weight],
      ];
}

/** All that the terms of a model supply to one field, in a step. */
export class Supplies {
  /** By cell for volumes, and by their sorted corners for faces. */
  private readonly entries = new Map<number | string, { readonly supply: Supply; readonly cell: number }[]>();

  constructor(
    private readonly context: Context,
    field: Field,
    private readonly state: State,
  ) {
    const { mesh, dimension } = context;
    for (const supply of context.terms().flatMap(({ supplies = [] }) => supplies)) {
      for (const cell of supply.field === field ? supply.cells : []) {
        const reference = cellOf(mesh, cell);
        const key = reference.dimension === dimension ? cell : keyOf({ reference, nodes: nodesOf(mesh, cell) });
        this.entries.set(key, [...(this.entries.get(key) ?? []), { supply, cell }]);
      }
    }
  }

  inside(place: CellPlace): number[] {
    const sum = [0, 0, 0];
    for (const { supply } of this.entries.get(place.cell) ?? []) this.add(sum, supply, place);
    return sum;
  }

  /** Returns what sums them at a point of a side, or nothing if one of them is not known. */
  onSide(side: Face): ((place: CellPlace) => number[]) | undefined {
    const some = this.entries.get(keyOf(side)) ?? [];
    if (some.some(({ supply }) => !supply.at)) return undefined;
    return (place) => {
      const sum = [0, 0, 0];
      for (const { supply, cell } of some) {
        const shape = Array.from(
          nodesOf(this.context.mesh, cell),
          (node) => place.shape[side.nodes.indexOf(node)] ?? 0,
        );
        this.add(sum, supply, { ...place, cell, shape });
      }
      return sum;
    };
  }

  private add(sum: number[], supply: Supply, place: CellPlace): void {
    for (const [state, weight] of supply.isMean ? [[this.state, 1] as const] : weighedStates(this.state))
      addScaled(sum, weight, supply.at?.({ ...place, t: state.time }, state) ?? []);
  }
}

function keyOf({ nodes, reference }: Pick<Face, "nodes" | "reference">): string {
  return nodes.slice(0, reference.cornerCount).sort().join();
}
