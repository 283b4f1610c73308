import type { Compliance, InequalityAlgorithm, InequalityProblem } from "@fe/model";
import { addScaled, dot, largestMagnitude, requireChoice } from "@fe/model/internal";
import { dirichletForces } from "./dirichlet.ts";
import { roughForces } from "./scaling.ts";

export interface ProjectedCgOptions {
  /** "dirichlet" turns each misfit into the forces that would remove it, by inner iterations. Default "none". */
  readonly preconditioner?: "none" | "dirichlet";
  /**
   * When a step would make a force pull, "admissible" shortens the step. "projected", the default, takes it whole and
   * drops the pulling forces, at the price of a second solve.
   */
  readonly lineSearch?: "admissible" | "projected";
}

/**
 * The misfit must fall to this share of its start and of the elastic squeeze. Newton's next iteration takes it further.
 */
const REDUCTION = 1e-4;

/**
 * Conjugate gradients on the forces, which minimise ½ fᵀ W f + fᵀ g₀ over f ≥ 0. It needs only products with W, one
 * solve each, so neither its memory nor its work grows with the square of the number of contacts.
 */
export function projectedCg({
  preconditioner = "none",
  lineSearch = "projected",
}: ProjectedCgOptions): InequalityAlgorithm {
  requireChoice("preconditioner", preconditioner, ["none", "dirichlet"]);
  requireChoice("lineSearch", lineSearch, ["admissible", "projected"]);
  return {
    name: `projected-cg (preconditioner ${preconditioner}, line search ${lineSearch})`,
    symmetric: true,
    solve(problem) {
      const { compliance, bilateral, tolerances } = problem;
      // A condition that was bilateral until now may still be pulling.
      const pulls = problem.forces.map((force, i) => (bilateral[i] ? 0 : Math.min(0, force)));
      const point = { forces: problem.forces.map((force, i) => force - pulls[i]), gaps: problem.gaps.slice() };
      const { forces, gaps } = point;
      if (pulls.some(Boolean)) addScaled(gaps, -1, compliance.times(pulls));
      const isFree = (i: number, push: number) => bilateral[i] || forces[i] > 0 || push > 0;
      let start = Infinity;
      let last: { misfit: Float64Array; descent: Float64Array; direction: Float64Array } | undefined;

      // Whatever is left after the last iteration shows in Newton's residual.
      for (let iteration = 0; iteration < 100 + 10 * gaps.length; iteration++) {
        const misfit = gaps.map((gap, i) => (isFree(i, -gap) ? -gap : 0));
        // The first misfit of a loose body is mostly its rigid motion, which one step removes.
        if (iteration <= Math.min(1, compliance.loose.length)) start = Math.min(start, largestMagnitude(misfit));
        const wanted =
          REDUCTION * Math.min(start, largestMagnitude(forces.map((force, i) => force * compliance.local[i])));
        if (misfit.every((length, i) => Math.abs(length) <= Math.max(wanted, tolerances[i]))) break;

        const free = Uint8Array.from(misfit, (length, i) => Number(!!isFree(i, length)));
        const blocked = (vector: Float64Array) => [...vector.keys()].filter((i) => vector[i] < 0 && !isFree(i, 0));
        const descent = admissibleDescent(free, blocked, () =>
          (preconditioner === "dirichlet" ? dirichletForces : roughForces)(compliance, misfit, free),
        );
        // Polak and Ribière's coefficient falls to zero, and so restarts, when the set of free forces has changed much.
        const conjugacy = last
          ? Math.max(0, (dot(descent, misfit) - dot(descent, last.misfit)) / dot(last.descent, last.misfit))
          : 0;
        const conjugate = descent.map((push, i) => push + conjugacy * (last?.direction[i] ?? 0));
        const direction = dot(conjugate, misfit) > 0 && blocked(conjugate).length === 0 ? conjugate : descent;
        last = step(problem, point, direction, lineSearch === "projected") ? { misfit, descent, direction } : undefined;
      }
      return forces;
    },
  };
}

/**
 * A condition without force that the descent would pull on is taken out of the `free` ones, and the rest share its
 * part.
 */
function admissibleDescent(
  free: Uint8Array,
  blocked: (descent: Float64Array) => number[],
  descend: () => Float64Array,
): Float64Array {
  for (;;) {
    const descent = descend();
    const out = blocked(descent);
    if (out.length === 0) return descent;
    // Some may be pulled on only because of the others, so only the worse half goes.
    for (const i of out.sort((a, b) => descent[a] - descent[b]).slice(0, Math.ceil(out.length / 2))) free[i] = 0;
  }
}

/** Moves forces and gaps along a direction. Returns whether it reached the minimum on that line. */
function step(
  { compliance, bilateral }: InequalityProblem,
  point: Point,
  direction: Float64Array,
  project: boolean,
): boolean {
  const { forces, gaps } = point;
  const opening = compliance.times(direction);
  const curvature = dot(direction, opening);
  const best = curvature > 0 ? -dot(direction, gaps) / curvature : Infinity;
  const limits = direction.map((push, i) => (push < 0 && !bilateral[i] ? -forces[i] / push : Infinity));
  const length = limits.reduce((least, limit) => Math.min(least, limit), best);
  if (length === Infinity) return false;
  const gain = length * dot(direction, gaps) + (length * length * curvature) / 2;
  if (project && length < best && best < Infinity) {
    const change = direction.map((push, i) => (limits[i] < best ? -forces[i] : best * push));
    if (takeIfBetter(compliance, point, change, gain)) return false;
  }
  addScaled(gaps, length, opening);
  for (let i = 0; i < forces.length; i++) forces[i] = limits[i] <= length ? 0 : forces[i] + length * direction[i];
  return length === best;
}

interface Point {
  readonly forces: Float64Array;
  readonly gaps: Float64Array;
}

/** A projected step can raise the energy. It is taken only if it lowers it by more than the short step would. */
function takeIfBetter(compliance: Compliance, { forces, gaps }: Point, change: Float64Array, rival: number): boolean {
  const opening = compliance.times(change);
  if (!(dot(change, gaps) + dot(change, opening) / 2 < rival)) return false;
  addScaled(forces, 1, change);
  addScaled(gaps, 1, opening);
  return true;
}
