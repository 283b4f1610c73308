import { multiplyAdd } from "../../../kernels/simd";
import { Doubles } from "../../../kernels/span";
import { blend, cross, determinant, dot } from "../../../kernels/triples";
import {
  deformations,
  determinants,
  input,
  inverses,
  local,
  POINTS,
  settings,
  strains,
  volumes,
  weights,
} from "./cell";

/** At each point, the rows ∂x/∂ξₖ and then the rows ∂u/∂ξₖ. */
const slopes = changetype<Doubles>(memory.data(8 * 18 * POINTS, 16));
/** The rows ∂u/∂xⱼ: at the present point, and what the bubbles add at all. */
const gradient = changetype<Doubles>(memory.data(8 * 9, 16));
const bulging = changetype<Doubles>(memory.data(8 * 9, 16));

/** Fills the determinants. */
export function map(): void {
  for (let q = 0; q < settings.points; q++) sumSlopes(local.from(3 * settings.nodes * q), slopes.from(18 * q));
  for (let q = 0; q < settings.points; q++) determinants[q] = determinant(slopes.from(18 * q));
}

/** Fills the strains, small or of Green and Lagrange. Returns false if the cell has turned inside out. */
export function strain(): bool {
  const moved = settings.large as f64;
  let isSound = true;
  map();
  for (let m = 0; m < 9; m++) bulging[m] = 0;
  for (let b = settings.nodes; b < settings.functions; b++)
    for (let m = 0; m < 9; m++) bulging[m] += input[6 * b + m / 3] * input[6 * b + 3 + (m % 3)];
  for (let q = 0; q < settings.points; q++) {
    const J = slopes.from(18 * q);
    const W = inverses.from(9 * q);
    const F = deformations.from(9 * q);
    const E = strains.from(6 * q);
    const scale = 1 / determinants[q];
    volumes[q] = weights[q] * abs(determinants[q]);
    cross(W, 3, scale, J.from(3), J.from(6));
    cross(W.from(1), 3, scale, J.from(6), J);
    cross(W.from(2), 3, scale, J, J.from(3));
    for (let j = 0; j < 9; j += 3) blend(gradient.from(j), W[j], W[j + 1], W[j + 2], J.from(9));
    if (settings.functions > settings.nodes) for (let m = 0; m < 9; m++) gradient[m] += bulging[m];
    const x = gradient;
    const y = gradient.from(3);
    const z = gradient.from(6);
    E[0] = x[0] + 0.5 * moved * dot(x, x);
    E[1] = y[1] + 0.5 * moved * dot(y, y);
    E[2] = z[2] + 0.5 * moved * dot(z, z);
    E[3] = x[1] + y[0] + moved * dot(x, y);
    E[4] = y[2] + z[1] + moved * dot(y, z);
    E[5] = z[0] + x[2] + moved * dot(z, x);
    for (let m = 0; m < 9; m++) F[m] = moved * gradient[m];
    for (let m = 0; m < 9; m += 4) F[m] += 1;
    if (!(determinant(F) > 0)) isSound = false;
  }
  return isSound;
}

/** The six numbers of each node go in three pairs. */
function sumSlopes(own: Doubles, out: Doubles): void {
  let xi0 = f64x2.splat(0);
  let xi1 = xi0;
  let xi2 = xi0;
  let eta0 = xi0;
  let eta1 = xi0;
  let eta2 = xi0;
  let zeta0 = xi0;
  let zeta1 = xi0;
  let zeta2 = xi0;
  for (let node = input.at(0), at = own.at(0), end = own.at(3 * settings.nodes); at !== end; node += 48, at += 24) {
    const xi = v128.load_splat<f64>(at);
    const eta = v128.load_splat<f64>(at, 8);
    const zeta = v128.load_splat<f64>(at, 16);
    xi0 = multiplyAdd(xi, v128.load(node), xi0);
    eta0 = multiplyAdd(eta, v128.load(node), eta0);
    zeta0 = multiplyAdd(zeta, v128.load(node), zeta0);
    xi1 = multiplyAdd(xi, v128.load(node, 16), xi1);
    eta1 = multiplyAdd(eta, v128.load(node, 16), eta1);
    zeta1 = multiplyAdd(zeta, v128.load(node, 16), zeta1);
    xi2 = multiplyAdd(xi, v128.load(node, 32), xi2);
    eta2 = multiplyAdd(eta, v128.load(node, 32), eta2);
    zeta2 = multiplyAdd(zeta, v128.load(node, 32), zeta2);
  }
  storeRows(out, xi0, xi1, xi2);
  storeRows(out.from(3), eta0, eta1, eta2);
  storeRows(out.from(6), zeta0, zeta1, zeta2);
}

function storeRows(out: Doubles, first: v128, second: v128, third: v128): void {
  v128.store(out.at(0), first);
  out[2] = f64x2.extract_lane(second, 0);
  out[9] = f64x2.extract_lane(second, 1);
  v128.store(out.at(10), third);
}
