import { dot, type Vector } from "../vector.ts";

/** A rotation by the angle φ about the unit vector e, as sin(φ/2) e and cos(φ/2). */
export type Quaternion = readonly [x: number, y: number, z: number, w: number];

export const UNTURNED: Quaternion = [0, 0, 0, 1];

export function quaternionOf(v: ArrayLike<number>): Quaternion {
  const angle = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  const scale = angle > 0 ? Math.sin(angle / 2) / angle : 0.5;
  return [scale * v[0], scale * v[1], scale * v[2], Math.cos(angle / 2)];
}

/** The rotation `a`, and then `b`. */
export function composed(a: Quaternion, b: Quaternion): Quaternion {
  return [
    b[3] * a[0] + a[3] * b[0] + b[1] * a[2] - b[2] * a[1],
    b[3] * a[1] + a[3] * b[1] + b[2] * a[0] - b[0] * a[2],
    b[3] * a[2] + a[3] * b[2] + b[0] * a[1] - b[1] * a[0],
    a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
  ];
}

/** R v − v, which loses nothing to round-off however small the rotation is. The vector starts `at` some entry. */
export function shiftBy(q: Quaternion, vector: ArrayLike<number>, at = 0): Vector {
  const x = 2 * (q[1] * vector[at + 2] - q[2] * vector[at + 1]);
  const y = 2 * (q[2] * vector[at] - q[0] * vector[at + 2]);
  const z = 2 * (q[0] * vector[at + 1] - q[1] * vector[at]);
  return [q[3] * x + q[1] * z - q[2] * y, q[3] * y + q[2] * x - q[0] * z, q[3] * z + q[0] * y - q[1] * x];
}

/** After whole turns, an axis that a rotation has by less than this is noise. */
const WHOLE = 1e-6;

/** Of all the rotation vectors that give a rotation, the one nearest to a guess. */
export function vectorNear(rotation: Quaternion, guess: Vector): Vector {
  const part: Vector = [rotation[0], rotation[1], rotation[2]];
  const sine = Math.sqrt(dot(part, part));
  const length = Math.sqrt(dot(guess, guess));
  const [along, size] = sine < WHOLE && length > Math.PI ? [guess, length] : [part, sine || 1];
  const axis: Vector = [along[0] / size, along[1] / size, along[2] / size];
  const angle = 2 * Math.atan2(dot(axis, part), rotation[3]);
  const turned = angle + 2 * Math.PI * Math.round((dot(axis, guess) - angle) / (2 * Math.PI));
  return [turned * axis[0], turned * axis[1], turned * axis[2]];
}
