import { addScaled, type Compliance, dot } from "@fe/model";

const REDUCTION = 0.1;
const MOST_ITERATIONS = 50;

/** The reactions to a misfit that is imposed on the closed conditions: W f = misfit on them, roughly, by plain CG. */
export function dirichletPreconditioner(
  compliance: Compliance,
  misfit: Float64Array,
  isClosed: (i: number) => boolean,
): Float64Array {
  const reactions = new Float64Array(misfit.length);
  const rest = misfit.slice();
  const scaled = () => rest.map((length, i) => length / compliance.local[i]);
  let direction = scaled();
  let size = dot(direction, rest);
  const wanted = REDUCTION ** 2 * size;
  for (let iteration = 0; iteration < MOST_ITERATIONS && size > wanted; iteration++) {
    const opening = compliance.times(direction).map((length, i) => (isClosed(i) ? length : 0));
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
