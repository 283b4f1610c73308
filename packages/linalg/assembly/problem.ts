import { Doubles, Integers } from "../../../kernels/span";
import { Front } from "./front";
import { Arena } from "./runtime/arena";

/** A matrix and its tree of fronts. Rows and columns are numbered in the planned order of elimination. */
@unmanaged
export class Problem {
  /** The planned memory is tight, so that factors reuse the pages of contributions. The reserve takes any excess. */
  planned: Arena;
  reserve: Arena;
  symmetric: bool;
  outOfMemory: bool;
  frontCount: i32;

  /** Unknown j brings in the entries `entryOffsets[j]` up to `entryOffsets[j + 1]`. */
  entryOffsets: Integers;
  /** The entry's row in the front of j, before rows are delayed; `~column` for an entry right of the diagonal. */
  entryRows: Integers;
  /** The entry's index in `values`. */
  entrySources: Integers;
  values: Doubles;
  rowScales: Doubles;
  columnScales: Doubles;

  /** The first and last front of each subtree that one thread factors alone. */
  subtrees: Integers;
  subtreeCount: i32;

  /** Factors that find the way blocked take a hole for good, since its pages are in use already. */
  keep(bytes: u64): usize {
    const address = this.planned.keep(bytes);
    return address ? address : this.borrow(bytes);
  }

  borrow(bytes: u64): usize {
    const address = this.planned.borrow(bytes);
    return address ? address : this.reserve.borrow(bytes);
  }

  giveBack(address: usize, bytes: u64): void {
    this.arenaOf(address).giveBack(address, bytes);
  }

  arenaOf(address: usize): Arena {
    return address < changetype<usize>(this.reserve) ? this.planned : this.reserve;
  }

  /** The fronts follow this record, each after its children. */
  @inline
  front(index: i32): Front {
    return changetype<Front>(changetype<usize>(this) + offsetof<Problem>() + index * offsetof<Front>());
  }
}
