// Substitution for one right-hand side, or one strip of four. Packing the factors would take longer than using them, so
// each entry is read once, where it lies.
import { TILE, tileStart, wholeTiles } from "../dense/tile";
import { subtractColumns, subtractDots } from "../dense/vector";
import { Front } from "../front";
import { Thread } from "../runtime/team";
import { subtractRow } from "./block";
import { gather, scatterLoads, scatterSolutions } from "./gather";
import { subtractFromBelow, subtractFromTile } from "./strip";
import { Sweep } from "./sweep";

/**
 * A front that is shared goes in panels of so many columns. One thread takes a panel's triangle, and all the rest of
 * it.
 */
const PANEL = 96;
const SHARED_ORDER = 400;

/** Applies the front's part of D⁻¹ L⁻¹ to the loads. With `shares`, idle threads may help. */
export function forwardNarrow(front: Front, sweep: Sweep, thread: Thread, shares: bool): void {
  const step = panelOf(front, shares);
  const last = wholeTiles(front.order);
  gather(front, sweep, false);
  for (let first = 0; first < front.eliminated; first += step) {
    const end = min(first + step, last);
    for (let j = first; j < min(end, front.eliminated); j += TILE) {
      for (let k = j; k < min(j + TILE, front.eliminated); k++)
        for (let row = k + 1; row < j + TILE; row++) subtractOne(sweep, row, k, front.lower[k][row]);
      pushDown(front, sweep, j, j + TILE, end);
    }
    if (end < last) share(pushBand, front, sweep, first, end, thread);
  }
  scatterLoads(front, sweep);
}

/** Finds the front's unknowns from those of its ancestors: its part of U⁻¹. */
export function backwardNarrow(front: Front, sweep: Sweep, thread: Thread, shares: bool): void {
  const step = panelOf(front, shares);
  const last = wholeTiles(front.order);
  gather(front, sweep, true);
  for (let first = front.eliminated > 0 ? ((front.eliminated - 1) / step) * step : -1; first >= 0; first -= step) {
    const end = min(first + step, last);
    if (end < last) share(pullColumns, front, sweep, first, end, thread);
    for (let j = tileStart(min(end, front.eliminated) - 1); j >= first; j -= TILE) {
      pullUp(front, sweep, j, j + TILE, end);
      for (let k = min(j + TILE, front.eliminated) - 1; k >= j; k--)
        for (let row = k + 1; row < j + TILE; row++) subtractOne(sweep, k, row, front.upper[k][row]);
    }
  }
  scatterSolutions(front, sweep);
}

function panelOf(front: Front, shares: bool): i32 {
  return shares && front.order > SHARED_ORDER ? PANEL : front.height;
}

function share(
  body: (context: usize, item: i32, thread: Thread) => void,
  front: Front,
  sweep: Sweep,
  first: i32,
  end: i32,
  thread: Thread,
): void {
  sweep.front = front;
  sweep.panelStart = first;
  sweep.panelEnd = end;
  thread.forEach(body, changetype<usize>(sweep), thread.team.size, true);
}

/** One thread's share of the rows below a panel. */
function pushBand(context: usize, item: i32, thread: Thread): void {
  const sweep = changetype<Sweep>(context);
  const front = sweep.front;
  const last = wholeTiles(front.order);
  const top = cut(sweep.panelEnd, last, item, thread);
  const bottom = cut(sweep.panelEnd, last, item + 1, thread);
  for (let j = sweep.panelStart; j < min(sweep.panelEnd, front.eliminated); j += TILE)
    pushDown(front, sweep, j, top, bottom);
}

/** One thread's share of the columns of a panel. */
function pullColumns(context: usize, item: i32, thread: Thread): void {
  const sweep = changetype<Sweep>(context);
  const front = sweep.front;
  const end = min(sweep.panelEnd, wholeTiles(front.eliminated));
  for (let j = cut(sweep.panelStart, end, item, thread); j < cut(sweep.panelStart, end, item + 1, thread); j += TILE)
    pullUp(front, sweep, j, sweep.panelEnd, wholeTiles(front.order));
}

/** Where an item starts, if whole tiles are shared out evenly. */
function cut(first: i32, end: i32, item: i32, thread: Thread): i32 {
  return first + tileStart(((end - first) * item) / thread.team.size);
}

/** Subtracts, from the rows `top` to `bottom`, what the pivots of the tile at `j` pass on to them. */
function pushDown(front: Front, sweep: Sweep, j: i32, top: i32, bottom: i32): void {
  const count = min(TILE, front.eliminated - j);
  if (sweep.width === 1) subtractColumns(sweep.work, front.lower.from(j), sweep.work.from(j), count, top, bottom);
  else subtractFromBelow(sweep.work.at(0), front.lower.from(j), j, count, top, bottom);
}

/** The other way round. */
function pullUp(front: Front, sweep: Sweep, j: i32, top: i32, bottom: i32): void {
  const count = min(TILE, front.eliminated - j);
  if (sweep.width === 1) subtractDots(sweep.work.from(j), front.upper.from(j), sweep.work, count, top, bottom);
  else subtractFromTile(sweep.work.at(0), front.upper.from(j), j, count, top, bottom);
}

function subtractOne(sweep: Sweep, target: i32, source: i32, factor: f64): void {
  if (sweep.width === 1) sweep.work[target] -= factor * sweep.work[source];
  else subtractRow(sweep.work.at(0), target, source, factor);
}
