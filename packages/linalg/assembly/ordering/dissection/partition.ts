import { Integers, Span } from "../../../../../kernels/span";
import { copy, record, reserve } from "../stack";

/** The sides of a partition are 0 and 1, and no edge joins them. */
export const SEPARATOR = 2;

/** Sides more uneven than this are penalised: peeling off specks would make the dissection quadratic. */
const UNEVEN: f64 = 4;

@unmanaged
export class Partition {
  /** 0, 1 or `SEPARATOR` for each vertex. */
  sides: Span<u8>;
  /** The weight of each of the three. */
  totals: Integers;

  /** Its contents are arbitrary. */
  static create(size: i32): Partition {
    const partition = record<Partition>();
    partition.sides = reserve<u8>(size);
    partition.totals = reserve<i32>(3);
    return partition;
  }

  /** The separator's weight for each pair of vertices that it separates. Mild imbalance costs little, as it should. */
  get cost(): f64 {
    const first = this.totals[0] as f64;
    const second = this.totals[1] as f64;
    const ratio = max(first, second) / min(first, second);
    return ((this.totals[SEPARATOR] as f64) / (first * second)) * (ratio > UNEVEN ? ratio / UNEVEN : 1);
  }

  move(vertex: i32, weight: i32, side: i32): void {
    this.totals[this.sides[vertex]] -= weight;
    this.totals[side] += weight;
    this.sides[vertex] = side as u8;
  }

  become(other: Partition, size: i32): void {
    copy(this.sides, other.sides, size);
    copy(this.totals, other.totals, 3);
  }
}
