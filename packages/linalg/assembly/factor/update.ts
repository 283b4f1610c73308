import { Columns, Doubles } from "../../../../kernels/span";
import { packRows } from "../dense/pack";
import { combineSteps, STEP, subtractTile, TILE, tileStart, wholeTiles } from "../dense/tile";
import { Front } from "../front";
import { Thread } from "../runtime/team";

/** The most pivots in one pass over a block. */
export const UPDATE_DEPTH = 192;
/** The rows that a thread packs and updates at a time. With `UPDATE_DEPTH` columns they fit its buffer. */
const BAND = 128;
const SHARED_FLOPS: f64 = 1e6;

/** One pass: `depth` pivots from `firstPivot`, applied to the tiles of a triangle from column `left` to `right`. */
@unmanaged
class Update {
  triangle: Columns;
  packed: Doubles;
  firstPivot: i32;
  depth: i32;
  left: i32;
  right: i32;
  height: i32;
}

/** Subtracts L D U, over the pivots from `firstPivot` on, from columns and rows `first` to `end` of a front. */
export function applyPivots(front: Front, firstPivot: i32, first: i32, end: i32, thread: Thread): void {
  if (first === end) return;
  // The lines are idle between pivots, so one can tell the helping threads what to work on.
  const update = changetype<Update>(front.line);
  update.packed = front.packed;
  update.left = tileStart(first);
  update.right = wholeTiles(end);
  update.height = front.height;
  const rows = front.height - update.left;
  for (let k = firstPivot; k < front.eliminated; k += update.depth) {
    const left = front.eliminated - k;
    const passes = (left + UPDATE_DEPTH - 1) / UPDATE_DEPTH;
    update.firstPivot = k;
    update.depth = (left + passes - 1) / passes;
    const worthSharing = (rows as f64) * (end - first) * update.depth > SHARED_FLOPS;
    for (let side = 0; side < (front.symmetric ? 1 : 2); side++) {
      update.triangle = side ? front.upper : front.lower;
      packTimesPivots(update, front, side ? front.lower : front.upper, first, end);
      thread.forEach(updateBand, changetype<usize>(update), (rows + BAND - 1) / BAND, worthSharing);
    }
  }
}

/** Packs rows `first` to `end` of (triangle D). The other rows of their tiles are zero, which spares those columns. */
function packTimesPivots(update: Update, front: Front, triangle: Columns, first: i32, end: i32): void {
  const depth = update.depth;
  const right = update.right;
  const lastTile = update.packed.from((right - TILE - update.left) * depth);
  for (let k = 0; k < depth; k++) {
    const pivot = front.pivot(update.firstPivot + k);
    const diagonal = pivot.diagonal;
    const coupling = pivot.coupling;
    const own = triangle[update.firstPivot + k];
    const partner = triangle[pivot.partner];
    let target = update.packed.at(k * TILE);
    for (let row = update.left; row < right; row += TILE, target += depth * STEP) {
      combineSteps(target, diagonal, own.at(row), coupling, partner.at(row));
    }
    for (let row = update.left; row < first; row++) update.packed[k * TILE + row - update.left] = 0;
    for (let row = end; row < right; row++) lastTile[k * TILE + row - (right - TILE)] = 0;
  }
}

function updateBand(context: usize, band: i32, thread: Thread): void {
  const update = changetype<Update>(context);
  const triangle = update.triangle;
  const depth = update.depth;
  const top = update.left + band * BAND;
  const bottom = min(top + BAND, update.height);
  const buffer = thread.buffer;
  packRows(buffer, triangle, update.firstPivot, depth, top, bottom);
  for (let j = update.left; j < min(update.right, bottom); j += TILE) {
    const factors = update.packed.at((j - update.left) * depth);
    const c0 = triangle[j];
    const c1 = triangle[j + 1];
    const c2 = triangle[j + 2];
    const c3 = triangle[j + 3];
    for (let i = max(top, j); i < bottom; i += TILE) {
      subtractTile(buffer.at((i - top) * depth), factors, depth, c0.at(i), c1.at(i), c2.at(i), c3.at(i));
    }
  }
}
