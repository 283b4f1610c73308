// The module's exports, which `src/runtime/kernels.ts` describes for TypeScript. It has no heap of its own: the caller
// lends all memory, and workers need nothing but this module and an address.

import { Doubles, Integers } from "../../../kernels/span";
import { contributionBytes, keptBytes, scratchBytes } from "./factor/allocate";
import { Front } from "./front";
import { Problem } from "./problem";
import { Team } from "./runtime/team";

export { roundScaled, stepRecurrence } from "./eigen/recurrence";
export { multiplySymmetric, subtractBlends, subtractProducts } from "./eigen/vectors";
export { mapEntries } from "./factor/entry-map";
export { countNegative, listNullPivots, tallestFront } from "./factor/report";
export { factor } from "./factor/tree";
export { addProduct, combine, multiplyBlocks, narrow, relax, weightedInner, widen } from "./multigrid/apply";
export {
  countProduct,
  fillProduct,
  invertDiagonal,
  measureBlocks,
  roundBlocks,
  smoothBlocks,
  transposeBlocks,
} from "./multigrid/build";
export { addRows, addSprings, fillBlocks, mirrorBlocks, multiplyRows } from "./multigrid/fill";
export { flagDrifted, flagProduct } from "./multigrid/follow";
export { orderGraph } from "./ordering/order";
export { graphOfPattern } from "./ordering/pattern";
export { touchPages } from "./runtime/pages";
export { substituteInLanes } from "./solve/lanes";
export { clearSweep, prepareSweep, substitute, sweepBytes } from "./solve/substitute";

export function firstFreeAddress(): usize {
  return __heap_base;
}

export function teamBytes(size: i32): usize {
  return Team.bytes(size);
}

export function formTeam(team: Team, size: i32): void {
  team.form(size);
}

export function serve(team: Team, rank: i32): void {
  team.serve(rank);
}

export function stopTeam(team: Team): void {
  team.stop();
}

export function isStopped(team: Team): bool {
  return team.stopped;
}

export function frontKeptBytes(triangles: i32, order: i32, summed: i32): f64 {
  return keptBytes(triangles, order, summed) as f64;
}

export function frontContributionBytes(triangles: i32, order: i32, summed: i32): f64 {
  return contributionBytes(triangles, order, summed) as f64;
}

export function frontScratchBytes(order: i32, summed: i32): f64 {
  return scratchBytes(order, summed) as f64;
}

export function borrow(problem: Problem, bytes: f64): usize {
  return problem.borrow(bytes as u64);
}

export function giveBack(problem: Problem, address: usize, bytes: f64): void {
  problem.giveBack(address, bytes as u64);
}

export function problemBytes(frontCount: i32): usize {
  return offsetof<Problem>() + frontCount * offsetof<Front>();
}

export function describeTree(
  problem: Problem,
  frontCount: i32,
  parents: Integers,
  ownedOffsets: Integers,
  borderOffsets: Integers,
  borders: Integers,
  bordersInParent: Integers,
  subtrees: Integers,
  subtreeCount: i32,
): void {
  memory.fill(changetype<usize>(problem), 0, problemBytes(frontCount));
  problem.frontCount = frontCount;
  problem.subtrees = subtrees;
  problem.subtreeCount = subtreeCount;
  for (let index = 0; index < frontCount; index++) {
    const front = problem.front(index);
    front.firstOwned = ownedOffsets[index];
    front.owned = ownedOffsets[index + 1] - ownedOffsets[index];
    front.borderSize = borderOffsets[index + 1] - borderOffsets[index];
    front.border = borders.from(borderOffsets[index]);
    front.borderInParent = bordersInParent.from(borderOffsets[index]);
    if (parents[index] < 0) continue;
    const parent = problem.front(parents[index]);
    front.parent = parent;
    front.nextSibling = parent.firstChild;
    parent.firstChild = front;
  }
}

export function describeMatrix(
  problem: Problem,
  symmetric: bool,
  entryOffsets: Integers,
  entryRows: Integers,
  entrySources: Integers,
  values: Doubles,
  rowScales: Doubles,
  columnScales: Doubles,
): void {
  problem.symmetric = symmetric;
  problem.entryOffsets = entryOffsets;
  problem.entryRows = entryRows;
  problem.entrySources = entrySources;
  problem.values = values;
  problem.rowScales = rowScales;
  problem.columnScales = columnScales;
}
