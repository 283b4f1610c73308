import type { Compliance } from "@fe/model";
import { addScaled, dot } from "@fe/model/internal";
import { roughForces } from "./scaling.ts";

const REDUCTION = 0.1;
const MOST_ITERATIONS = 50;

/** The reactions to a misfit that is imposed on the `free` conditions: W f = misfit on them, roughly, by inner CG. */
export function dirichletForces(compliance: Compliance, misfit: Float64Array, free: Uint8Array): Float64Array {
  const reactions = new Float64Array(misfit.length);
  const rest = misfit.slice();
  const scaled = () => roughForces(compliance, rest, free);
  let direction = scaled();
  let size = dot(direction, rest);
  const wanted = REDUCTION ** 2 * size;
  for (let iteration = 0; iteration < MOST_ITERATIONS && size > wanted; iteration++) {
    const opening = compliance.times(direction).map((length, i) => (free[i] ? length : 0));
    const curvature = dot(direction, opening);
    if (!(curvature > 0)) break;
    addScaled(reactions, size / curvature, direction);
    addScaled(rest, -size / curvature, opening);
    const next = scaled();
    const nextSize = dot(next, rest);
    addScaled(next, nextSize / size, direction);
    [direction, size] = [next, nextSize];
  }
  return reactions;
}
