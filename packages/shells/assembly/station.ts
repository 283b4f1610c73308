import { Columns, Doubles } from "../../../kernels/span";

/** The vectors of a station from this one on blend directors, and those before it translations. */
export const DIRECTOR = 2;

/** Where the arrays of a `Station` of TypeScript lie. The weights of its five vectors follow. */
@unmanaged
export class Station {
  rim: i32;
  rest: Doubles;
  change: Doubles;

  @inline
  weightsOf(vector: i32): Doubles {
    return changetype<Columns>(changetype<usize>(this) + offsetof<Station>())[vector];
  }

  @inline
  countOf(vector: i32): i32 {
    return vector < DIRECTOR ? this.rim : this.rim + 1;
  }

  /** Among the nodal vectors. */
  @inline
  firstOf(vector: i32): i32 {
    return vector < DIRECTOR ? 0 : this.rim;
  }

  /** Fills the change of its first `count` vectors. */
  blend(nodal: Doubles, count: i32): void {
    for (let v = 0; v < count; v++) {
      const weights = this.weightsOf(v);
      let x: f64 = 0;
      let y: f64 = 0;
      let z: f64 = 0;
      for (let n = 0, end = this.countOf(v), at = 3 * this.firstOf(v); n < end; n++, at += 3) {
        x += weights[n] * nodal[at];
        y += weights[n] * nodal[at + 1];
        z += weights[n] * nodal[at + 2];
      }
      this.change[3 * v] = x;
      this.change[3 * v + 1] = y;
      this.change[3 * v + 2] = z;
    }
  }
}
