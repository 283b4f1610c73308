import { cross, dot, type Vector } from "../vector.ts";

/** A rotation by the angle φ about the unit vector e, as sin(φ/2) e and cos(φ/2). */
export type Quaternion = readonly [x: number, y: number, z: number, w: number];

export const UNTURNED: Quaternion = [0, 0, 0, 1];

export function quaternionOf(vector: ArrayLike<number>): Quaternion {
  const angle = Math.sqrt(dot(vector, vector));
  const scale = angle > 0 ? Math.sin(angle / 2) / angle : 0.5;
  return [scale * vector[0], scale * vector[1], scale * vector[2], Math.cos(angle / 2)];
}

/** The rotation `first`, and then `second`. */
export function composed(first: Quaternion, second: Quaternion): Quaternion {
  const across = cross(second, first);
  const part = (i: number) => second[3] * first[i] + first[3] * second[i] + across[i];
  const along = first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
  return [part(0), part(1), part(2), first[3] * second[3] - along];
}

/** R v − v, which loses nothing to round-off however small the rotation is. */
export function shiftBy(rotation: Quaternion, vector: ArrayLike<number>): Vector {
  const once = cross(rotation, vector);
  const twice = cross(rotation, once);
  const w = rotation[3];
  return [2 * (w * once[0] + twice[0]), 2 * (w * once[1] + twice[1]), 2 * (w * once[2] + twice[2])];
}

/** After whole turns, an axis that a rotation has by less than this is noise. */
const WHOLE = 1e-6;

/** Of all the rotation vectors that give a rotation, the one nearest to a guess. */
export function vectorNear(rotation: Quaternion, guess: Vector): Vector {
  const [x, y, z, w] = rotation;
  const [sine, length] = [Math.hypot(x, y, z), Math.hypot(...guess)];
  const whole = sine < WHOLE && length > Math.PI;
  const axis = whole ? guess.map((part) => part / length) : [x, y, z].map((part) => part / (sine || 1));
  const angle = 2 * Math.atan2(dot(axis, rotation), w);
  const turned = angle + 2 * Math.PI * Math.round((dot(axis, guess) - angle) / (2 * Math.PI));
  return [turned * axis[0], turned * axis[1], turned * axis[2]];
}
