// Between compressed rows of numbers and the blocks of the finest level.

import { Doubles, Integers } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";
import { Blocks, forEachRow, job } from "./blocks";

/** A sparse matrix in compressed rows. */
@unmanaged
export class Rows {
  count: i32;
  offsets: Integers;
  columns: Integers;
  values: Doubles;
}

/**
 * Fills A with the entries between motions. `unknownAt` gives the row for each axis of each point, or −1. `marks` has
 * −1 for each row and each thread.
 */
export function fillBlocks(team: Team, a: Blocks, source: Rows, unknownAt: usize, marks: usize): void {
  job.a = a;
  job.x = changetype<usize>(source);
  job.y = unknownAt;
  job.out = marks;
  forEachRow(team, fillRows);
}

function fillRows(first: i32, end: i32, thread: Thread): void {
  const a = job.a;
  const source = changetype<Rows>(job.x);
  const columns = source.columns;
  const values = source.values;
  const unknownAt = changetype<Integers>(job.y);
  const places = changetype<Integers>(job.out).from(source.count * thread.rank);
  for (let p = first; p < end; p++) {
    memory.fill(a.values.at(9 * a.offsets[p]), 0, 72 * (a.offsets[p + 1] - a.offsets[p]));
    for (let k = a.offsets[p], stop = a.offsets[p + 1]; k < stop; k++) {
      const unknowns = unknownAt.from(3 * a.columns[k]);
      for (let j = 0; j < 3; j++) if (unknowns[j] >= 0) places[unknowns[j]] = 9 * k + 3 * j;
    }
    for (let i = 0; i < 3; i++) {
      const row = unknownAt[3 * p + i];
      if (row < 0) continue;
      const target = a.values.from(i);
      for (let k = source.offsets[row], stop = source.offsets[row + 1]; k < stop; k++)
        if (places[columns[k]] >= 0) target[places[columns[k]]] = values[k];
    }
  }
}

/** Completes a symmetric matrix that has each entry on one side only. `mirrors` gives the block across the diagonal. */
export function mirrorBlocks(team: Team, a: Blocks, mirrors: usize): void {
  job.a = a;
  job.x = mirrors;
  forEachRow(team, mirrorRows);
}

function mirrorRows(first: i32, end: i32, _thread: Thread): void {
  const mirrors = changetype<Integers>(job.x);
  const values = job.a.values;
  for (let k = job.a.offsets[first], stop = job.a.offsets[end]; k < stop; k++) {
    if (mirrors[k] < k) continue;
    const own = values.from(9 * k);
    const other = values.from(9 * mirrors[k]);
    for (let i = 0; i < 3; i++) {
      for (let j = own === other ? i + 1 : 0; j < 3; j++) {
        own[3 * i + j] += other[3 * j + i];
        other[3 * j + i] = own[3 * i + j];
      }
    }
  }
}

/** A −= C S⁻¹ B, for a diagonal S, given the rows of Cᵀ and of B. `blockOf` is room for a number at each point. */
export function addSprings(a: Blocks, c: Rows, softness: Doubles, b: Rows, blockOf: Integers): void {
  const columns = b.columns;
  const slopes = b.values;
  for (let m = 0; m < c.count; m++) {
    const start = b.offsets[m];
    const stop = b.offsets[m + 1];
    for (let k = c.offsets[m], known = -1; k < c.offsets[m + 1]; k++) {
      const p = c.columns[k] / 3;
      if (p !== known) for (let l = a.offsets[p]; l < a.offsets[p + 1]; l++) blockOf[a.columns[l]] = l;
      known = p;
      const target = a.values.from(c.columns[k] - 3 * p);
      const force = c.values[k] / softness[m];
      for (let l = start; l < stop; l++) {
        const q = ((columns[l] as u32) / 3) as i32;
        target[9 * (blockOf[q] - q) + 3 * columns[l]] -= force * slopes[l];
      }
    }
  }
}

/** out = A x */
export function multiplyRows(a: Rows, x: Doubles, out: Doubles): void {
  const columns = a.columns;
  const values = a.values;
  for (let row = 0; row < a.count; row++) {
    let sum: f64 = 0;
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop; k++) sum += values[k] * x[columns[k]];
    out[row] = sum;
  }
}

/** out += Aᵀ x */
export function addRows(a: Rows, x: Doubles, out: Doubles): void {
  const columns = a.columns;
  const values = a.values;
  for (let row = 0; row < a.count; row++) {
    const factor = x[row];
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop; k++) out[columns[k]] += values[k] * factor;
  }
}
