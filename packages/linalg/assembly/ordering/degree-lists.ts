import { Integers } from "../../../../kernels/span";
import { filled, record, reserve } from "./stack";

/** Vertices in buckets by degree. Among those of least degree, the one inserted last comes out first. */
@unmanaged
export class DegreeLists {
  private heads: Integers;
  private next: Integers;
  private previous: Integers;
  private least: i32;

  static create(size: i32, largestDegree: i32): DegreeLists {
    const lists = record<DegreeLists>();
    lists.heads = filled(largestDegree + 1, -1);
    lists.next = reserve<i32>(size);
    lists.previous = reserve<i32>(size);
    lists.least = 0;
    return lists;
  }

  insert(vertex: i32, degree: i32): void {
    const head = this.heads[degree];
    if (head >= 0) this.previous[head] = vertex;
    this.next[vertex] = head;
    this.previous[vertex] = -1;
    this.heads[degree] = vertex;
    if (degree < this.least) this.least = degree;
  }

  remove(vertex: i32, degree: i32): void {
    const next = this.next[vertex];
    const previous = this.previous[vertex];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[degree] = next;
  }

  /** There must be a vertex left. */
  takeLeast(): i32 {
    while (this.heads[this.least] < 0) this.least++;
    const vertex = this.heads[this.least];
    this.remove(vertex, this.least);
    return vertex;
  }
}
