import { Doubles, Integers, Span } from "../../../../kernels/span";
import { TILE } from "../dense/tile";
import { Problem } from "../problem";
import { Team, Thread } from "../runtime/team";
import { backwardBlock, forwardBlock } from "./block";
import { backwardSingle, forwardSingle } from "./single";
import { backwardStrip, forwardStrip } from "./strip";
import { Sweep } from "./sweep";

export function sweepBytes(): usize {
  return offsetof<Sweep>();
}

/** Fills in a `Sweep`, and zeroes the loads that it will read. */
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
  clearLoads(sweep, forwardFronts, forwardCount);
  clearLoads(sweep, backwardFronts, backwardCount);
}

function clearLoads(sweep: Sweep, fronts: Integers, count: i32): void {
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
  for (let index = 0; index < sweep.forwardCount; index++) {
    const front = sweep.problem.front(sweep.forwardFronts[index]);
    if (sweep.width === 1) forwardSingle(front, sweep);
    else if (sweep.width === TILE) forwardStrip(front, sweep);
    else forwardBlock(front, sweep, thread.buffer);
  }
  for (let index = sweep.backwardCount - 1; index >= 0; index--) {
    const front = sweep.problem.front(sweep.backwardFronts[index]);
    if (sweep.width === 1) backwardSingle(front, sweep);
    else if (sweep.width === TILE) backwardStrip(front, sweep);
    else backwardBlock(front, sweep, thread.buffer);
  }
}
