import { AXES, cross, dot, type Vector } from "../vector.ts";

/**
 * A change δψ of a rotation vector turns by the spin δω = T δψ, with T = I + b ψ× + c ψ× ψ×. Returns b and c, and
 * their derivatives by the angle, over the angle.
 */
function coefficientsOf(psi: Vector): [b: number, c: number, bRate: number, cRate: number] {
  const square = psi[0] * psi[0] + psi[1] * psi[1] + psi[2] * psi[2];
  if (square < 0.01) {
    const series = (a: number, b: number, c: number, d: number) =>
      1 / a - square * (1 / b - square * (1 / c - square / d));
    return [
      series(2, 24, 720, 40320),
      series(6, 120, 5040, 362880),
      -series(12, 180, 6720, 453600),
      -series(60, 1260, 60480, 4989600),
    ];
  }
  const angle = Math.sqrt(square);
  const a = Math.sin(angle) / angle;
  const [b, c] = [(1 - Math.cos(angle)) / square, (1 - a) / square];
  return [b, c, (a - 2 * b) / square, (b - 3 * c) / square];
}

/** The vectors p, q and r of Tᵀ m = p mₓ + q m_y + r m_z. They are also the rows of T. */
export function spinRows(psi: Vector): Vector[] {
  const { 0: b, 1: c } = coefficientsOf(psi);
  const x = psi[0];
  const y = psi[1];
  const z = psi[2];
  return [
    [1 - c * (y * y + z * z), c * x * y - b * z, c * x * z + b * y],
    [c * x * y + b * z, 1 - c * (x * x + z * z), c * y * z - b * x],
    [c * x * z - b * y, c * y * z + b * x, 1 - c * (x * x + y * y)],
  ];
}

/** The moment m behind a force Tᵀ m on the unknowns ψ, by Cramer's rule. */
export function momentInSpace(psi: Vector, force: ArrayLike<number>): Vector {
  const [p, q, r] = spinRows(psi);
  const [x, y, z] = [cross(q, r), cross(r, p), cross(p, q)].map((dual) => dot(dual, force) / dot(p, cross(q, r)));
  return [x, y, z];
}

/**
 * Turns three entries of some forces, from `at` on, from a moment into Tᵀ m. Their rows and columns of a square
 * matrix, which were derivatives by a spin, become derivatives by ψ.
 */
export function toChart(psi: Vector, at: number, forces: Float64Array, matrix?: Float64Array): void {
  const moment = [forces[at], forces[at + 1], forces[at + 2]];
  const rows = spinRows(psi);
  transform(rows, forces, at, 1, 0, 1);
  if (!matrix) return;
  const size = forces.length;
  transform(rows, matrix, at * size, size, 1, size);
  transform(rows, matrix, at, 1, size, size);
  // The change of Tᵀ under the same moment.
  const [b, c, bRate, cRate] = coefficientsOf(psi);
  const once = cross(psi, moment);
  const twice = cross(psi, once);
  for (let j = 0; j < 3; j++) {
    const skew = cross(moment, AXES[j]);
    for (let i = 0; i < 3; i++) {
      const bent = AXES[i][j] * dot(psi, moment) + psi[i] * moment[j] - 2 * moment[i] * psi[j];
      matrix[(at + i) * size + at + j] += b * skew[i] + c * bent + (cRate * twice[i] - bRate * once[i]) * psi[j];
    }
  }
}

/** Multiplies `count` vectors by Tᵀ. Their entries lie `stride` apart, and each starts `step` after the one before. */
function transform(
  rows: readonly Vector[],
  entries: Float64Array,
  first: number,
  stride: number,
  step: number,
  count: number,
): void {
  const px = rows[0][0],
    py = rows[0][1],
    pz = rows[0][2];
  const qx = rows[1][0],
    qy = rows[1][1],
    qz = rows[1][2];
  const rx = rows[2][0],
    ry = rows[2][1],
    rz = rows[2][2];
  for (let k = 0, at = first; k < count; k++, at += step) {
    const x = entries[at];
    const y = entries[at + stride];
    const z = entries[at + 2 * stride];
    entries[at] = px * x + qx * y + rx * z;
    entries[at + stride] = py * x + qy * y + ry * z;
    entries[at + 2 * stride] = pz * x + qz * y + rz * z;
  }
}
