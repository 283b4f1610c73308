// Substitution for one right-hand side on several threads. The first sweep has the trunk of the tree, and each other one
// some whole subtrees.

import { Doubles, Span } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";
import { backwardSingle, forwardSingle } from "./single";
import { Sweep } from "./sweep";

/** All loads start in the trunk's sweep, which also gets the solution. Those of the lanes are room to work in. */
export function substituteInLanes(team: Team, sweeps: Span<Sweep>, lanes: i32): void {
  const trunk = sweeps[0];
  team.run(forwardLane, changetype<usize>(sweeps), lanes);
  for (let lane = 1; lane <= lanes; lane++) copyRows(trunk, sweeps[lane].loads, trunk.loads, 1);
  forward(trunk);
  backward(trunk);
  team.run(backwardLane, changetype<usize>(sweeps), lanes);
}

function forwardLane(context: usize, item: i32, _thread: Thread): void {
  const trunk = changetype<Span<Sweep>>(context)[0];
  const lane = changetype<Span<Sweep>>(context)[item + 1];
  copyRows(lane, trunk.loads, lane.loads, 0);
  forward(lane);
}

function backwardLane(context: usize, item: i32, _thread: Thread): void {
  const lane = changetype<Span<Sweep>>(context)[item + 1];
  lane.solutions = changetype<Span<Sweep>>(context)[0].solutions;
  backward(lane);
}

/** to = from + kept · to, on the rows that the fronts of a sweep eliminate. */
function copyRows(sweep: Sweep, from: Doubles, to: Doubles, kept: f64): void {
  for (let index = 0; index < sweep.forwardCount; index++) {
    const front = sweep.problem.front(sweep.forwardFronts[index]);
    for (let k = 0; k < front.eliminated; k++) to[front.rows[k]] = from[front.rows[k]] + kept * to[front.rows[k]];
  }
}

function forward(sweep: Sweep): void {
  for (let index = 0; index < sweep.forwardCount; index++)
    forwardSingle(sweep.problem.front(sweep.forwardFronts[index]), sweep);
}

function backward(sweep: Sweep): void {
  for (let index = sweep.forwardCount - 1; index >= 0; index--)
    backwardSingle(sweep.problem.front(sweep.forwardFronts[index]), sweep);
}
