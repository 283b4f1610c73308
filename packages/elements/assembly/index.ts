// The points of one volume, in small strain or in Green and Lagrange's. `src/solid/volume-kernel.ts` drives this, and the
// law is asked between `strain` and `integrate`. Tensors are ordered xx, yy, zz, xy, yz, xz.

import { addOnEachAxis, addScaled, multiplyColumns } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";

const NODES = 27;
const POINTS = 27;
const SIZE = 3 * NODES;

/** The rule: for each point and node ∂N/∂ξ, and each point's weight. */
export const local = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
export const weights = changetype<Doubles>(memory.data(8 * POINTS, 16));
/** The nodes' positions from the first, and their displacements. */
export const offsets = changetype<Doubles>(memory.data(8 * SIZE, 16));
export const u = changetype<Doubles>(memory.data(8 * SIZE, 16));
export const strains = changetype<Doubles>(memory.data(8 * 6 * POINTS, 16));
export const stresses = changetype<Doubles>(memory.data(8 * 6 * POINTS, 16));
export const tangents = changetype<Doubles>(memory.data(8 * 36 * POINTS, 16));
/** Of a linear law, without strain. */
export const prestress = changetype<Doubles>(memory.data(8 * 6, 16));
export const forces = changetype<Doubles>(memory.data(8 * SIZE, 16));
export const matrix = changetype<Doubles>(memory.data(8 * SIZE * SIZE, 16));

const volumes = changetype<Doubles>(memory.data(8 * POINTS, 16));
/** Three rows for each point, ∂N/∂x to ∂N/∂z, and the same times the stress. */
const gradients = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
const stressed = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
/** Six rows for each point, the slopes of its strain, and the same times its tangent. */
const slopes = changetype<Doubles>(memory.data(8 * 6 * SIZE * POINTS, 16));
const stiffened = changetype<Doubles>(memory.data(8 * 6 * SIZE * POINTS, 16));
const transposed = changetype<Doubles>(memory.data(8 * 36, 16));
const scalars = changetype<Doubles>(memory.data(8 * NODES * NODES, 16));
/** 3 × 3, by rows: F at each point, and three for the present one. */
const deformations = changetype<Doubles>(memory.data(8 * 9 * POINTS, 16));
const J = changetype<Doubles>(memory.data(8 * 9, 16));
const cofactors = changetype<Doubles>(memory.data(8 * 9, 16));
const H = changetype<Doubles>(memory.data(8 * 9, 16));

/** Fills the strains. `moved` is 1 in large rotation, and otherwise 0. Returns false if the cell has turned inside out. */
export function strain(nodes: i32, points: i32, moved: f64): bool {
  for (let q = 0; q < points; q++) {
    const g = gradients.from(3 * nodes * q);
    volumes[q] = weights[q] * abs(mapPoint(nodes, local.from(3 * nodes * q), g));
    for (let i = 0; i < 3; i++) sumRow(H.from(3 * i), u.from(i), g, nodes, 1, nodes);
    for (let a = 0; a < 3; a++) {
      const b = a === 2 ? 0 : a + 1;
      strains[6 * q + a] = H[4 * a] + (moved * columnProduct(a, a)) / 2;
      strains[6 * q + 3 + a] = H[3 * a + b] + H[3 * b + a] + moved * columnProduct(a, b);
    }
    for (let m = 0; m < 9; m++) J[m] = moved * H[m] + (m & 3 ? 0 : 1);
    if (!(fillCofactors() > 0)) return false;
    for (let m = 0; m < 9; m++) deformations[9 * q + m] = J[m];
  }
  return true;
}

/** Fills the stresses of a linear law, whose tangent is that of the first point. */
export function respondLinearly(points: i32): void {
  for (let k = 0; k < 6 * points; k += 6) {
    for (let i = 0; i < 6; i++) {
      let sum = prestress[i];
      for (let j = 0; j < 6; j++) sum += tangents[6 * i + j] * strains[k + j];
      stresses[k + i] = sum;
    }
  }
}

/** Fills the forces from the stresses and, if `stiffening`, the matrix from the tangents. */
export function integrate(nodes: i32, points: i32, moved: f64, stiffening: bool, symmetric: bool): void {
  const size = 3 * nodes;
  memory.fill(forces.at(0), 0, 8 * size);
  for (let q = 0; q < points; q++) addForces(nodes, q);
  if (!stiffening) return;
  for (let q = 0; q < points; q++) {
    const own = slopes.from(6 * q * size);
    fillSlopes(nodes, deformations.from(9 * q), gradients.from(q * size), own);
    for (let k = 0; k < 36; k++) transposed[k] = volumes[q] * tangents[36 * q + 6 * (k % 6) + k / 6];
    multiplyColumns(transposed, own, stiffened.from(6 * q * size), 6, size, 6, false);
  }
  multiplyColumns(slopes, stiffened, matrix, size, size, 6 * points, symmetric);
  if (!moved) return;
  memory.fill(stressed.at(0), 0, 8 * points * size);
  for (let k = 0; k < 3 * points; k++) {
    const q = k / 3;
    for (let a = k - 3 * q, b = 0; b < 3; b++) {
      const entry = a === b ? a : a + b === 2 ? 5 : 3 + min(a, b);
      addScaled(stressed.from(k * nodes), stresses[6 * q + entry], gradients.from((3 * q + b) * nodes), nodes);
    }
  }
  multiplyColumns(gradients, stressed, scalars, nodes, nodes, 3 * points, true);
  addOnEachAxis(scalars, matrix, nodes);
}

/** Those of F S, with the stress S multiplied by the point's volume for good. */
function addForces(nodes: i32, q: i32): void {
  const S = stresses.from(6 * q);
  const g = gradients.from(3 * nodes * q);
  for (let k = 0; k < 6; k++) S[k] *= volumes[q];
  for (let i = 0; i < 3; i++) {
    const F = deformations.from(9 * q + 3 * i);
    const x = F[0] * S[0] + F[1] * S[3] + F[2] * S[5];
    const y = F[0] * S[3] + F[1] * S[1] + F[2] * S[4];
    const z = F[0] * S[5] + F[1] * S[4] + F[2] * S[2];
    for (let a = 0; a < nodes; a++) forces[3 * a + i] += x * g[a] + y * g[nodes + a] + z * g[2 * nodes + a];
  }
}

/** Fills a point's gradients, and returns its Jacobian determinant. */
function mapPoint(nodes: i32, own: Doubles, g: Doubles): f64 {
  for (let i = 0; i < 3; i++) sumRow(J.from(3 * i), offsets.from(i), own, nodes, 3, 1);
  const determinant = fillCofactors();
  for (let i = 0; i < 3; i++) {
    const x = cofactors[3 * i] / determinant;
    const y = cofactors[3 * i + 1] / determinant;
    const z = cofactors[3 * i + 2] / determinant;
    for (let a = 0; a < nodes; a++) g[i * nodes + a] = x * own[3 * a] + y * own[3 * a + 1] + z * own[3 * a + 2];
  }
  return determinant;
}

/** out[k] = Σₐ values[3 a] · table[a · byNode + k · byAxis] */
function sumRow(out: Doubles, values: Doubles, table: Doubles, nodes: i32, byNode: i32, byAxis: i32): void {
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  for (let a = 0, at = 0; a < nodes; a++, at += byNode) {
    const value = values[3 * a];
    x += value * table[at];
    y += value * table[at + byAxis];
    z += value * table[at + 2 * byAxis];
  }
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** Of J, whose determinant it returns. */
function fillCofactors(): f64 {
  for (let i = 0, j = 3, k = 6; i < 9; i += 3, j = k, k = i - 3) {
    cofactors[i] = J[j + 1] * J[k + 2] - J[j + 2] * J[k + 1];
    cofactors[i + 1] = J[j + 2] * J[k] - J[j] * J[k + 2];
    cofactors[i + 2] = J[j] * J[k + 1] - J[j + 1] * J[k];
  }
  return J[0] * cofactors[0] + J[1] * cofactors[1] + J[2] * cofactors[2];
}

function columnProduct(a: i32, b: i32): f64 {
  return H[a] * H[b] + H[3 + a] * H[3 + b] + H[6 + a] * H[6 + b];
}

/** δE = sym(Fᵀ δH) */
function fillSlopes(nodes: i32, F: Doubles, g: Doubles, out: Doubles): void {
  const size = 3 * nodes;
  for (let i = 0; i < 3; i++) {
    const fx = F[3 * i];
    const fy = F[3 * i + 1];
    const fz = F[3 * i + 2];
    for (let a = 0, at = i; a < nodes; a++, at += 3) {
      const x = g[a];
      const y = g[nodes + a];
      const z = g[2 * nodes + a];
      out[at] = fx * x;
      out[at + size] = fy * y;
      out[at + 2 * size] = fz * z;
      out[at + 3 * size] = fx * y + fy * x;
      out[at + 4 * size] = fy * z + fz * y;
      out[at + 5 * size] = fx * z + fz * x;
    }
  }
}
