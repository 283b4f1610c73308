import { InputError } from "./errors.ts";

/** Along x, y and z. */
export type Vector = [number, number, number];

/** The unit vectors along x, y and z. */
export const AXES: readonly (readonly number[])[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

// The engine slows a loop many times over once it has met many kinds of array. So long vectors have loops of their own.
const isLong = (vector: ArrayLike<number>): vector is Float64Array =>
  vector.length > 32 && vector instanceof Float64Array;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length === 3) return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  if (isLong(a) && isLong(b)) return dotLong(a, b);
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function cross(a: ArrayLike<number>, b: ArrayLike<number>): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The unit vector along two or three numbers. Throws an InputError about `what` if they have no direction. */
export function unitVector(vector: ArrayLike<number>, what: string): Vector {
  const [x, y, z = 0] = Array.from(vector);
  const length = Math.hypot(x, y, z);
  if (!(length > 0 && length < Infinity)) throw new InputError(`${what} has no direction`);
  return [x / length, y / length, z / length];
}

/** The right-handed orthonormal frame whose first axis lies along `xAxis`, and whose second leans towards `yAxis`. */
export function frameOf(xAxis: ArrayLike<number>, yAxis: ArrayLike<number>): [Vector, Vector, Vector] {
  const x = unitVector(xAxis, "the x axis");
  const across = cross(x, unitVector(yAxis, "the y axis"));
  if (Math.hypot(...across) < 1e-6) throw new InputError("the x and y axes are parallel");
  const z = unitVector(across, "the z axis");
  return [x, cross(z, x), z];
}

/** The frame of a member that runs along `x`: its y is Z × x, or Y if it runs along Z. */
export function memberFrame(x: ArrayLike<number>): [Vector, Vector, Vector] {
  return frameOf(x, Math.hypot(x[0], x[1]) < 1e-6 * Math.abs(x[2]) ? [0, 1, 0] : cross([0, 0, 1], x));
}

/** The largest absolute entry; NaN if any entry is. */
export function largestMagnitude(values: ArrayLike<number>): number {
  if (isLong(values)) return largestLong(values);
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** target += scale · source, as far as both reach */
export function addScaled(target: Float64Array | number[], scale: number, source: ArrayLike<number>): void {
  const end = Math.min(target.length, source.length);
  if (isLong(target) && isLong(source)) addLong(target, scale, source, end);
  else for (let i = 0; i < end; i++) target[i] += scale * source[i];
}

function dotLong(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function largestLong(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++)
    if (!(Math.abs(values[i]) <= largest)) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

function addLong(target: Float64Array, scale: number, source: Float64Array, end: number): void {
  for (let i = 0; i < end; i++) target[i] += scale * source[i];
}
