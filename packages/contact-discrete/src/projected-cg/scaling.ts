import type { Compliance } from "@fe/model";
import { addScaled, dot } from "@fe/model/internal";

/**
 * The forces that would remove a misfit, on the conditions that are `free`, if W were its local diagonal and the vast
 * compliance of loose bodies. Without the latter, every step would upset their balance, and would have to be tiny.
 */
export function roughForces({ local, loose }: Compliance, misfit: Float64Array, free: Uint8Array): Float64Array {
  // The formula of Sherman and Morrison, for one rigid motion after another.
  const done: { readonly image: Float64Array; readonly scale: number }[] = [];
  const solve = (vector: Float64Array) => {
    const forces = vector.map((length, i) => (free[i] ? length / local[i] : 0));
    for (const { image, scale } of done) addScaled(forces, -scale * dot(image, vector), image);
    return forces;
  };
  for (const motion of loose) {
    const image = solve(motion);
    done.push({ image, scale: 1 / (1 + dot(motion, image)) });
  }
  return solve(misfit);
}
