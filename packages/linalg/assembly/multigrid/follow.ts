// What lets the levels follow a matrix that changes, row by row.

import { Team, Thread } from "../runtime/team";
import { Blocks, forEachRow, job } from "./blocks";

/** Also flags as stale each row in which a block has drifted from its singles by more than a `share` of its size. */
export function flagDrifted(team: Team, a: Blocks, share: f64): void {
  job.a = a;
  job.alpha = share * share;
  forEachRow(team, flagDriftedRows);
}

function flagDriftedRows(first: i32, end: i32, _thread: Thread): void {
  const a = job.a;
  const values = a.values;
  const singles = a.singles;
  for (let row = first; row < end; row++) {
    for (let k = 9 * a.offsets[row], stop = 9 * a.offsets[row + 1]; k < stop && !a.stale[row]; k += 9) {
      let sizes = f64x2(values[k + 8] * values[k + 8], 0);
      let drifts = f64x2((values[k + 8] - singles[k + 8]) * (values[k + 8] - singles[k + 8]), 0);
      for (let m = k; m < k + 8; m += 2) {
        const now = v128.load(values.at(m));
        const drift = f64x2.sub(now, f64x2.promote_low_f32x4(v128.load64_zero(singles.at(m))));
        sizes = f64x2.add(sizes, f64x2.mul(now, now));
        drifts = f64x2.add(drifts, f64x2.mul(drift, drift));
      }
      const excess = f64x2.sub(drifts, f64x2.mul(f64x2.splat(job.alpha), sizes));
      if (f64x2.extract_lane(excess, 0) + f64x2.extract_lane(excess, 1) > 0) a.stale[row] = 1;
    }
  }
}

/** Flags the rows of C = A B that a stale row of A or of B has a part in, and no others. */
export function flagProduct(a: Blocks, b: Blocks, c: Blocks): void {
  for (let row = 0; row < a.rows; row++) {
    let stale = a.stale[row];
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop && !stale; k++) stale = b.stale[a.columns[k]];
    c.stale[row] = stale;
  }
}
