import type { Material } from "../material.ts";

const MOST_ITERATIONS = 60;

/**
 * The same law with no stress along z. It finds the strain zz by Newton's method, writes it to `point.strain`, and
 * condenses it out of the tangent. The shears yz and xz stay as they are given.
 */
export function inPlaneStress(law: Material): Material {
  return withoutStress(law, 2);
}

/** The same law with no stress along y or z, as in a bar. */
export function inUniaxialStress(law: Material): Material {
  return withoutStress(inPlaneStress(law), 1);
}

function withoutStress(law: Material, free: 1 | 2): Material {
  // One step solves a linear law, and corrects its stress. What else it finds, a state or a strain zz, takes a second
  // call.
  const lastIteration = !law.linear ? undefined : law.stateSize || free === 1 ? 1 : 0;
  return {
    ...law,
    respond(point) {
      const { strain, stress, tangent, state, previous } = point;
      let [low, high] = [-Infinity, Infinity];
      // Rubber nearly keeps its volume, and has no stiffness left far from it.
      strain[free] = !law.logarithmic ? 0 : free === 2 ? -strain[0] - strain[1] : -strain[0] / 2;
      for (let iteration = 0; ; iteration++) {
        state.set(previous);
        law.respond(point);
        const step = -stress[free] / tangent[7 * free];
        let size = 0;
        for (let i = 0; i < 6; i++) size += Math.abs(strain[i]) + Math.abs(stress[i] / tangent[7 * free]);
        if (iteration === lastIteration || Math.abs(step) <= 1e-13 * size) {
          for (let i = 0; i < 6; i++) stress[i] += step * tangent[6 * i + free];
          strain[free] += step;
          break;
        }
        if (iteration === MOST_ITERATIONS || Number.isNaN(step)) return void stress.fill(Number.NaN);
        // Newton can swing across the kinks of a yield surface for ever, so it is kept inside a shrinking bracket.
        if (stress[free] > 0) high = strain[free];
        else low = strain[free];
        const next = strain[free] + step;
        strain[free] = (next > low && next < high) || high - low === Infinity ? next : (low + high) / 2;
      }
      condense(tangent, free);
    },
  };
}

function condense(tangent: Float64Array, free: number): void {
  for (let i = 0; i < 6; i++) {
    if (i === free) continue;
    const multiple = tangent[6 * i + free] / tangent[7 * free];
    for (let j = 0; j < 6; j++) tangent[6 * i + j] -= multiple * tangent[6 * free + j];
  }
  tangent.fill(0, 6 * free, 6 * free + 6);
}
