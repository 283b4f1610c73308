import { multiply, type SparseMatrix } from "@fe/linalg";
import { displacement, SolveError } from "@fe/model";
import { dot, type System } from "@fe/model/internal";
import { leadOf } from "./shapes.ts";

/**
 * What is 1: a mode's generalised mass or stiffness, its largest translation, or the Euclidean norm of its
 * translations.
 */
export const NORMALISATIONS = ["mass", "stiffness", "largest", "euclidean"] as const;
export type Normalisation = (typeof NORMALISATIONS)[number];

/** The factor on a mode of unit generalised mass, over all unknowns. It makes the largest translation positive. */
export function scaleOf(system: System, mode: Float64Array, eigenvalue: number, by: Normalisation): number {
  const { unknowns } = system.model;
  const lead = leadOf(system, mode);
  const isAlike = (i: number) => unknowns.fieldOf[i] === unknowns.fieldOf[lead];
  const size = {
    mass: () => 1,
    stiffness: () => Math.sqrt(eigenvalue),
    largest: () => Math.abs(mode[lead]),
    euclidean: () => Math.sqrt(mode.reduce((sum, x, i) => (isAlike(i) ? sum + x * x : sum), 0)),
  }[by]();
  if (!(size > 0)) throw new SolveError(`a mode without stiffness cannot be normalised by its ${by}`);
  return Math.sign(mode[lead]) / size;
}

/** A negative eigenvalue, that of an unstable state, gives a negative frequency. */
export function frequencyOf(eigenvalue: number): number {
  return (Math.sign(eigenvalue) * Math.sqrt(Math.abs(eigenvalue))) / (2 * Math.PI);
}

export function eigenvalueOf(frequency: number): number {
  return Math.sign(frequency) * (2 * Math.PI * frequency) ** 2;
}

/**
 * Returns what finds the numbers of a mode. Its participation is in a translation of the whole model, supports
 * included.
 */
export function parameterFinder({ model }: System, mass: SparseMatrix) {
  const axes = [..."XYZ"].slice(0, model.dimension).map((name, i) => {
    const translation = new Float64Array(mass.rows);
    for (const [k, unknown] of model.unknowns.table(displacement).entries())
      if (k % 3 === i && unknown >= 0) translation[unknown] = 1;
    const momentum = multiply(mass, translation);
    return { name, momentum, total: dot(momentum, translation) };
  });
  return (mode: Float64Array, eigenvalue: number, generalisedMass: number): Record<string, number> => {
    const shares = axes.flatMap(({ name, momentum, total }) => {
      const participation = dot(mode, momentum) / generalisedMass;
      const effectiveMass = generalisedMass * participation ** 2;
      const found = { participation, effectiveMass, effectiveMassShare: total && effectiveMass / total };
      return Object.entries(found).map(([key, value]) => [key + name, value]);
    });
    const generalisedStiffness = eigenvalue * generalisedMass;
    return { frequency: frequencyOf(eigenvalue), generalisedMass, generalisedStiffness, ...Object.fromEntries(shares) };
  };
}
