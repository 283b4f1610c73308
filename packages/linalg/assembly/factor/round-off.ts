// Tells a pivot that is small from one that is only round-off.
//
// The pivot of row r and column c is d = yᵀ A x, with yᵀ = eᵣᵀ L⁻¹ and x = U⁻¹ e꜀. On a matrix scaled to entries near
// 1, rounding moves it by about ε ‖y‖ ‖x‖. No fixed threshold will do: ‖x‖² grows with the size of a floating body,
// whose last pivot can then exceed that of a small, thin and sound one. But E (gᵀx)² = ‖x‖² for a random g of unit
// variance, and elimination turns a row gᵀ appended to A into gᵀ U⁻¹. So a few such probes give every norm almost for
// free.

import { Doubles } from "../../../../kernels/span";
import { Front, PROBES } from "../front";

/** Halfway, in digits, between the rounding of a sum and a condition number of 10¹². */
export const ROUND_OFF: f64 = 1e-14;

/** Fills the probes of a new column. They depend on its unknown alone, so results repeat. */
export function seedProbes(front: Front, j: i32): void {
  for (let probe = 0; probe < PROBES; probe++) {
    let bits = ((front.rows[j] * PROBES + probe + 1) as u64) * 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93;
    bits = (bits ^ (bits >> 29)) * 0xd6e8feb86659fd93;
    // Uniform on ±√3 has unit variance.
    const value = ((bits >> 32) as i32 as f64) * (sqrt<f64>(3) / 2147483648.0);
    front.lower[j][front.order + probe] = value;
    front.upper[j][front.order + probe] = value;
  }
}

/** Estimates ‖x‖ for an up-to-date column, or ‖y‖ for a row. */
export function amplification(front: Front, line: Doubles): f64 {
  let squares: f64 = 0;
  for (let i = front.order; i < front.order + PROBES; i++) squares += line[i] * line[i];
  return sqrt(max(1.0, squares / PROBES));
}
