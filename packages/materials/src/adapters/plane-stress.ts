import type { Material } from "../material.ts";

const ZZ = 2;
const MOST_ITERATIONS = 60;

/**
 * The same law with no stress along z. It finds the strain zz by Newton's method, writes it to `point.strain`, and
 * condenses it out of the tangent. The shears yz and xz stay as they are given.
 */
export function inPlaneStress(law: Material): Material {
  return {
    ...law,
    respond(point) {
      const { strain, stress, tangent, state, previous } = point;
      let [low, high] = [-Infinity, Infinity];
      // Rubber nearly keeps its volume, and has no stiffness left far from it.
      strain[ZZ] = law.logarithmic ? -strain[0] - strain[1] : 0;
      for (let iteration = 0; ; iteration++) {
        state.set(previous);
        law.respond(point);
        const step = -stress[ZZ] / tangent[7 * ZZ];
        let size = 0;
        for (let i = 0; i < 6; i++) size += Math.abs(strain[i]) + Math.abs(stress[i] / tangent[7 * ZZ]);
        if (law.linear || Math.abs(step) <= 1e-13 * size) {
          for (let i = 0; i < 6; i++) stress[i] += step * tangent[6 * i + ZZ];
          strain[ZZ] += step;
          break;
        }
        if (iteration === MOST_ITERATIONS || Number.isNaN(step)) return void stress.fill(Number.NaN);
        // Newton can swing across the kinks of a yield surface for ever, so it is kept inside a shrinking bracket.
        if (stress[ZZ] > 0) high = strain[ZZ];
        else low = strain[ZZ];
        const next = strain[ZZ] + step;
        strain[ZZ] = (next > low && next < high) || high - low === Infinity ? next : (low + high) / 2;
      }
      condense(tangent);
    },
  };
}

function condense(tangent: Float64Array): void {
  for (let i = 0; i < 6; i++) {
    if (i === ZZ) continue;
    const multiple = tangent[6 * i + ZZ] / tangent[7 * ZZ];
    for (let j = 0; j < 6; j++) tangent[6 * i + j] -= multiple * tangent[6 * ZZ + j];
  }
  tangent.fill(0, 6 * ZZ, 6 * ZZ + 6);
}
