import { Integers } from "../../../../kernels/span";
import { Problem } from "../problem";

/** The negative eigenvalues of D, which by Sylvester's law are as many as those of a symmetric matrix. */
export function countNegative(problem: Problem): i32 {
  let count = 0;
  for (let index = 0; index < problem.frontCount; index++) {
    const front = problem.front(index);
    for (let k = 0; k < front.eliminated; k++) {
      const pivot = front.pivot(k);
      const determinant = pivot.diagonal * front.pivot(pivot.partner).diagonal - pivot.coupling * pivot.coupling;
      if (determinant < 0 ? pivot.partner > k : pivot.diagonal < 0) count++;
    }
  }
  return count;
}

/** Writes the equation and the unknown of each null pivot, in turn, and returns how many pivots there are. */
export function listNullPivots(problem: Problem, pairs: Integers): i32 {
  let count = 0;
  for (let index = 0; index < problem.frontCount; index++) {
    const front = problem.front(index);
    for (let k = 0; k < front.eliminated; k++) {
      if (!front.pivot(k).isNull) continue;
      pairs[2 * count] = front.rows[k];
      pairs[2 * count + 1] = front.columns[k];
      count++;
    }
  }
  return count;
}

export function tallestFront(problem: Problem): i32 {
  let height = 0;
  for (let index = 0; index < problem.frontCount; index++) height = max(height, problem.front(index).height);
  return height;
}
