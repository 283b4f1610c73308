import type { Selection } from "@fe/mesh";
import { displacement, InputError, type Model, requireNodes, type State, StepFailure } from "@fe/model";
import { dot } from "@fe/model/internal";
import type { Control } from "./control.ts";

/** The load factor is whatever moves the model a set distance along its path. That passes a snap-back too. */
export interface ArcLengthControl {
  readonly type: "arc-length";
  /** The root mean square of the nodes' motion in one unit of time. */
  readonly length: number;
  /** The nodes that count. All by default. */
  readonly on?: Selection;
}

/** A step that turns by more than 60° may have left its branch, and is cut: so often, before it passes for a corner. */
const STRAIGHT = 0.5;
const MOST_REFUSALS = 4;

/** Crisfield's cylindrical arc length: |Δu| is given, and the load factor has no part in it. */
export function arcLengthControl({ mesh, unknowns }: Model, { length, on = { all: true } }: ArcLengthControl): Control {
  if (!(length > 0 && length < Infinity)) throw new InputError(`length is ${length}, but must be positive`);
  const table = unknowns.table(displacement);
  const carried = Array.from(requireNodes(mesh, on), (node) =>
    [...table.subarray(3 * node, 3 * node + 3)].filter((u) => u >= 0),
  );
  const counted = carried.flat();
  const nodes = carried.filter((some) => some.length > 0).length;
  if (nodes === 0) throw new InputError("none of its nodes carries a displacement");
  const stepOf = ({ values, previous }: State) => counted.map((u) => values[u] - previous[u]);
  const radius = ({ timeStep }: State) => length * timeStep * Math.sqrt(nodes);
  const norm = (vector: readonly number[]) => Math.sqrt(dot(vector, vector));
  let lastStep: number[] | undefined;
  let refusals = 0;

  return {
    change(state, base, slope) {
      const step = stepOf(state);
      const [from, along] = [counted.map((u, k) => step[k] + base[u]), counted.map((u) => slope[u])];
      const square = dot(along, along);
      if (square === 0) throw new InputError("control: the load moves none of its nodes");
      // Of the two points where the line meets the sphere, take the one ahead. If it misses, take the nearest point.
      const nearest = -dot(from, along) / square;
      const miss = norm(from.map((value, k) => value + nearest * along[k]));
      const reach = Math.sqrt(Math.max(0, radius(state) ** 2 - miss ** 2) / square);
      const ahead = step.some(Boolean) ? step : (lastStep ?? along);
      return nearest + (dot(along, ahead) < 0 ? -reach : reach);
    },
    isMet: (state) => Math.abs(norm(stepOf(state)) / radius(state) - 1) < 1e-6,
    check(state, before) {
      const step = stepOf(state);
      // The first step heads for a positive factor, which a stage that starts below zero need not reach.
      const onward = Math.sign(state.loadFactor - Math.min(0, before));
      const cosine = lastStep ? dot(step, lastStep) / norm(step) / norm(lastStep) : onward;
      if (cosine < -0.99) throw new StepFailure("the path turns back on itself");
      if (cosine < STRAIGHT && refusals++ < MOST_REFUSALS) throw new StepFailure("the path turns sharply");
    },
    stride: (state) => (lastStep ? radius(state) / norm(lastStep) : 0),
    save: () => ({ lastStep, refusals }),
    restore(saved: { lastStep?: number[]; refusals: number }) {
      ({ lastStep, refusals } = saved);
    },
    commit(state) {
      const step = stepOf(state);
      // Short steps that creep up to a corner must not each earn it a new round of refusals.
      if (lastStep && (norm(step) > 1.5 * norm(lastStep) || refusals > MOST_REFUSALS)) refusals = 0;
      lastStep = step;
    },
  };
}
