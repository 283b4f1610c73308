import { multiplyAdd } from "../../../../kernels/simd";
import { Doubles, Integers, Span } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";

export type Singles = Span<f32>;

/**
 * A sparse matrix of 3 × 3 blocks, in compressed rows whose columns need not be sorted. Each block is stored by
 * columns, as doubles, as singles, or both. Its vectors have three doubles for each point, or four singles of which the
 * last is idle.
 */
@unmanaged
export class Blocks {
  rows: i32;
  offsets: Integers;
  columns: Integers;
  values: Doubles;
  singles: Singles;
  /** Flags the rows that have changed. Only they are rounded, inverted, or filled as a product. */
  stale: Span<u8>;
  /**
   * Null, unless this is a transpose, which shares the doubles of its original: the block of that for each of its own.
   */
  sources: Integers;

  /** In singles. */
  @inline
  rowTimes(row: i32, x: usize): v128 {
    const columns = this.columns;
    const singles = this.singles;
    let sum = f32x4.splat(0);
    for (let k = this.offsets[row], stop = this.offsets[row + 1]; k < stop; k++)
      sum = f32x4.add(sum, changetype<Block>(singles.at(9 * k)).times(v128.load(x + 16 * columns[k])));
    return f32x4.replace_lane(sum, 3, 0);
  }
}

/** The operands of a loop over rows. Each kind of loop says what they mean. */
@unmanaged
export class Job {
  a: Blocks;
  b: Blocks;
  c: Blocks;
  x: usize;
  y: usize;
  out: usize;
  step: usize;
  inverses: Singles;
  alpha: f64;
  beta: f64;
  body: u32;
  rowsAtATime: i32;
}

export const job = changetype<Job>(memory.data(offsetof<Job>(), 8));

/** So many blocks are worth handing to a thread. */
const BLOCKS_AT_A_TIME = 2048;

/** Runs `body` on the rows of `job.a`. What it gives a row does not depend on the thread that takes it. */
export function forEachRow(team: Team, body: (first: i32, end: i32, thread: Thread) => void): void {
  const rows = job.a.rows;
  job.body = body.index;
  job.rowsAtATime = 1 + BLOCKS_AT_A_TIME / (1 + job.a.offsets[rows] / max(1, rows));
  team.run(runRows, 0, (rows + job.rowsAtATime - 1) / job.rowsAtATime);
}

function runRows(_context: usize, item: i32, thread: Thread): void {
  const first = item * job.rowsAtATime;
  call_indirect<void>(job.body, first, min(first + job.rowsAtATime, job.a.rows), thread);
}

/** One block, in doubles or in singles. It is a class so that its methods can be inlined. */
@unmanaged
export class Block {
  /** Adds A B, in doubles. */
  @inline
  addProduct(a: Doubles, b: Doubles): void {
    const target = changetype<Doubles>(this);
    const first = v128.load(a.at(0));
    const second = v128.load(a.at(3));
    const third = v128.load(a.at(6));
    const x = a[2];
    const y = a[5];
    const z = a[8];
    for (let j = 0; j < 9; j += 3) {
      const p = v128.load_splat<f64>(b.at(j));
      const q = v128.load_splat<f64>(b.at(j + 1));
      const r = v128.load_splat<f64>(b.at(j + 2));
      const last = x * f64x2.extract_lane(p, 0) + y * f64x2.extract_lane(q, 0) + z * f64x2.extract_lane(r, 0);
      const upper = multiplyAdd(third, r, multiplyAdd(second, q, f64x2.mul(first, p)));
      v128.store(target.at(j), f64x2.add(v128.load(target.at(j)), upper));
      target[j + 2] += last;
    }
  }

  /** In singles. The last lane is rubbish, and one single past the block is read. */
  @inline
  times(x: v128): v128 {
    const self = changetype<usize>(this);
    const first = f32x4.mul(v128.load(self), v128.shuffle<f32>(x, x, 0, 0, 0, 0));
    const second = f32x4.mul(v128.load(self, 12), v128.shuffle<f32>(x, x, 1, 1, 1, 1));
    return f32x4.add(f32x4.add(first, second), f32x4.mul(v128.load(self, 24), v128.shuffle<f32>(x, x, 2, 2, 2, 2)));
  }
}
