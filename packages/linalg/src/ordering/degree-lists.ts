/** Vertices in buckets by degree. Among those of least degree, the one inserted last comes out first. */
export class DegreeLists {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number, largestDegree: number) {
    this.heads = new Int32Array(largestDegree + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  insert(vertex: number, degree: number): void {
    const head = this.heads[degree];
    if (head >= 0) this.previous[head] = vertex;
    this.next[vertex] = head;
    this.previous[vertex] = -1;
    this.heads[degree] = vertex;
    if (degree < this.least) this.least = degree;
  }

  remove(vertex: number, degree: number): void {
    const next = this.next[vertex];
    const previous = this.previous[vertex];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[degree] = next;
  }

  /** There must be a vertex left. */
  takeLeast(): number {
    while (this.heads[this.least] < 0) this.least++;
    const vertex = this.heads[this.least];
    this.remove(vertex, this.least);
    return vertex;
  }
}
