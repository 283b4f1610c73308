import { Columns } from "../../../../kernels/span";
import { tileStart, wholeTiles } from "../dense/tile";
import { exists, Front, PROBES } from "../front";
import { Problem } from "../problem";
import { Thread } from "../runtime/team";
import { seedProbes } from "./round-off";

/** Columns are cleared and summed in slices, so that each is written while it is in the cache. */
const SLICE = 16;
const SHARED_ORDER = 256;

/** Sums the matrix's entries and the children's contributions into a front, and frees the latter. */
export function assembleFront(problem: Problem, front: Front, thread: Thread): void {
  numberRows(front);
  // The scratch space is idle until the first pivot, so it can tell the helping threads what to work on.
  const job = changetype<Assembly>(front.line);
  job.problem = problem;
  job.front = front;
  thread.forEach(assembleSlice, changetype<usize>(job), (front.order + SLICE - 1) / SLICE, front.order > SHARED_ORDER);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    problem.giveBack(child.contribution, child.contributionBytes);
  }
}

@unmanaged
class Assembly {
  problem: Problem;
  front: Front;
}

/** Delayed rows come first, so that the targets of each child increase and its triangles map onto the parent's. */
function numberRows(front: Front): void {
  const delayed = front.summed - front.owned;
  let next = 0;
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    for (let i = child.eliminated; i < child.summed; i++, next++) {
      front.rows[next] = child.rows[i];
      front.columns[next] = child.columns[i];
      child.targets[i] = next;
    }
    for (let i = 0; i < child.borderSize; i++) child.targets[child.summed + i] = delayed + child.borderInParent[i];
    for (let i = 0; i < PROBES; i++) child.targets[child.order + i] = front.order + i;
  }
  for (let i = delayed; i < front.order; i++) {
    const index = i < front.summed ? front.firstOwned + i - delayed : front.border[i - front.summed];
    front.rows[i] = index;
    front.columns[i] = index;
  }
}

function assembleSlice(context: usize, slice: i32, _thread: Thread): void {
  const front = changetype<Assembly>(context).front;
  const first = slice * SLICE;
  const end = min(first + SLICE, wholeTiles(front.order));
  for (let j = first; j < end; j++) {
    const bytes = 8 * (front.height - tileStart(j));
    memory.fill(front.lower[j].at(tileStart(j)), 0, bytes);
    if (!front.symmetric) memory.fill(front.upper[j].at(tileStart(j)), 0, bytes);
  }
  for (let j = max(first, front.summed - front.owned); j < min(end, front.summed); j++) {
    placeEntries(changetype<Assembly>(context).problem, front, j);
    seedProbes(front, j);
  }
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    for (let j = firstReaching(child, first); j < child.order && child.targets[j] < end; j++) {
      addColumn(front.lower, child.lower, child, j);
      if (!front.symmetric) addColumn(front.upper, child.upper, child, j);
    }
  }
}

function placeEntries(problem: Problem, front: Front, j: i32): void {
  const delayed = front.summed - front.owned;
  const unknown = front.rows[j];
  for (let entry = problem.entryOffsets[unknown]; entry < problem.entryOffsets[unknown + 1]; entry++) {
    const place = problem.entryRows[entry];
    const row = place >= 0 ? delayed + place : j;
    const column = place >= 0 ? j : delayed + ~place;
    const value = problem.values[problem.entrySources[entry]] * problem.rowScales[front.rows[row]];
    store<f64>(front.entry(row, column), value * problem.columnScales[front.columns[column]]);
  }
}

/** The first column of a child's contribution that lands at or after `target`. */
function firstReaching(child: Front, target: i32): i32 {
  let low = child.eliminated;
  let high = child.order;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (child.targets[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

function addColumn(into: Columns, from: Columns, child: Front, j: i32): void {
  const targets = child.targets;
  const target = into[targets[j]];
  const source = from[j];
  for (let i = j, end = child.order + PROBES; i < end; i++) {
    const address = target.at(targets[i]);
    store<f64>(address, load<f64>(address) + source[i]);
  }
}
