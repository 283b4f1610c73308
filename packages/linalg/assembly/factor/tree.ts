import { exists, Front } from "../front";
import { Problem } from "../problem";
import { Arena } from "../runtime/arena";
import { Team, Thread } from "../runtime/team";
import { allocateFront, tidyFront } from "./allocate";
import { assembleFront } from "./assemble";
import { trySymmetricPivot } from "./symmetric-pivot";
import { tryUnsymmetricPivot } from "./unsymmetric-pivot";
import { applyPivots } from "./update";

/** Pivots are applied to the summed columns in panels this wide: wider ones make each pivot search dearer. */
const PANEL = 48;

/** Factors every front into the given memory. Returns false if that was too small. */
export function factor(problem: Problem, team: Team, start: usize, plannedBytes: usize, reserveBytes: usize): bool {
  problem.planned = Arena.over(start, plannedBytes);
  problem.reserve = Arena.over(start + plannedBytes, reserveBytes);
  problem.outOfMemory = false;
  for (let index = 0; index < problem.frontCount; index++) {
    const front = problem.front(index);
    front.unfinishedChildren = 0;
    for (let child = front.firstChild; exists(child); child = child.nextSibling) front.unfinishedChildren++;
  }
  team.run(factorSubtree, changetype<usize>(problem), problem.subtreeCount);
  return !problem.outOfMemory;
}

/**
 * Factors a subtree, and then each ancestor of which it was the last unfinished part. No thread ever waits for a
 * child, and taking the subtrees from left to right keeps about as few contributions alive as one thread would.
 */
function factorSubtree(context: usize, item: i32, thread: Thread): void {
  const problem = changetype<Problem>(context);
  const subtree = problem.subtreeCount - 1 - item;
  const root = problem.subtrees[2 * subtree + 1];
  for (let index = problem.subtrees[2 * subtree]; index <= root; index++) {
    if (!factorFront(problem, problem.front(index), thread)) return;
  }
  for (let front = problem.front(root).parent; exists(front); front = front.parent) {
    if (atomic.sub<i32>(changetype<usize>(front), 1, offsetof<Front>("unfinishedChildren")) > 1) return;
    if (!factorFront(problem, front, thread)) return;
  }
}

function factorFront(problem: Problem, front: Front, thread: Thread): bool {
  if (problem.outOfMemory || !allocateFront(problem, front)) {
    problem.outOfMemory = true;
    return false;
  }
  assembleFront(problem, front, thread);
  eliminateSummed(front, thread);
  applyPivots(front, 0, front.summed, front.order, thread);
  tidyFront(problem, front);
  return true;
}

/** Goes round the summed columns until none makes a pivot. The rest is delayed to the parent, if there is one. */
function eliminateSummed(front: Front, thread: Thread): void {
  let failures = 0;
  for (let candidate = 0; front.eliminated < front.summed; candidate++) {
    const stuck = failures >= front.summed - front.eliminated;
    if (stuck && exists(front.parent)) break;
    if (candidate < front.eliminated || candidate >= front.summed) candidate = front.eliminated;
    const found = front.symmetric
      ? trySymmetricPivot(front, candidate, stuck)
      : tryUnsymmetricPivot(front, candidate, stuck);
    failures = found ? 0 : failures + 1;
    if (front.eliminated - front.firstPending >= PANEL) applyPending(front, thread);
  }
  applyPending(front, thread);
}

function applyPending(front: Front, thread: Thread): void {
  applyPivots(front, front.firstPending, front.eliminated, front.summed, thread);
  front.firstPending = front.eliminated;
}
