type Vector = readonly number[];

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** About a unit axis, right-handed, by the angle that has this cosine and sine. */
export function turned(vector: Vector, axis: Vector, [cosine, sine]: Vector): number[] {
  const [along, across] = [dot(axis, vector), cross(axis, vector)];
  return vector.map((x, k) => along * axis[k] + cosine * (x - along * axis[k]) + sine * across[k]);
}
