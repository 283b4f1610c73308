import { Doubles } from "../../../kernels/span";
import { dot } from "../../../kernels/triples";
import { Turn } from "./cell";

/** Replaces three entries v, which lie `stride` apart, by d × v: a force on a director d becomes its moment. */
function toMoment(d: Doubles, entries: Doubles, stride: i32): void {
  const x = entries[0];
  const y = entries[stride];
  const z = entries[2 * stride];
  entries[0] = d[1] * z - d[2] * y;
  entries[stride] = d[2] * x - d[0] * z;
  entries[2 * stride] = d[0] * y - d[1] * x;
}

/** Does that to the last entries of a vector, which stand for `count` directors. */
export function toMoments(directors: Doubles, count: i32, forces: Doubles, size: i32): void {
  for (let a = 0; a < count; a++) toMoment(directors.from(3 * a), forces.from(size - 3 * (count - a)), 1);
}

/** Does it to the rows and the columns of a square matrix. */
export function toSpins(directors: Doubles, count: i32, matrix: Doubles, size: i32): void {
  for (let k = 0; k < size; k++) toMoments(directors, count, matrix.from(k * size), size);
  for (let a = 0; a < count; a++)
    for (let k = 0; k < size; k++)
      toMoment(directors.from(3 * a), matrix.from((size - 3 * (count - a)) * size + k), size);
}

/** Replaces a moment, whose entries lie `stride` apart, by the forces on the unknowns of its node. */
export function toUnknowns(turn: Turn, entries: Doubles, stride: i32): void {
  const x = entries[0];
  const y = entries[stride];
  const z = entries[2 * stride];
  for (let j = 0; j < 3; j++)
    entries[j * stride] = turn.spinOf(j)[0] * x + turn.spinOf(j)[1] * y + turn.spinOf(j)[2] * z;
}

/** Adds to a 3 × 3 block the derivative of the moment d × f by a spin that turns d: d ⊗ f − (d · f) I. */
export function addTurning(d: Doubles, f: Doubles, scale: f64, block: Doubles): void {
  const along = dot(d, f);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++) block[3 * i + j] += scale * (d[i] * f[j] - (i === j ? along : 0));
}
