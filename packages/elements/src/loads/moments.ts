import type { Context, Term } from "@fe/model";
import { toChart, turningNodes } from "@fe/model/internal";

/**
 * A load of moments that keep their axes in space while the nodes turn. They then have no potential, and so a tangent
 * that is not symmetric.
 */
export function fixedInSpace({ unknowns, orientations, largeRotations }: Context, load: Term): Term {
  if (!largeRotations) return load;
  const nodes = turningNodes(unknowns);
  const moments = new Float64Array(unknowns.count);
  return {
    tangent: { constant: false, symmetric: false },
    assemble(state, residual, tangent) {
      load.assemble?.(state, moments.fill(0));

      for (const own of nodes) {
        if (!own.some((unknown) => moments[unknown])) continue;
        const [moment, matrix] = [Float64Array.from(own, (unknown) => moments[unknown] ?? 0), new Float64Array(9)];
        orientations.noteMoment(own);
        toChart(orientations.turnOf(own, state).psi, 0, moment, matrix);
        for (const [i, unknown] of own.entries()) if (unknown >= 0) residual[unknown] += moment[i];
        tangent?.add(own, matrix);
      }
    },
  };
}
