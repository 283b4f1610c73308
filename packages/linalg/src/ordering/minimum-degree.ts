// Approximate minimum degree, after Amestoy, Davis and Duff. An eliminated vertex becomes an "element", which stands
// for the clique of its neighbours, so the graph never grows. The vertices that are left are "variables".

import { sequence } from "../matrix/offsets.ts";
import { DegreeLists } from "./degree-lists.ts";
import { type Graph, totalWeight } from "./graph.ts";

/** Orders the first `count` vertices. The others are a halo: they count in degrees, and are eliminated later. */
export function orderByMinimumDegree(graph: Graph, count = graph.size): Int32Array {
  return new QuotientGraph(graph, count).eliminateAll();
}

const ABSORBED = 0;

class QuotientGraph {
  /** All lists: a variable's holds its elements and then its variables, an element's holds its variables. */
  private pool: Int32Array;
  private poolEnd: number;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly elementCounts: Int32Array;
  /** Zero once a variable is merged or eliminated, and negated while it belongs to the newest element. */
  private readonly weights: Int32Array;
  /** For a variable, a bound on the weight of its neighbours; for an element, the weight of its variables. */
  private readonly degrees: Int32Array;
  /** Marks below `stamp` are stale, so none needs clearing. */
  private readonly marks: Float64Array;
  private stamp = 2;
  private readonly lists: DegreeLists;
  private readonly hashes: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  /** Merged variables form a ring. */
  private readonly rings: Int32Array;
  private readonly order: Int32Array;
  private ordered = 0;
  private weightLeft: number;
  private readonly firstHalo: number;

  constructor(graph: Graph, count: number) {
    const { size, offsets, neighbours, weights } = graph;
    this.firstHalo = count;
    this.poolEnd = offsets[size];
    this.pool = new Int32Array(Math.ceil(1.3 * this.poolEnd) + 2 * size);
    this.pool.set(neighbours.subarray(0, this.poolEnd));
    this.starts = offsets.slice(0, size);
    this.lengths = new Int32Array(size);
    this.elementCounts = new Int32Array(size);
    this.weights = weights.slice();
    this.degrees = new Int32Array(size);
    this.marks = new Float64Array(size).fill(1);
    this.weightLeft = totalWeight(graph);
    this.lists = new DegreeLists(size, this.weightLeft);
    this.hashes = new Int32Array(size);
    this.hashHeads = new Int32Array(size).fill(-1);
    this.hashNext = new Int32Array(size);
    this.rings = sequence(size);
    this.order = new Int32Array(count);
    for (let vertex = 0; vertex < size; vertex++) {
      let degree = 0;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) degree += weights[neighbours[edge]];
      this.lengths[vertex] = offsets[vertex + 1] - offsets[vertex];
      this.degrees[vertex] = degree;
      if (vertex < count) this.lists.insert(vertex, degree);
    }
  }

  eliminateAll(): Int32Array {
    while (this.ordered < this.order.length) {
      const pivot = this.lists.takeLeast();
      this.emit(pivot);
      this.formElement(pivot);
      const first = this.starts[pivot];
      const end = first + this.lengths[pivot];
      const largest = this.measureElements(first, end);
      for (let place = first; place < end; place++) this.updateVariable(this.pool[place], pivot);
      this.stamp += largest + 1;
      for (let place = first; place < end; place++) this.mergeTwins(this.pool[place]);
      this.finishElement(pivot, first, end);
    }
    return this.order;
  }

  private emit(variable: number): void {
    this.weightLeft -= Math.abs(this.weights[variable]);
    this.weights[variable] = 0;
    let member = variable;
    do {
      this.order[this.ordered++] = member;
      member = this.rings[member];
    } while (member !== variable);
  }

  /** Lists the pivot's neighbours, direct or through its elements, which the new element absorbs. */
  private formElement(pivot: number): void {
    if (this.poolEnd + this.starts.length > this.pool.length) this.compactPool();
    const { pool, starts, lengths } = this;
    const first = this.poolEnd;
    const firstVariable = starts[pivot] + this.elementCounts[pivot];
    for (let place = starts[pivot]; place < firstVariable; place++) {
      const element = pool[place];
      this.collect(starts[element], starts[element] + lengths[element]);
      this.absorb(element);
    }
    this.collect(firstVariable, starts[pivot] + lengths[pivot]);
    starts[pivot] = first;
    lengths[pivot] = this.poolEnd - first;
  }

  private collect(first: number, end: number): void {
    const { pool, weights } = this;
    for (let place = first; place < end; place++) {
      const variable = pool[place];
      if (weights[variable] <= 0) continue;
      weights[variable] = -weights[variable];
      pool[this.poolEnd++] = variable;
      if (variable < this.firstHalo) this.lists.remove(variable, this.degrees[variable]);
    }
  }

  private absorb(vertex: number): void {
    this.marks[vertex] = ABSORBED;
    this.lengths[vertex] = 0;
  }

  /** Marks each element near the new one with `stamp` plus its weight outside the new one. Returns a bound on that. */
  private measureElements(first: number, end: number): number {
    const { pool, starts, elementCounts, marks, degrees, stamp } = this;
    let largest = 0;
    for (let place = first; place < end; place++) {
      const variable = pool[place];
      const weight = -this.weights[variable];
      for (let its = starts[variable], last = its + elementCounts[variable]; its < last; its++) {
        const element = pool[its];
        if (marks[element] >= stamp) marks[element] -= weight;
        else if (marks[element] !== ABSORBED) {
          marks[element] = stamp + degrees[element] - weight;
          largest = Math.max(largest, degrees[element]);
        }
      }
    }
    return largest;
  }

  /** Prunes a variable's list, adds the new element to it, and bounds its degree outside that element. */
  private updateVariable(variable: number, pivot: number): void {
    const { pool, marks, weights, stamp } = this;
    const first = this.starts[variable];
    const firstVariable = first + this.elementCounts[variable];
    let kept = first;
    let degree = 0;
    let hash = 0;
    for (let place = first; place < firstVariable; place++) {
      const element = pool[place];
      if (marks[element] > stamp) {
        degree += marks[element] - stamp;
        hash = (hash + element) | 0;
        pool[kept++] = element;
      } else this.absorb(element);
    }
    const elementsEnd = kept;
    for (let place = firstVariable, end = first + this.lengths[variable]; place < end; place++) {
      const neighbour = pool[place];
      if (weights[neighbour] <= 0) continue;
      degree += weights[neighbour];
      hash = (hash + neighbour) | 0;
      pool[kept++] = neighbour;
    }
    if (kept === first && variable < this.firstHalo) {
      // With no neighbour outside the new element, it follows the pivot without any fill.
      this.emit(variable);
      this.absorb(variable);
      return;
    }
    // There is room: the list has lost the pivot, or an element that the pivot absorbed.
    pool[kept] = pool[elementsEnd];
    pool[elementsEnd] = pool[first];
    pool[first] = pivot;
    this.elementCounts[variable] = elementsEnd - first + 1;
    this.lengths[variable] = kept - first + 1;
    if (variable >= this.firstHalo) return;
    this.degrees[variable] = Math.min(this.degrees[variable], degree);
    const bucket = (hash >>> 0) % this.hashHeads.length;
    this.hashes[variable] = bucket;
    this.hashNext[variable] = this.hashHeads[bucket];
    this.hashHeads[bucket] = variable;
  }

  /** Merges the variables with equal lists among those that share a hash with this one. */
  private mergeTwins(member: number): void {
    const { pool, starts, lengths, marks, weights, hashNext, rings } = this;
    if (weights[member] === 0 || member >= this.firstHalo) return;
    let variable = this.hashHeads[this.hashes[member]];
    this.hashHeads[this.hashes[member]] = -1;
    for (; variable >= 0 && hashNext[variable] >= 0; variable = hashNext[variable]) {
      if (weights[variable] === 0) continue;
      const length = lengths[variable];
      const stamp = this.stamp++;
      for (let place = 1; place < length; place++) marks[pool[starts[variable] + place]] = stamp;
      for (let other = hashNext[variable]; other >= 0; other = hashNext[other]) {
        let same = lengths[other] === length;
        for (let place = 1; same && place < length; place++) same = marks[pool[starts[other] + place]] === stamp;
        if (!same) continue;
        weights[variable] += weights[other];
        weights[other] = 0;
        this.absorb(other);
        const following = rings[variable];
        rings[variable] = rings[other];
        rings[other] = following;
      }
    }
  }

  private finishElement(pivot: number, first: number, end: number): void {
    const { pool, weights, degrees } = this;
    let kept = first;
    let total = 0;
    for (let place = first; place < end; place++) {
      const variable = pool[place];
      if (weights[variable] === 0) continue;
      weights[variable] = -weights[variable];
      total += weights[variable];
      pool[kept++] = variable;
    }
    for (let place = first; place < kept; place++) {
      const variable = pool[place];
      if (variable >= this.firstHalo) continue;
      degrees[variable] = Math.min(degrees[variable] + total, this.weightLeft) - weights[variable];
      this.lists.insert(variable, degrees[variable]);
    }
    degrees[pivot] = total;
    this.lengths[pivot] = kept - first;
    this.poolEnd = kept;
  }

  private compactPool(): void {
    const { pool, starts, lengths } = this;
    const compacted = new Int32Array(pool.length);
    let end = 0;
    for (let vertex = 0; vertex < starts.length; vertex++) {
      const start = starts[vertex];
      starts[vertex] = end;
      for (let place = 0; place < lengths[vertex]; place++) compacted[end++] = pool[start + place];
    }
    this.pool = compacted;
    this.poolEnd = end;
  }
}
