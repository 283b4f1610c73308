// Substitution for many right-hand sides. They are gathered into strips of four, which are packed operands as they
// stand, and each block of the factors is packed once for all strips.

import { Doubles } from "../../../../kernels/span";
import { packColumns, packRows } from "../dense/pack";
import { STEP, subtractStep, subtractTile, TILE, tileStart } from "../dense/tile";
import { Front } from "../front";
import { gather, scatterLoads, scatterSolutions } from "./gather";
import { Sweep } from "./sweep";

/** The side of a packed block of the factors. */
const BLOCK = 128;

/** Applies the front's part of D⁻¹ L⁻¹ to the loads. */
export function forwardBlock(front: Front, sweep: Sweep, buffer: Doubles): void {
  gather(front, sweep, false);
  for (let first = 0; first < front.eliminated; first += BLOCK) {
    const depth = min(BLOCK, front.eliminated - first);
    for (let top = first; top < front.order; top += BLOCK) {
      const bottom = min(top + BLOCK, front.order);
      packRows(buffer, front.lower, first, depth, top, bottom);
      for (let column = 0; column < sweep.width; column += TILE) {
        const strip = sweep.work.at(column * front.height);
        for (let i = top; i < bottom; i += TILE) {
          subtractRows(strip, i, first, buffer.at((i - top) * depth), min(depth, i - first));
          for (let k = i; k < min(i + TILE, first + depth); k++) {
            for (let row = k + 1; row < i + TILE; row++) subtractRow(strip, row, k, front.lower[k][row]);
          }
        }
      }
    }
  }
  scatterLoads(front, sweep);
}

/** Finds the front's unknowns from those of its ancestors: its part of U⁻¹. */
export function backwardBlock(front: Front, sweep: Sweep, buffer: Doubles): void {
  gather(front, sweep, true);
  for (let first = (front.eliminated - 1) & -BLOCK; first >= 0; first -= BLOCK) {
    const count = min(BLOCK, front.eliminated - first);
    for (let top = (front.order - 1) & -BLOCK; top >= first; top -= BLOCK) {
      const bottom = min(top + BLOCK, front.height - TILE);
      packColumns(buffer, front.upper, first, count, top, bottom);
      for (let column = 0; column < sweep.width; column += TILE) {
        const strip = sweep.work.at(column * front.height);
        for (let j = tileStart(first + count - 1); j >= first; j -= TILE) {
          const start = max(top, j + TILE);
          subtractRows(strip, j, start, buffer.at((j - first) * (bottom - top) + (start - top) * TILE), bottom - start);
          if (top > first) continue;
          for (let k = min(j + TILE, first + count) - 1; k >= j; k--) {
            for (let row = k + 1; row < j + TILE; row++) subtractRow(strip, k, row, front.upper[k][row]);
          }
        }
      }
    }
  }
  scatterSolutions(front, sweep);
}

/** Subtracts from the four rows at `target` combinations of `depth` rows at `source`. */
function subtractRows(strip: usize, target: i32, source: i32, factors: usize, depth: i32): void {
  const row = strip + target * STEP;
  subtractTile(strip + source * STEP, factors, depth, row, row + STEP, row + 2 * STEP, row + 3 * STEP);
}

export function subtractRow(strip: usize, target: i32, source: i32, factor: f64): void {
  const row = strip + source * STEP;
  const both = f64x2.splat(factor);
  subtractStep(strip + target * STEP, f64x2.mul(both, v128.load(row)), f64x2.mul(both, v128.load(row, 16)));
}
