import { Columns, Doubles } from "../../../../kernels/span";
import { copyStep, STEP, TILE, tileStart } from "./tile";

/**
 * Packs rows `top` to `bottom` (whole tiles) of `depth` columns of a triangle, starting at column `first`, for
 * `subtractTile`: the tile of row i starts at `packed[(i − top) depth]`. Tiles above the diagonal are left out.
 */
export function packRows(packed: Doubles, triangle: Columns, first: i32, depth: i32, top: i32, bottom: i32): void {
  for (let k = 0; k < depth; k++) {
    const column = triangle[first + k];
    const start = max(top, tileStart(first + k));
    let target = packed.at((start - top) * depth) + k * STEP;
    for (let row = start; row < bottom; row += TILE, target += depth * STEP) copyStep(target, column.at(row));
  }
}

/**
 * Packs the transpose of the same block: the tile of column j starts at `packed[(j − first) (bottom − top)]`. Columns
 * that only fill up the last tile are zero. Tiles on and above the diagonal are left out.
 */
export function packColumns(packed: Doubles, triangle: Columns, first: i32, count: i32, top: i32, bottom: i32): void {
  for (let j = 0; j < count; j += TILE) {
    const tile = packed.from(j * (bottom - top));
    const start = max(top, first + j + TILE);
    for (let pair = 0; pair < TILE; pair += 2) {
      const left = triangle[first + min(j + pair, count - 1)];
      const right = triangle[first + min(j + pair + 1, count - 1)];
      const mask = i64x2(j + pair < count ? -1 : 0, j + pair + 1 < count ? -1 : 0);
      for (let row = start; row < bottom; row += 2) {
        const a = v128.load(left.at(row));
        const b = v128.load(right.at(row));
        const target = tile.at((row - top) * TILE + pair);
        v128.store(target, v128.and(mask, v128.shuffle<f64>(a, b, 0, 2)));
        v128.store(target, v128.and(mask, v128.shuffle<f64>(a, b, 1, 3)), STEP);
      }
    }
  }
}
