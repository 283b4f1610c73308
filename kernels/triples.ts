// Vectors of three, and 3 × 3 matrices by rows.

import { Doubles } from "./span";

export function dot(a: Doubles, b: Doubles): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(out: Doubles, stride: i32, scale: f64, a: Doubles, b: Doubles): void {
  out[0] = scale * (a[1] * b[2] - a[2] * b[1]);
  out[stride] = scale * (a[2] * b[0] - a[0] * b[2]);
  out[2 * stride] = scale * (a[0] * b[1] - a[1] * b[0]);
}

export function determinant(m: Doubles): f64 {
  return m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

/** out = (x, y, z) M */
export function blend(out: Doubles, x: f64, y: f64, z: f64, m: Doubles): void {
  const first = x * m[0] + y * m[3] + z * m[6];
  const second = x * m[1] + y * m[4] + z * m[7];
  out[2] = x * m[2] + y * m[5] + z * m[8];
  out[0] = first;
  out[1] = second;
}
