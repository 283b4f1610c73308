import { diagonalOf, multiply, type SparseMatrix } from "@fe/linalg";
import { largestMagnitude } from "@fe/model/internal";
import type { Run } from "@fe/nonlinear/internal";
import { matrixOfSprings, springsOf } from "../closures.ts";
import { sumOf } from "../matrices.ts";

/** A closed point that moves at less than this share of the fastest is at rest. */
const STILL = 1e-5;

/**
 * The law of contact on velocities: points that are closed at the end of a step move together. The impulse that makes
 * them do so changes the velocities least in the norm of the mass, and so can only take kinetic energy away. Penalties
 * need none. Returns that change and that impulse, over all unknowns, unless both are nothing. `mass` is on the free
 * ones.
 */
export function impactOf(run: Run, mass: SparseMatrix, velocity: Float64Array) {
  const { system } = run;
  const diagonal = diagonalOf(mass);
  const springs = springsOf(system, diagonal).filter(
    ({ closure, row }) => closure.compliance === 0 && [...row.keys()].every((i) => diagonal[i] > 0),
  );
  const rateOf = (motion: Float64Array, s: number) =>
    springs[s].closure.unknowns.reduce(
      (sum, unknown, k) => sum + springs[s].closure.coefficients[k] * motion[unknown],
      0,
    );
  const rates = springs.map((_, s) => rateOf(velocity, s));
  const involved = springs.flatMap(({ closure }) => closure.unknowns.map((unknown) => velocity[unknown]));
  if (largestMagnitude(rates) <= STILL * largestMagnitude(involved)) return undefined;

  const loads = new Float64Array(mass.rows);
  for (const [s, { row, stiffness }] of springs.entries())
    for (const [i, share] of row) loads[i] -= stiffness * rates[s] * share;
  const matrix = sumOf([mass, matrixOfSprings(springs, mass.rows)]);
  const factors = run.solver.analyse(matrix);
  try {
    factors.factor(matrix.values);
    run.factorizations++;
    const change = multiply(system.reduction.basis, factors.solve(loads));
    const impulse = new Float64Array(velocity.length);
    springs.forEach(({ closure, stiffness }, s) => {
      const push = -stiffness * (rates[s] + rateOf(change, s));
      for (const [k, unknown] of closure.unknowns.entries()) impulse[unknown] += push * closure.coefficients[k];
    });
    return { change, impulse };
  } finally {
    factors.dispose();
  }
}
