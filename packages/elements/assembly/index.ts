// One volume, in small strain or in Green and Lagrange's. `src/solid/kernel-assembly.ts` drives this. It asks the law
// between `strain` and `integrate`, or leaves a linear one to `work`.

import { multiplyAdd } from "../../../kernels/simd";
import { Doubles } from "../../../kernels/span";
import { blend } from "../../../kernels/triples";
import { deformations, input, inverses, local, output, settings, strains, stresses, volumes } from "./cell";
import { fillMatrix } from "./stiffness";
import { strain } from "./strain";

export { determinants, input, local, output, settings, strains, stresses, tangents, weights } from "./cell";
export { map, strain } from "./strain";

/** Of a linear law: its stress without strain, and then its tangent by columns. */
export const law = changetype<Doubles>(memory.data(8 * 42, 16));
/** The columns of F S times the volume, and the same by the reference axes. */
const piola = changetype<Doubles>(memory.data(8 * 9, 16));
const pulled = changetype<Doubles>(memory.data(8 * 9, 16));

/** All of it, under the linear law. The tangents must be filled. */
export function work(): void {
  const isSound = strain();
  for (let k = 0; k < 6 * settings.points; k += 6) {
    let first = v128.load(law.at(0));
    let second = v128.load(law.at(2));
    let third = v128.load(law.at(4));
    for (let j = 0; j < 6; j++) {
      const part = v128.load_splat<f64>(strains.at(k + j));
      first = multiplyAdd(part, v128.load(law.at(6 * j + 6)), first);
      second = multiplyAdd(part, v128.load(law.at(6 * j + 8)), second);
      third = multiplyAdd(part, v128.load(law.at(6 * j + 10)), third);
    }
    v128.store(stresses.at(k), first);
    v128.store(stresses.at(k + 2), second);
    v128.store(stresses.at(k + 4), third);
  }
  integrate(isSound);
}

/** Fills the output from the stresses and the tangents. */
export function integrate(isSound: bool): void {
  const size = 3 * settings.functions;
  const forces = output.from(settings.stiffening * size * size);
  for (let k = 0; k < size; k++) forces[k] = 0;
  for (let q = 0; q < settings.points; q++) addForces(q, forces);
  forces[size] = isSound ? 1 : 0;
  if (settings.stiffening) fillMatrix();
}

function addForces(q: i32, forces: Doubles): void {
  const S = stresses.from(6 * q);
  const F = deformations.from(9 * q);
  const W = inverses.from(9 * q);
  const volume = volumes[q];
  blend(piola, volume * S[0], volume * S[3], volume * S[5], F);
  blend(piola.from(3), volume * S[3], volume * S[1], volume * S[4], F);
  blend(piola.from(6), volume * S[5], volume * S[4], volume * S[2], F);
  for (let k = 0; k < 3; k++) blend(pulled.from(3 * k), W[k], W[3 + k], W[6 + k], piola);
  spread(pulled, local.from(3 * settings.nodes * q), 3, forces, 0, settings.nodes);
  spread(piola, input, 6, forces, settings.nodes, settings.functions);
}

/** Adds gradient · M to the forces of some functions, whose gradients lie `stride` apart. */
function spread(m: Doubles, gradients: Doubles, stride: i32, forces: Doubles, first: i32, end: i32): void {
  const a = f64x2(m[0], m[1]);
  const b = f64x2(m[3], m[4]);
  const c = f64x2(m[6], m[7]);
  const az = m[2];
  const bz = m[5];
  const cz = m[8];
  for (let n = first; n < end; n++) {
    const g = gradients.from(stride * n);
    const force = forces.from(3 * n);
    const z = g[0] * az + g[1] * bz + g[2] * cz;
    let pair = f64x2.mul(v128.load_splat<f64>(g.at(0)), a);
    pair = multiplyAdd(v128.load_splat<f64>(g.at(2)), c, multiplyAdd(v128.load_splat<f64>(g.at(1)), b, pair));
    v128.store(force.at(0), f64x2.add(v128.load(force.at(0)), pair));
    force[2] += z;
  }
}
