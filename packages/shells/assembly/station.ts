import { multiplyAdd } from "../../../kernels/simd";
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

  /** Fills the change of each vector whose bit is set. */
  blend(nodal: Doubles, vectors: i32): void {
    for (let v = 0; vectors >> v; v++) {
      if (!((vectors >> v) & 1)) continue;
      let pair = f64x2.splat(0);
      let z: f64 = 0;
      let weight = this.weightsOf(v).at(0);
      for (let at = nodal.at(3 * this.firstOf(v)), end = at + 24 * this.countOf(v); at !== end; at += 24, weight += 8) {
        pair = multiplyAdd(v128.load_splat<f64>(weight), v128.load(at), pair);
        z += load<f64>(weight) * load<f64>(at, 16);
      }
      v128.store(this.change.at(3 * v), pair);
      this.change[3 * v + 2] = z;
    }
  }

  /** Adds a force on one of its vectors to those on the nodal vectors. */
  spread(vector: i32, force: Doubles, out: Doubles): void {
    const pair = f64x2(force[0], force[1]);
    const z = force[2];
    let weight = this.weightsOf(vector).at(0);
    for (
      let at = out.at(3 * this.firstOf(vector)), end = at + 24 * this.countOf(vector);
      at !== end;
      at += 24, weight += 8
    ) {
      v128.store(at, multiplyAdd(v128.load_splat<f64>(weight), pair, v128.load(at)));
      store<f64>(at, load<f64>(at, 16) + load<f64>(weight) * z, 16);
    }
  }
}
