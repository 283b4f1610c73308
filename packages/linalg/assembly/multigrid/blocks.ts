import { Doubles, Integers, Span } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";

export type Singles = Span<f32>;

/**
 * A sparse matrix of 3 × 3 blocks, in compressed rows whose columns need not be sorted. Each block is stored by columns, as
 * doubles, as singles, or both. Its vectors have three doubles for each point, or four singles of which the last is idle.
 */
@unmanaged
export class Blocks {
  rows: i32;
  offsets: Integers;
  columns: Integers;
  values: Doubles;
  singles: Singles;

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
}

export const job = changetype<Job>(memory.data(offsetof<Job>(), 8));

const ROWS_AT_A_TIME = 128;

/** Runs `body` on the rows of `job.a`. What it gives a row does not depend on the thread that takes it. */
export function forEachRow(team: Team, body: (first: i32, end: i32, thread: Thread) => void): void {
  job.body = body.index;
  team.run(runRows, 0, (job.a.rows + ROWS_AT_A_TIME - 1) / ROWS_AT_A_TIME);
}

function runRows(_context: usize, item: i32, thread: Thread): void {
  const first = item * ROWS_AT_A_TIME;
  call_indirect<void>(job.body, first, min(first + ROWS_AT_A_TIME, job.a.rows), thread);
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
    for (let j = 0; j < 9; j += 3) {
      const upper = f64x2.add(
        f64x2.add(
          f64x2.mul(first, v128.load_splat<f64>(b.at(j))),
          f64x2.mul(second, v128.load_splat<f64>(b.at(j + 1))),
        ),
        f64x2.mul(third, v128.load_splat<f64>(b.at(j + 2))),
      );
      v128.store(target.at(j), f64x2.add(v128.load(target.at(j)), upper));
      target[j + 2] += a[2] * b[j] + a[5] * b[j + 1] + a[8] * b[j + 2];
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
