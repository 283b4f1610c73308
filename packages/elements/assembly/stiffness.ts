import { addOnEachAxis, multiplyColumns, multiplySix } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { dot } from "../../../kernels/triples";
import {
  deformations,
  FUNCTIONS,
  input,
  inverses,
  local,
  output,
  POINTS,
  SIZE,
  settings,
  stresses,
  tangents,
  volumes,
} from "./cell";

/** Three rows for each point, ∂N/∂x to ∂N/∂z, and the same times the stress. */
const gradients = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
const stressed = changetype<Doubles>(memory.data(8 * SIZE * POINTS, 16));
/** Six rows for each point, the slopes of its strain, and the same times its tangent. */
const slopes = changetype<Doubles>(memory.data(8 * 6 * SIZE * POINTS, 16));
const stiffened = changetype<Doubles>(memory.data(8 * 6 * SIZE * POINTS, 16));
const scalars = changetype<Doubles>(memory.data(8 * FUNCTIONS * FUNCTIONS, 16));

export function fillMatrix(): void {
  const count = settings.functions;
  const size = 3 * count;
  for (let q = 0; q < settings.points; q++) {
    fillGradients(q, gradients.from(q * size));
    fillSlopes(deformations.from(9 * q), gradients.from(q * size), slopes.from(6 * q * size));
    multiplySix(tangents.from(36 * q), 6, volumes[q], slopes.from(6 * q * size), stiffened.from(6 * q * size), size);
  }
  multiplyColumns(slopes, stiffened, output, size, size, 6 * settings.points, settings.symmetric !== 0);
  if (!settings.large) return;
  for (let q = 0; q < settings.points; q++) {
    const S = stresses.from(6 * q);
    for (let a = q * size, end = a + count; a < end; a++) {
      const x = volumes[q] * gradients[a];
      const y = volumes[q] * gradients[a + count];
      const z = volumes[q] * gradients[a + 2 * count];
      stressed[a] = S[0] * x + S[3] * y + S[5] * z;
      stressed[a + count] = S[3] * x + S[1] * y + S[4] * z;
      stressed[a + 2 * count] = S[5] * x + S[4] * y + S[2] * z;
    }
  }
  multiplyColumns(gradients, stressed, scalars, count, count, 3 * settings.points, true);
  addOnEachAxis(scalars, output, count);
}

function fillGradients(q: i32, out: Doubles): void {
  const nodes = settings.nodes;
  const count = settings.functions;
  for (let j = 0; j < 3; j++) {
    const row = inverses.from(9 * q + 3 * j);
    for (let a = 0; a < nodes; a++) out[j * count + a] = dot(row, local.from(3 * (nodes * q + a)));
    for (let b = nodes; b < count; b++) out[j * count + b] = input[6 * b + j];
  }
}

/** δE = sym(Fᵀ δH) */
function fillSlopes(F: Doubles, g: Doubles, out: Doubles): void {
  const count = settings.functions;
  const size = 3 * count;
  for (let i = 0; i < 3; i++) {
    const fx = F[i];
    const fy = F[3 + i];
    const fz = F[6 + i];
    for (let a = 0, at = i; a < count; a++, at += 3) {
      const x = g[a];
      const y = g[count + a];
      const z = g[2 * count + a];
      out[at] = fx * x;
      out[at + size] = fy * y;
      out[at + 2 * size] = fz * z;
      out[at + 3 * size] = fx * y + fy * x;
      out[at + 4 * size] = fy * z + fz * y;
      out[at + 5 * size] = fx * z + fz * x;
    }
  }
}
