// The matrix of a cell. The slopes of its strains are taken by the unknowns of the rotations at once, and not by the
// directors.

import { addScaled, multiplyColumns, multiplySix } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { blend, cross, dot } from "../../../kernels/triples";
import { directors, NODES, output, SAMPLES, SECTION, SIZE, STRAINS, settings } from "./cell";
import { addDrilling, addDrillingTurn, moments, stiffnesses } from "./drilling";
import { addTurning, toUnknowns } from "./spins";
import { addForces, fillCurvatures, fillSlopes } from "./strains";
import { termsAt } from "./terms";

/** A row for each sampled strain and each spring: its slopes, and those of the force on it. */
const slopes = changetype<Doubles>(memory.data(8 * (SAMPLES + NODES) * SIZE, 16));
const stiffened = changetype<Doubles>(memory.data(8 * (SAMPLES + NODES) * SIZE, 16));
/** The same for the strains of one section. */
const ofStrains = changetype<Doubles>(memory.data(8 * STRAINS * SIZE, 16));
const ofForces = changetype<Doubles>(memory.data(8 * STRAINS * SIZE, 16));
/** For each node, the derivative of its moment by its spin, as far as that comes from turning. */
const turnings = changetype<Doubles>(memory.data(8 * 9 * NODES, 16));
const curvatures = changetype<Doubles>(memory.data(8 * NODES * 2 * NODES, 16));
const forces = changetype<Doubles>(memory.data(8 * SIZE, 16));
const spare = changetype<Doubles>(memory.data(8 * 9, 16));

/** Fills the matrix, and the moments after the forces. The geometric part is that of some `stresses`. */
export function fillMatrix(stresses: Doubles): void {
  const size = settings.layout.size;
  for (let k = 0; k < 9 * NODES; k++) turnings[k] = 0;
  if (settings.material) fillMaterial();
  else memory.fill(output.at(0), 0, 8 * size * size);
  if (settings.geometric) addGeometric(stresses);
}

/** Bᵀ M B */
function fillMaterial(): void {
  const layout = settings.layout;
  const size = layout.size;
  const samples = layout.samples;
  fillSlopes(slopes);
  for (let a = 0; a <= layout.rim; a++) {
    for (let j = 0; j < 3; j++) cross(spare.from(j), 3, 1, layout.turnOf(a).spinOf(j), directors.from(3 * a));
    for (let row = slopes.from(3 * (layout.rim + a)), k = 0; k < samples; k++, row = row.from(size))
      blend(row, row[0], row[1], row[2], spare);
  }
  memory.fill(slopes.at(samples * size), 0, 8 * size * (layout.rim + 1));
  memory.fill(stiffened.at(0), 0, 8 * size * (samples + layout.rim + 1));
  for (let q = 0; q < layout.points; q++) {
    const tangent = layout.sections.from(SECTION * q);
    termsAt(q).gatherRows(slopes, ofStrains, size);
    multiplySix(tangent, STRAINS, layout.areas[q], ofStrains, ofForces, size);
    memory.fill(ofForces.at(6 * size), 0, 16 * size);
    for (let i = 6; i < STRAINS; i++)
      for (let j = 6; j < STRAINS; j++)
        addScaled(ofForces.from(i * size), layout.areas[q] * tangent[STRAINS * i + j], ofStrains.from(j * size), size);
    termsAt(q).spreadRows(ofForces, stiffened, size);
  }
  for (let a = 0; a <= layout.rim; a++) {
    const row = slopes.from((samples + a) * size);
    addDrilling(a, true, row);
    addDrillingTurn(a, turnings.from(9 * a));
    for (let i = 0; i < 3; i++) output[size * size + size + 3 * a + i] = moments[a] * row[3 * (layout.rim + a) + i];
    toUnknowns(layout.turnOf(a), row.from(3 * (layout.rim + a)), 1);
    addScaled(stiffened.from((samples + a) * size), stiffnesses[a], row, size);
  }
  multiplyColumns(slopes, stiffened, output, size, size, samples + layout.rim + 1, settings.symmetric);
}

/** The stiffness of the stresses and of the springs' moments as they turn. */
function addGeometric(stresses: Doubles): void {
  const layout = settings.layout;
  const size = layout.size;
  const rim = layout.rim;
  const count = 2 * rim + 1;
  fillCurvatures(stresses, curvatures);
  for (let a = 0; a < rim; a++)
    for (let b = 0; b < rim; b++)
      for (let i = 0; i < 3; i++) output[(3 * a + i) * size + 3 * b + i] += curvatures[a * count + b];
  for (let k = 0; k < size; k++) forces[k] = 0;
  addForces(stresses, forces);
  for (let b = 0; b <= rim; b++) {
    const at = 3 * (rim + b);
    const turn = layout.turnOf(b);
    const director = directors.from(3 * b);
    const spring = slopes.from((layout.samples + b) * size);
    for (let a = 0; a < rim; a++) {
      for (let i = 0; i < 3; i++)
        spare[i] =
          curvatures[a * count + rim + b] * director[i] + (settings.material ? moments[b] * spring[3 * a + i] : 0);
      for (let j = 0; j < 3; j++) {
        cross(spare.from(3), 1, 1, turn.spinOf(j), spare);
        for (let i = 0; i < 3; i++) {
          output[(3 * a + i) * size + at + j] += spare[3 + i];
          output[(at + j) * size + 3 * a + i] += spare[3 + i];
        }
      }
    }
    const force = forces.from(at);
    const coupling = turn.isLoaded ? 1 : settings.calm;
    const along = (1 - coupling) * dot(director, force);
    for (let i = 0; i < 3; i++) force[i] = coupling * force[i] + along * director[i];
    const block = turnings.from(9 * b);
    addTurning(director, force, 1, block);
    for (let i = 0; i < 3; i++) toUnknowns(turn, block.from(3 * i), 1);
    for (let j = 0; j < 3; j++) toUnknowns(turn, block.from(j), 3);
    for (let m = 0; m < 9; m++) output[(at + m / 3) * size + at + (m % 3)] += block[m];
    const moment = output.from(size * size + size + 3 * b);
    cross(spare, 1, 1, director, force);
    for (let i = 0; i < 3; i++) moment[i] = spare[i] + (settings.material ? moment[i] : 0);
  }
}
