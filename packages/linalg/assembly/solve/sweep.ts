import { Doubles, Integers } from "../../../../kernels/span";
import { Front } from "../front";
import { Problem } from "../problem";

/** One thread's share of a solve: some right-hand sides, and the fronts that they must pass. */
@unmanaged
export class Sweep {
  problem: Problem;
  /** The number of right-hand sides: 1, or a multiple of 4. */
  width: i32;
  /** `width` values for each equation; overwritten. */
  loads: Doubles;
  /** `width` values for each unknown. For a symmetric matrix this may be `loads`. */
  solutions: Doubles;
  /** Room for `width` columns of the tallest front. */
  work: Doubles;
  /** Fronts in increasing order, each list with all their ancestors. */
  forwardFronts: Integers;
  forwardCount: i32;
  backwardFronts: Integers;
  backwardCount: i32;
  /** The columns that helping threads are at: a panel of this front. */
  front: Front;
  panelStart: i32;
  panelEnd: i32;
}
