// Substitution for one right-hand side, or one strip, on several threads. The first sweep has the trunk of the tree,
// and each other one some whole subtrees.
import { Doubles, Span } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";
import { backward, clearLoads, forward } from "./substitute";
import { Sweep } from "./sweep";

/** All loads start in the trunk's sweep, which also gets the solution. Those of the lanes are room to work in. */
export function substituteInLanes(team: Team, sweeps: Span<Sweep>, lanes: i32): void {
  const trunk = sweeps[0];
  team.run(forwardLane, changetype<usize>(sweeps), lanes);
  for (let lane = 1; lane <= lanes; lane++) copyRows(trunk, sweeps[lane].loads, trunk.loads, true);
  forward(trunk, team.caller, true);
  backward(trunk, trunk.forwardFronts, trunk.forwardCount, team.caller, true);
  team.run(backwardLane, changetype<usize>(sweeps), lanes);
}

function forwardLane(context: usize, item: i32, thread: Thread): void {
  const trunk = changetype<Span<Sweep>>(context)[0];
  const lane = changetype<Span<Sweep>>(context)[item + 1];
  copyRows(lane, trunk.loads, lane.loads, false);
  clearLoads(lane, trunk.forwardFronts, trunk.forwardCount);
  forward(lane, thread, false);
}

function backwardLane(context: usize, item: i32, thread: Thread): void {
  const lane = changetype<Span<Sweep>>(context)[item + 1];
  lane.solutions = changetype<Span<Sweep>>(context)[0].solutions;
  backward(lane, lane.forwardFronts, lane.forwardCount, thread, false);
}

/** Copies or `adds` the rows that the fronts of a sweep eliminate. */
function copyRows(sweep: Sweep, from: Doubles, to: Doubles, adds: bool): void {
  for (let index = 0; index < sweep.forwardCount; index++) {
    const front = sweep.problem.front(sweep.forwardFronts[index]);
    for (let k = 0; k < front.eliminated; k++) {
      const start = front.rows[k] * sweep.width;
      for (let at = start; at < start + sweep.width; at++) to[at] = adds ? from[at] + to[at] : from[at];
    }
  }
}
