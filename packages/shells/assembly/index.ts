// The work on one cell, which `src/heterosis/cell-kernel.ts` drives. It asks the sections between `strain` and
// `integrate`, or leaves linear ones to `work`.

import { Doubles } from "../../../kernels/span";
import { cross } from "../../../kernels/triples";
import { directors, Layout, nodal, output, SAMPLES, SECTION, SIZE, STRAINS, settings, shift, strains } from "./cell";
import { addDrilling } from "./drilling";
import { toMoments, toUnknowns } from "./spins";
import { fillMatrix } from "./stiffness";
import { addForces, addStrains } from "./strains";
import { termsAt } from "./terms";

export { addOnEachAxis } from "../../../kernels/product";
export { output, strains } from "./cell";
export { toSpins } from "./spins";

/**
 * The sampled strains, how far the last iteration's prediction fell short of them, and the forces that do work on them.
 */
const samples = changetype<Doubles>(memory.data(8 * SAMPLES, 16));
const misses = changetype<Doubles>(memory.data(8 * SAMPLES, 16));
const stresses = changetype<Doubles>(memory.data(8 * SAMPLES, 16));
const step = changetype<Doubles>(memory.data(8 * SIZE, 16));
const spare = changetype<Doubles>(memory.data(8 * 2 * STRAINS, 16));

export function firstFreeAddress(): usize {
  return __heap_base;
}

/** See `Settings`. */
export function begin(
  layout: Layout,
  large: bool,
  material: bool,
  geometric: bool,
  symmetric: bool,
  predicts: bool,
  calm: f64,
): void {
  settings.layout = layout;
  settings.moved = large ? 1 : 0;
  settings.stiffening = material || geometric;
  settings.material = material;
  settings.geometric = geometric;
  settings.symmetric = symmetric;
  settings.predicts = predicts;
  settings.calm = calm;
}

/** All of it, for sections that hold their forces without strain. It overwrites those. */
export function work(): void {
  strain();
  for (let q = 0; q < settings.layout.points; q++) {
    const section = settings.layout.sections.from(SECTION * q);
    addResponse(section, strains.from(STRAINS * q), section.from(STRAINS * STRAINS));
  }
  integrate();
}

/** Fills the strains of the sections. */
export function strain(): void {
  const layout = settings.layout;
  const split = 3 * layout.rim;
  if (settings.predicts) predict();
  for (let k = 0; k < split; k++) nodal[k] = layout.translations[k];
  for (let a = 0; a <= layout.rim; a++)
    shift(nodal.from(split + 3 * a), layout.turnOf(a).quaternion, layout.normals.from(3 * a));
  for (let k = 0; k < split + 3; k++) directors[k] = layout.normals[k] + settings.moved * nodal[split + k];
  for (let k = 0; k < layout.samples; k++) samples[k] = 0;
  addStrains(nodal, 1, settings.moved, samples);
  for (let q = 0; q < layout.points; q++) termsAt(q).gather(samples, strains.from(STRAINS * q));
}

/** Fills the output from the sections. */
export function integrate(): void {
  const layout = settings.layout;
  const size = layout.size;
  const forces = output.from(settings.stiffening ? size * size : 0);
  for (let k = 0; k < layout.samples; k++) stresses[k] = 0;
  for (let q = 0; q < layout.points; q++)
    termsAt(q).spread(layout.areas[q], layout.sections.from(SECTION * q + STRAINS * STRAINS), stresses);
  for (let k = 0; k < size; k++) forces[k] = 0;
  addForces(stresses, forces);
  toMoments(directors, layout.rim + 1, forces, size);
  for (let a = 0; a <= layout.rim; a++) {
    addDrilling(a, false, forces);
    toUnknowns(layout.turnOf(a), forces.from(3 * (layout.rim + a)), 1);
  }
  if (settings.predicts) takePredictedStresses();
  if (settings.stiffening) fillMatrix(stresses);
}

/**
 * A straight step along a turn stretches a thin shell, whose forces are then far beyond any that it will bear. The
 * strains that the last iteration predicted lack that stretch. Leaves them, negated, in the `misses`.
 */
function predict(): void {
  const layout = settings.layout;
  const split = 3 * layout.rim;
  for (let k = 0; k < split; k++) {
    nodal[k] = layout.translations[k];
    step[k] = nodal[k] - layout.translations[split + k];
  }
  for (let a = 0, at = split; a <= layout.rim; a++, at += 3) {
    shift(nodal.from(at), layout.turnOf(a).origin, layout.normals.from(3 * a));
    for (let i = 0; i < 3; i++) spare[i] = layout.normals[3 * a + i] + nodal[at + i];
    cross(step.from(at), 1, 1, layout.turnOf(a).step, spare);
    for (let i = 0; i < 3; i++) nodal[at + i] += step[at + i];
  }
  for (let k = 0; k < layout.samples; k++) misses[k] = 0;
  addStrains(step, 0, 1, misses);
  addStrains(nodal, -1, -1, misses);
}

function takePredictedStresses(): void {
  const layout = settings.layout;
  const forces = spare.from(STRAINS);
  for (let k = 0; k < layout.samples; k++) misses[k] += samples[k];
  for (let q = 0; q < layout.points; q++) {
    termsAt(q).gather(misses, spare);
    for (let i = 0; i < STRAINS; i++) forces[i] = 0;
    addResponse(layout.sections.from(SECTION * q), spare, forces);
    termsAt(q).spread(-layout.areas[q], forces, stresses);
  }
}

function addResponse(tangent: Doubles, given: Doubles, forces: Doubles): void {
  for (let i = 0; i < STRAINS; i++) {
    let sum = f64x2.splat(0);
    for (let j = i < 6 ? 0 : 6, end = i < 6 ? 6 : STRAINS; j < end; j += 2)
      sum = f64x2.add(sum, f64x2.mul(v128.load(tangent.at(STRAINS * i + j)), v128.load(given.at(j))));
    forces[i] += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  }
}
