import { Doubles, Integers, Span } from "../../../../kernels/span";
import { TILE } from "../dense/tile";
import { Problem } from "../problem";
import { Team, Thread } from "../runtime/team";
import { backwardBlock, forwardBlock } from "./block";
import { backwardNarrow, forwardNarrow } from "./narrow";
import { Sweep } from "./sweep";

export function sweepBytes(): usize {
  return offsetof<Sweep>();
}

export function prepareSweep(
  sweep: Sweep,
  problem: Problem,
  width: i32,
  loads: Doubles,
  solutions: Doubles,
  work: Doubles,
  forwardFronts: Integers,
  forwardCount: i32,
  backwardFronts: Integers,
  backwardCount: i32,
): void {
  sweep.problem = problem;
  sweep.width = width;
  sweep.loads = loads;
  sweep.solutions = solutions;
  sweep.work = work;
  sweep.forwardFronts = forwardFronts;
  sweep.forwardCount = forwardCount;
  sweep.backwardFronts = backwardFronts;
  sweep.backwardCount = backwardCount;
}

/** Zeroes the loads that a prepared sweep will read. */
export function clearSweep(sweep: Sweep): void {
  clearLoads(sweep, sweep.forwardFronts, sweep.forwardCount);
  clearLoads(sweep, sweep.backwardFronts, sweep.backwardCount);
}

export function clearLoads(sweep: Sweep, fronts: Integers, count: i32): void {
  for (let index = 0; index < count; index++) {
    const front = sweep.problem.front(fronts[index]);
    for (let k = 0; k < front.eliminated; k++) {
      const row = sweep.loads.from(front.rows[k] * sweep.width);
      for (let column = 0; column < sweep.width; column++) row[column] = 0;
    }
  }
}

/** Runs prepared sweeps, side by side if the team has the threads. */
export function substitute(team: Team, sweeps: Span<Sweep>, count: i32): void {
  team.run(runSweep, changetype<usize>(sweeps), count);
}

function runSweep(context: usize, item: i32, thread: Thread): void {
  const sweep = changetype<Span<Sweep>>(context)[item];
  forward(sweep, thread, false);
  backward(sweep, sweep.backwardFronts, sweep.backwardCount, thread, false);
}

/** With `shares`, the other threads are idle, and help with each large front. */
export function forward(sweep: Sweep, thread: Thread, shares: bool): void {
  for (let index = 0; index < sweep.forwardCount; index++) {
    const front = sweep.problem.front(sweep.forwardFronts[index]);
    if (sweep.width <= TILE) forwardNarrow(front, sweep, thread, shares);
    else forwardBlock(front, sweep, thread.buffer);
  }
}

export function backward(sweep: Sweep, fronts: Integers, count: i32, thread: Thread, shares: bool): void {
  for (let index = count - 1; index >= 0; index--) {
    const front = sweep.problem.front(fronts[index]);
    if (sweep.width <= TILE) backwardNarrow(front, sweep, thread, shares);
    else backwardBlock(front, sweep, thread.buffer);
  }
}
