import { addScaled, dot } from "@fe/model/internal";
import type { Conditions } from "./conditions.ts";

const DEPTH = 8;

/** Increments that shrink faster than this need no help. */
const QUICK = 0.03;

/**
 * Anderson's acceleration. The tangent does not know how the rows of inequalities turn, so the iterations converge only
 * linearly, and not at all under a strain of about a third. While the same conditions stay closed, the last few
 * increments reveal that error, and the next one is corrected for it. This keeps a constant tangent constant.
 */
export class Acceleration {
  private closed = "";
  private last?: { readonly plain: Float64Array; readonly taken: Float64Array };
  /** Orthonormal changes of the plain increment, and the changes of its end point that went with them. */
  private history: { readonly change: Float64Array; readonly shift: Float64Array }[] = [];

  /** Forgets the iterations so far, as after one that was not taken whole. */
  reset(): void {
    this.last = undefined;
    this.history = [];
  }

  /** The increment to take in place of Newton's. The conditions must have adopted their new forces. */
  improve(plain: Float64Array, { sources }: Conditions): Float64Array {
    const closed = sources.flatMap(({ set, index }, row) => (set.forces[index] !== 0 ? row : [])).join();
    if (closed !== this.closed || this.history.length === DEPTH) this.reset();
    this.closed = closed;
    const { last, history } = this;
    const taken = plain.slice();
    this.last = { plain, taken };
    if (!last) return taken;

    const change = plain.map((value, i) => value - last.plain[i]);
    const shift = change.map((value, i) => value + last.taken[i]);
    const size = Math.sqrt(dot(change, change));
    for (const earlier of history) {
      const share = dot(change, earlier.change);
      addScaled(change, -share, earlier.change);
      addScaled(shift, -share, earlier.shift);
    }
    const rest = Math.sqrt(dot(change, change));
    if (rest > 1e-3 * size)
      history.push({ change: change.map((value) => value / rest), shift: shift.map((value) => value / rest) });
    if (dot(plain, plain) < QUICK ** 2 * dot(last.plain, last.plain)) this.history = [];
    for (const earlier of this.history) addScaled(taken, -dot(plain, earlier.change), earlier.shift);
    return taken;
  }
}
