import { Columns, Doubles, Integers } from "../../../../kernels/span";
import { TILE, tileStart, wholeTiles } from "../dense/tile";
import { exists, Front, PIVOT_BYTES, PROBES } from "../front";
import { Problem } from "../problem";
import { UPDATE_DEPTH } from "./update";

const WORTH_LIFTING: usize = 4 << 20;

/** The doubles in the first `count` columns of a triangle: Σⱼ (height − tileStart(j)). */
function leadingEntries(count: i32, height: i32): u64 {
  const whole = tileStart(count) as i64;
  return (count as i64) * height - (whole * (whole - TILE)) / 2 - (count - whole) * whole;
}

export function heightOf(order: i32): i32 {
  return wholeTiles(order + PROBES);
}

/** Bytes that outlive the front: the summed columns, the pivots, and the tables of indices and columns. */
export function keptBytes(triangles: i32, order: i32, summed: i32): u64 {
  const height = heightOf(order);
  return (8 * leadingEntries(summed, height) + 8 * height) * triangles + PIVOT_BYTES * summed;
}

export function contributionBytes(triangles: i32, order: i32, summed: i32): u64 {
  const height = heightOf(order);
  return 8 * (leadingEntries(wholeTiles(order), height) - leadingEntries(summed, height)) * triangles + 4 * height;
}

export function scratchBytes(order: i32, summed: i32): u64 {
  return 8 * (heightOf(order) as u64) * (2 + min(summed, UPDATE_DEPTH));
}

/** Sizes a front whose children are factored and finds room for it, or returns false. */
export function allocateFront(problem: Problem, front: Front): bool {
  let summed = front.owned;
  for (let child = front.firstChild; exists(child); child = child.nextSibling)
    summed += child.summed - child.eliminated;
  const order = summed + front.borderSize;
  const height = heightOf(order);
  const triangles = problem.symmetric ? 1 : 2;
  const kept = problem.keep(keptBytes(triangles, order, summed));
  const contribution = problem.borrow(contributionBytes(triangles, order, summed));
  const scratch = problem.borrow(scratchBytes(order, summed));
  if (!kept || !contribution || !scratch) return false;

  front.order = order;
  front.height = height;
  front.summed = summed;
  front.eliminated = 0;
  front.firstPending = 0;
  front.line = changetype<Doubles>(scratch);
  front.secondLine = front.line.from(height);
  front.packed = front.line.from(2 * height);
  front.contribution = contribution;
  front.contributionBytes = contributionBytes(triangles, order, summed) as usize;

  front.rows = changetype<Integers>(kept);
  front.columns = front.rows.from((triangles - 1) * height);
  front.lower = changetype<Columns>(front.columns.at(height));
  front.upper = front.lower.from((triangles - 1) * height);
  let next = placeColumns(front.lower, 0, summed, height, front.upper.at(height));
  if (!front.symmetric) next = placeColumns(front.upper, 0, summed, height, next);
  front.pivots = next;
  placeContribution(front);
  return true;
}

/**
 * Frees what a factored front no longer needs. A large contribution moves into the room that its children left, which
 * would otherwise stay out of the reach of the factors.
 */
export function tidyFront(problem: Problem, front: Front): void {
  problem.giveBack(changetype<usize>(front.line), scratchBytes(front.order, front.summed));
  if (!exists(front.parent)) problem.giveBack(front.contribution, front.contributionBytes);
  else if (front.contributionBytes >= WORTH_LIFTING) {
    front.contribution += problem.arenaOf(front.contribution).lift(front.contribution, front.contributionBytes);
    placeContribution(front);
  }
}

function placeContribution(front: Front): void {
  const end = wholeTiles(front.order);
  let next = placeColumns(front.lower, front.summed, end, front.height, front.contribution);
  if (!front.symmetric) next = placeColumns(front.upper, front.summed, end, front.height, next);
  front.targets = changetype<Integers>(next);
}

function placeColumns(triangle: Columns, first: i32, end: i32, height: i32, address: usize): usize {
  for (let j = first; j < end; j++) {
    triangle[j] = changetype<Doubles>(address - 8 * tileStart(j));
    address += 8 * (height - tileStart(j));
  }
  return address;
}
