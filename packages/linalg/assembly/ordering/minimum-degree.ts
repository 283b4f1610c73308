// Approximate minimum degree, after Amestoy, Davis and Duff. An eliminated vertex becomes an "element", which stands
// for the clique of its neighbours, so the graph never grows. The vertices that are left are "variables".

import { Doubles, Integers } from "../../../../kernels/span";
import { DegreeLists } from "./degree-lists";
import { Graph } from "./graph";
import { copy, filled, record, reserve, sequence } from "./stack";

/** Orders the first `count` vertices. The others are a halo: they count in degrees, and are eliminated later. */
export function orderByMinimumDegree(graph: Graph, count: i32): Integers {
  return record<QuotientGraph>().start(graph, count).eliminateAll();
}

const ABSORBED: f64 = 0;

@unmanaged
class QuotientGraph {
  /** All lists: a variable's holds its elements and then its variables, an element's holds its variables. */
  private pool: Integers;
  private poolEnd: i32;
  /** As large as the pool, which is compacted into it. */
  private sparePool: Integers;
  private poolSize: i32;
  private size: i32;
  private starts: Integers;
  private lengths: Integers;
  private elementCounts: Integers;
  /** Zero once a variable is merged or eliminated, and negated while it belongs to the newest element. */
  private weights: Integers;
  /** For a variable, a bound on the weight of its neighbours; for an element, the weight of its variables. */
  private degrees: Integers;
  /** Marks below `stamp` are stale, so none needs clearing. */
  private marks: Doubles;
  private stamp: f64;
  private lists: DegreeLists;
  private hashes: Integers;
  private hashHeads: Integers;
  private hashNext: Integers;
  /** Merged variables form a ring. */
  private rings: Integers;
  private order: Integers;
  private ordered: i32;
  private weightLeft: i32;
  private firstHalo: i32;

  start(graph: Graph, count: i32): QuotientGraph {
    const size = graph.size;
    const offsets = graph.offsets;
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    this.size = size;
    this.firstHalo = count;
    this.poolEnd = offsets[size];
    this.poolSize = this.poolEnd + this.poolEnd / 3 + 2 * size;
    this.pool = reserve<i32>(this.poolSize);
    this.sparePool = reserve<i32>(this.poolSize);
    this.starts = reserve<i32>(size);
    this.lengths = reserve<i32>(size);
    this.elementCounts = filled(size, 0);
    this.weights = reserve<i32>(size);
    this.degrees = reserve<i32>(size);
    this.marks = reserve<f64>(size);
    this.stamp = 2;
    this.weightLeft = graph.totalWeight;
    this.lists = DegreeLists.create(size, this.weightLeft);
    this.hashes = filled(size, 0);
    this.hashHeads = filled(size, -1);
    this.hashNext = filled(size, 0);
    this.rings = sequence(size);
    this.order = reserve<i32>(count);
    this.ordered = 0;
    copy(this.pool, neighbours, this.poolEnd);
    copy(this.starts, offsets, size);
    copy(this.weights, weights, size);
    for (let vertex = 0; vertex < size; vertex++) {
      let degree = 0;
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) degree += weights[neighbours[edge]];
      this.lengths[vertex] = offsets[vertex + 1] - offsets[vertex];
      this.degrees[vertex] = degree;
      this.marks[vertex] = 1;
      if (vertex < count) this.lists.insert(vertex, degree);
    }
    return this;
  }

  eliminateAll(): Integers {
    while (this.ordered < this.firstHalo) {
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

  private emit(variable: i32): void {
    this.weightLeft -= abs(this.weights[variable]);
    this.weights[variable] = 0;
    let member = variable;
    do {
      this.order[this.ordered++] = member;
      member = this.rings[member];
    } while (member !== variable);
  }

  /** Lists the pivot's neighbours, direct or through its elements, which the new element absorbs. */
  private formElement(pivot: i32): void {
    if (this.poolEnd + this.size > this.poolSize) this.compactPool();
    const pool = this.pool;
    const starts = this.starts;
    const lengths = this.lengths;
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

  private collect(first: i32, end: i32): void {
    const pool = this.pool;
    const weights = this.weights;
    for (let place = first; place < end; place++) {
      const variable = pool[place];
      if (weights[variable] <= 0) continue;
      weights[variable] = -weights[variable];
      pool[this.poolEnd++] = variable;
      if (variable < this.firstHalo) this.lists.remove(variable, this.degrees[variable]);
    }
  }

  private absorb(vertex: i32): void {
    this.marks[vertex] = ABSORBED;
    this.lengths[vertex] = 0;
  }

  /** Marks each element near the new one with `stamp` plus its weight outside the new one. Returns a bound on that. */
  private measureElements(first: i32, end: i32): i32 {
    const pool = this.pool;
    const starts = this.starts;
    const elementCounts = this.elementCounts;
    const marks = this.marks;
    const degrees = this.degrees;
    const stamp = this.stamp;
    let largest = 0;
    for (let place = first; place < end; place++) {
      const variable = pool[place];
      const weight = -this.weights[variable];
      for (let its = starts[variable], last = its + elementCounts[variable]; its < last; its++) {
        const element = pool[its];
        if (marks[element] >= stamp) marks[element] -= weight;
        else if (marks[element] !== ABSORBED) {
          marks[element] = stamp + degrees[element] - weight;
          largest = max(largest, degrees[element]);
        }
      }
    }
    return largest;
  }

  /** Prunes a variable's list, adds the new element to it, and bounds its degree outside that element. */
  private updateVariable(variable: i32, pivot: i32): void {
    const pool = this.pool;
    const marks = this.marks;
    const weights = this.weights;
    const stamp = this.stamp;
    const first = this.starts[variable];
    const firstVariable = first + this.elementCounts[variable];
    let kept = first;
    let degree = 0;
    let hash = 0;
    for (let place = first; place < firstVariable; place++) {
      const element = pool[place];
      if (marks[element] > stamp) {
        degree += (marks[element] - stamp) as i32;
        hash += element;
        pool[kept++] = element;
      } else this.absorb(element);
    }
    const elementsEnd = kept;
    for (let place = firstVariable, end = first + this.lengths[variable]; place < end; place++) {
      const neighbour = pool[place];
      if (weights[neighbour] <= 0) continue;
      degree += weights[neighbour];
      hash += neighbour;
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
    this.degrees[variable] = min(this.degrees[variable], degree);
    const bucket = ((hash as u32) % this.size) as i32;
    this.hashes[variable] = bucket;
    this.hashNext[variable] = this.hashHeads[bucket];
    this.hashHeads[bucket] = variable;
  }

  /** Merges the variables with equal lists among those that share a hash with this one. */
  private mergeTwins(member: i32): void {
    const pool = this.pool;
    const starts = this.starts;
    const lengths = this.lengths;
    const marks = this.marks;
    const weights = this.weights;
    const hashNext = this.hashNext;
    const rings = this.rings;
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

  private finishElement(pivot: i32, first: i32, end: i32): void {
    const pool = this.pool;
    const weights = this.weights;
    const degrees = this.degrees;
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
      degrees[variable] = min(degrees[variable] + total, this.weightLeft) - weights[variable];
      this.lists.insert(variable, degrees[variable]);
    }
    degrees[pivot] = total;
    this.lengths[pivot] = kept - first;
    this.poolEnd = kept;
  }

  private compactPool(): void {
    const pool = this.pool;
    const starts = this.starts;
    const lengths = this.lengths;
    const compacted = this.sparePool;
    let end = 0;
    for (let vertex = 0; vertex < this.size; vertex++) {
      const start = starts[vertex];
      starts[vertex] = end;
      for (let place = 0; place < lengths[vertex]; place++) compacted[end++] = pool[start + place];
    }
    this.sparePool = pool;
    this.pool = compacted;
    this.poolEnd = end;
  }
}
