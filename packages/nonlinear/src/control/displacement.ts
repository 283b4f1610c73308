import type { Selection } from "@fe/mesh";
import { InputError, type Model, requireNodes, type State, type Value, valueAt } from "@fe/model";
import { describeSelection, nodePlace } from "@fe/model/internal";
import type { Control } from "./control.ts";

/** The load factor is whatever gives one unknown its value. That passes a snap-through, but not a snap-back. */
export interface DisplacementControl {
  readonly type: "displacement";
  /** One node. */
  readonly on: Selection;
  /** Such as "uy". */
  readonly component: string;
  readonly value: Value;
}

export function displacementControl({ mesh, unknowns }: Model, { on, component, value }: DisplacementControl): Control {
  const [node, ...others] = requireNodes(mesh, on);
  const unknown = unknowns.find(node, component);
  if (others.length > 0)
    throw new InputError(`it takes one node, but ${describeSelection(on)} holds ${others.length + 1}`);
  if (unknown < 0) throw new InputError(`${describeSelection(on)} does not carry "${component}"`);
  const lack = ({ values, time }: State) => valueAt(value, nodePlace(mesh.coordinates, node, time)) - values[unknown];
  let lastStep = 0;

  return {
    change(state, base, slope) {
      if (slope[unknown] === 0) throw new InputError(`control: the load does not move ${unknowns.describe(unknown)}`);
      return (lack(state) - base[unknown]) / slope[unknown];
    },
    isMet: (state) =>
      Math.abs(lack(state)) <= 1e-8 * Math.max(Math.abs(state.values[unknown]), Math.abs(state.previous[unknown])),
    check() {},
    stride: (state) => (lastStep === 0 ? 0 : Math.max(0, lack(state) / lastStep)),
    save: () => lastStep,
    restore(saved: number) {
      lastStep = saved;
    },
    commit({ values, previous }) {
      lastStep = values[unknown] - previous[unknown];
    },
  };
}
