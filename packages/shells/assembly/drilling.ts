import { addScaled } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { addTurning } from "./spins";
import { Station } from "./station";

/** The surface's two axes, the same turned with the node, and the slopes of the strain by the translations and the spin. */
const x = changetype<Doubles>(memory.data(8 * 6, 8));
const r = changetype<Doubles>(memory.data(8 * 6, 8));
const slopes = changetype<Doubles>(memory.data(8 * 27, 8));

/**
 * Adds the spring of the node whose spin is `at` some entry. `shifts` are the changes of its station's two axes as they
 * turn with it. `matrix` may be null, and `moved` is 1 in large rotation and otherwise 0.
 */
export function addDrilling(
  station: Station,
  nodal: Doubles,
  shifts: Doubles,
  moved: f64,
  stiffness: f64,
  at: i32,
  forces: Doubles,
  matrix: Doubles | null,
): void {
  const split = 3 * station.rim;
  const size = 2 * split + 3;
  const moment = stiffness * strainAt(station, nodal, shifts, moved);
  addScaled(forces, moment, slopes, split);
  addScaled(forces.from(at), moment, slopes.from(split), 3);
  if (!matrix) return;
  for (let k = 0; k < split + 3; k++) {
    const row = matrix.from(size * (k < split ? k : k + at - split));
    addScaled(row, stiffness * slopes[k], slopes, split);
    addScaled(row.from(at), stiffness * slopes[k], slopes.from(split), 3);
  }
  if (!moved) return;
  addTurning(r.from(3), x, moment / 2, matrix, size, at);
  addTurning(r, x.from(3), -moment / 2, matrix, size, at);
  for (let k = 0; k < split; k++) {
    // The moment changes by slope × δu.
    for (let turn = 1; turn < 3; turn++) {
      const entry = (turn === 1 ? moment : -moment) * slopes[k - (k % 3) + ((k + 3 - turn) % 3)];
      const spin = at + ((k + turn) % 3);
      matrix[spin * size + k] += entry;
      matrix[k * size + spin] += entry;
    }
  }
}

/** (x₁ · r₂ − x₂ · r₁) / 2, written in changes so that a small one keeps its digits. Also fills the axes and the slopes. */
function strainAt(station: Station, nodal: Doubles, shifts: Doubles, moved: f64): f64 {
  const rest = station.rest;
  const change = station.change;
  station.blend(nodal, 2);
  for (let k = 0; k < 6; k++) {
    x[k] = rest[k] + moved * change[k];
    r[k] = rest[k] + moved * shifts[k];
  }
  let twice: f64 = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    twice += x[i] * shifts[3 + i] + change[i] * rest[3 + i] - x[3 + i] * shifts[i] - change[3 + i] * rest[i];
    for (let b = 0; b < station.rim; b++)
      slopes[3 * b + i] = (station.weightsOf(0)[b] * r[3 + i] - station.weightsOf(1)[b] * r[i]) / 2;
    slopes[3 * station.rim + i] = (r[3 + j] * x[k] - r[3 + k] * x[j] - r[j] * x[3 + k] + r[k] * x[3 + j]) / 2;
  }
  return twice / 2;
}
