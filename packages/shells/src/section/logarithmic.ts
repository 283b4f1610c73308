import type { Material } from "@fe/materials";
import { IN_PLANE, strainMap, turnBy } from "./plane-maps.ts";

/**
 * A law in plane stress, given the Green-Lagrange strain of the plane, that sees its logarithmic strain. In principal
 * axes that is g(E) = ln(1 + 2E) / 2, and its derivatives are the divided differences of g.
 */
export function onLogarithmicStrain(law: Material): Material {
  const [into, back, local] = [0, 1, 2].map(() => new Float64Array(9));
  return {
    ...law,
    respond(point) {
      const { strain, stress, tangent } = point;
      const given = IN_PLANE.map((k) => strain[k]);
      const [middle, radius] = [(given[0] + given[1]) / 2, Math.hypot(given[0] - given[1], given[2]) / 2];
      const principal = [middle + radius, middle - radius];
      if (!(principal[1] > -0.5)) return void stress.fill(Number.NaN);
      const angle = Math.atan2(given[2], given[0] - given[1]) / 2;
      strainMap(turnBy(angle), turnBy(angle), into);
      strainMap(turnBy(-angle), turnBy(-angle), back);
      const logarithms = principal.map((value) => Math.log1p(2 * value) / 2);
      for (const [i, k] of IN_PLANE.entries())
        strain[k] = back[3 * i] * logarithms[0] + back[3 * i + 1] * logarithms[1];
      law.respond(point);
      for (const [i, k] of IN_PLANE.entries()) strain[k] = given[i];

      const slopes = principal.map((value) => 1 / (1 + 2 * value));
      const close = radius * slopes[1] < 1e-5;
      slopes.push(close ? 1 / (1 + 2 * middle) : Math.log1p(4 * radius * slopes[1]) / (4 * radius));
      const bends = [0, 1].map((i) =>
        close ? -(slopes[2] ** 2) : (slopes[2] - slopes[i]) / (principal[1 - i] - principal[i]),
      );
      const pull = [0, 1, 2].map((j) => IN_PLANE.reduce((sum, k, i) => sum + back[3 * i + j] * stress[k], 0));
      congruent(
        back,
        (i, j) => tangent[6 * IN_PLANE[i] + IN_PLANE[j]],
        (i, j, value) => {
          local[3 * i + j] = slopes[i] * value * slopes[j];
        },
      );
      for (const i of [0, 1]) {
        local[4 * i] -= 2 * pull[i] * slopes[i] ** 2;
        for (const at of [3 * i + 2, 6 + i]) local[at] += pull[2] * bends[i];
        local[8] += (pull[i] * bends[i]) / 2;
      }
      for (const [j, k] of IN_PLANE.entries())
        stress[k] = pull.reduce((sum, part, i) => sum + into[3 * i + j] * slopes[i] * part, 0);
      congruent(
        into,
        (i, j) => local[3 * i + j],
        (i, j, value) => {
          tangent[6 * IN_PLANE[i] + IN_PLANE[j]] = value;
        },
      );
    },
  };
}

/** Mᵀ A M, for 3 × 3 matrices. */
function congruent(
  map: Float64Array,
  read: (i: number, j: number) => number,
  write: (i: number, j: number, value: number) => void,
): void {
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      let sum = 0;
      for (let k = 0; k < 3; k++) for (let l = 0; l < 3; l++) sum += map[3 * k + i] * read(k, l) * map[3 * l + j];
      write(i, j, sum);
    }
  }
}
