// What makes the matrices of one level from those of the level above.

import { Doubles, Integers } from "../../../../kernels/span";
import { Team, Thread } from "../runtime/team";
import { Block, Blocks, forEachRow, job, Singles } from "./blocks";

/**
 * Writes the length of each row of C = A B after its offset. `marks` has −1 for each of B's columns and each thread.
 */
export function countProduct(team: Team, a: Blocks, b: Blocks, c: Blocks, marks: usize, width: i32): void {
  setOperands(a, b, c, marks, width);
  forEachRow(team, countRows);
}

/** Fills the columns and the values in the stale rows of that product, whose offsets are known. */
export function fillProduct(team: Team, a: Blocks, b: Blocks, c: Blocks, marks: usize, width: i32): void {
  setOperands(a, b, c, marks, width);
  forEachRow(team, fillRows);
}

function setOperands(a: Blocks, b: Blocks, c: Blocks, marks: usize, width: i32): void {
  job.a = a;
  job.b = b;
  job.c = c;
  job.x = marks;
  job.step = 4 * width;
}

function countRows(first: i32, end: i32, thread: Thread): void {
  const a = job.a;
  const offsets = job.b.offsets;
  const columns = job.b.columns;
  const marks = changetype<Integers>(job.x + job.step * thread.rank);
  for (let row = first; row < end; row++) {
    let count = 0;
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop; k++) {
      for (let l = offsets[a.columns[k]], last = offsets[a.columns[k] + 1]; l < last; l++) {
        count += i32(marks[columns[l]] !== row);
        marks[columns[l]] = row;
      }
    }
    job.c.offsets[row + 1] = count;
  }
}

function fillRows(first: i32, end: i32, thread: Thread): void {
  const a = job.a;
  const b = job.b;
  const c = job.c;
  const places = changetype<Integers>(job.x + job.step * thread.rank);
  const columns = b.columns;
  const values = b.values;
  const sums = c.values;
  for (let row = first; row < end; row++) {
    if (!c.stale[row]) continue;
    const start = c.offsets[row];
    let next = start;
    memory.fill(sums.at(9 * start), 0, 72 * (c.offsets[row + 1] - start));
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop; k++) {
      const left = blockOf(a, k, thread.buffer);
      for (let l = b.offsets[a.columns[k]], last = b.offsets[a.columns[k] + 1]; l < last; l++) {
        const column = columns[l];
        if (places[column] < start || places[column] >= next) {
          c.columns[next] = column;
          places[column] = next++;
        }
        changetype<Block>(sums.at(9 * places[column])).addProduct(left, values.from(9 * l));
      }
    }
  }
}

/** The doubles of a block, which a transpose lays out in some `room`. */
function blockOf(a: Blocks, k: i32, room: Doubles): Doubles {
  if (!changetype<usize>(a.sources)) return a.values.from(9 * k);
  const original = a.values.from(9 * a.sources[k]);
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) room[3 * i + j] = original[3 * j + i];
  return room;
}

/** `next` is room for an offset of each row of the result. */
export function transposeBlocks(a: Blocks, out: Blocks, next: Integers): void {
  out.values = a.values;
  memory.fill(out.offsets.at(0), 0, 4 * (out.rows + 1));
  for (let k = 0; k < a.offsets[a.rows]; k++) out.offsets[a.columns[k] + 1] += 1;
  for (let row = 0; row < out.rows; row++) {
    next[row] = out.offsets[row];
    out.offsets[row + 1] += out.offsets[row];
  }
  for (let row = 0; row < a.rows; row++) {
    for (let k = a.offsets[row]; k < a.offsets[row + 1]; k++) {
      const at = next[a.columns[k]];
      next[a.columns[k]] = at + 1;
      out.columns[at] = row;
      out.sources[at] = k;
    }
  }
}

/** Fills the singles of the stale rows from the doubles. */
export function roundBlocks(team: Team, a: Blocks): void {
  job.a = a;
  forEachRow(team, roundRows);
}

function roundRows(first: i32, end: i32, thread: Thread): void {
  const a = job.a;
  for (let row = first; row < end; row++) {
    if (!a.stale[row]) continue;
    for (let k = a.offsets[row], stop = a.offsets[row + 1]; k < stop; k++) {
      const values = blockOf(a, k, thread.buffer);
      const singles = a.singles.from(9 * k);
      for (let m = 0; m < 9; m++) singles[m] = values[m] as f32;
    }
  }
}

/** The squared Frobenius norm of each block. */
export function measureBlocks(team: Team, a: Blocks, out: usize): void {
  job.a = a;
  job.out = out;
  forEachRow(team, measureRows);
}

function measureRows(first: i32, end: i32, _thread: Thread): void {
  const values = job.a.values;
  for (let k = job.a.offsets[first], stop = job.a.offsets[end]; k < stop; k++) {
    let sum: f64 = 0;
    for (let m = 9 * k; m < 9 * k + 9; m++) sum += values[m] * values[m];
    changetype<Doubles>(job.out)[k] = sum;
  }
}

const block = changetype<Doubles>(memory.data(72, 8));

/**
 * Those of the stale rows. An unknown with a zero diagonal is padding, and gets zeros. Returns false if a block is not
 * positive.
 */
export function invertDiagonal(a: Blocks, inverses: Singles): bool {
  for (let row = 0; row < a.rows; row++) {
    if (!a.stale[row]) continue;
    memory.fill(block.at(0), 0, 72);
    for (let k = a.offsets[row]; k < a.offsets[row + 1]; k++)
      if (a.columns[k] === row) memory.copy(block.at(0), a.values.at(9 * k), 72);
    for (let p = 0; p < 3; p++) {
      const pivot = block[4 * p];
      if (!(pivot >= 0)) return false;
      block[4 * p] = 1;
      for (let j = 0; j < 3; j++) block[3 * p + j] = pivot > 0 ? block[3 * p + j] / pivot : 0;
      for (let i = 0; i < 3; i++) {
        if (i === p) continue;
        const factor = block[3 * i + p];
        block[3 * i + p] = 0;
        for (let j = 0; j < 3; j++) block[3 * i + j] -= factor * block[3 * p + j];
      }
    }
    for (let m = 0; m < 9; m++) inverses[9 * row + m] = block[m] as f32;
  }
  return true;
}

/** Turns the product A T into T − ω D⁻¹ A T. */
export function smoothBlocks(team: Team, product: Blocks, tentative: Blocks, inverses: Singles, omega: f64): void {
  job.a = product;
  job.b = tentative;
  job.inverses = inverses;
  job.alpha = omega;
  forEachRow(team, smoothRows);
}

function smoothRows(first: i32, end: i32, thread: Thread): void {
  const a = job.a;
  const t = job.b;
  const inverse = thread.buffer;
  const old = thread.buffer.from(9);
  for (let row = first; row < end; row++) {
    for (let m = 0; m < 9; m++) inverse[m] = -job.alpha * job.inverses[9 * row + m];
    for (let k = a.offsets[row]; k < a.offsets[row + 1]; k++) {
      const target = a.values.from(9 * k);
      let own = t.offsets[row];
      while (own < t.offsets[row + 1] && t.columns[own] !== a.columns[k]) own++;
      for (let m = 0; m < 9; m++) {
        old[m] = target[m];
        target[m] = own < t.offsets[row + 1] ? t.values[9 * own + m] : 0;
      }
      changetype<Block>(target).addProduct(inverse, old);
    }
  }
}
