// The integrals over the overlap of two faces, polygon by polygon. `src/mortar/mortar-kernel.ts` drives this.

import { Doubles } from "../../../kernels/span";
import { CARRIERS, pair, unit, weights } from "./point";
import { integrate } from "./polygon";

export { begin, frame, pair, positions, rests, vectors } from "./point";
export { lineRule, polygon, triangleRule } from "./polygon";
export { addSlopes, beginSlopes, flushSlopes, slopes } from "./slopes";

/** Room for the kinds of face. */
export const kinds = memory.data(8 * 1024, 16);
/** What the two functions below add to. */
export const sums = changetype<Doubles>(memory.data(8 * CARRIERS * CARRIERS, 16));

/** Four for each carrier: ∫ w dA, then ∫ w n dA. */
export function addMoments(corners: i32): void {
  integrate(corners, true, (area: f64): void => {
    for (let c = 0; c < pair.count; c++) {
      const share = f64x2.splat(area * weights[c]);
      const sum = sums.at(4 * c);
      v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(share, f64x2(1, unit[1]))));
      v128.store(sum, f64x2.add(v128.load(sum, 16), f64x2.mul(share, f64x2(unit[2], unit[3]))), 16);
    }
  });
}

/** For each of the slave's carriers, a row of ∫ w w dA with all carriers. */
export function addProducts(corners: i32): void {
  integrate(corners, true, (area: f64): void => {
    for (let a = 0; a < pair.split; a++)
      for (let c = 0; c < pair.count; c++) sums[a * pair.count + c] += area * weights[a] * weights[c];
  });
}
