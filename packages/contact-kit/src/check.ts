import { createModel, SolveError, type Vector } from "@fe/model";
import { ConvergenceError, type Stats, type Step, solveStatic } from "@fe/nonlinear";
import { contactForces, type GlobalCondition, globalMisses, resultant, vectorsOf } from "./balance.ts";
import { type LocalCondition, localMisses, type Miss } from "./conditions.ts";
import { admissibleOf, type Formulation } from "./formulation.ts";
import { Gauge } from "./measure/gauge.ts";
import { lengthOf } from "./measure/vectors.ts";
import { type ContactProblem, randomProblem } from "./problem/problem.ts";
import type { Traits } from "./problem/traits.ts";

/** A condition that a formulation has missed by more than it admits. */
export interface Violation {
  /**
   * "detachment" is a slave that only contact holds and that touches nowhere; "convergence", a problem left unsolved.
   */
  readonly condition: LocalCondition | GlobalCondition | "detachment" | "convergence";
  readonly seed: number;
  /** Counts the converged steps from 1, sub-steps included. */
  readonly step: number;
  readonly time: number;
  /** An index into the mesh: the slave node, or the first node of a patch. Absent where the whole zone is at fault. */
  readonly node?: number;
  /** A share of the problem's travel for a length, of its time for a convergence, and otherwise of its forces. */
  readonly size: number;
  readonly admissible: number;
  /** Why the solver gave up. */
  readonly cause?: string;
}

/** What became of one problem. */
export interface Report {
  readonly violations: readonly Violation[];
  /** The converged steps after the start, sub-steps included. */
  readonly steps: readonly {
    readonly time: number;
    /** Three values for each node. */
    readonly displacements: Float64Array;
    /** The sum of the contact forces on the slave. */
    readonly force: Vector;
    /** The deepest overlap, in the formulation's measure. */
    readonly penetration: number;
  }[];
  /** Absent if the solver gave up for another reason than its iterations. */
  readonly stats?: Stats;
}

/**
 * Puts a formulation through the problems of some seeds, with the traits `given`. Returns every violation, so an empty
 * list is a pass. Errors other than a SolveError are not caught.
 */
export async function checkFormulation(
  formulation: Formulation,
  seeds: Iterable<number>,
  given: Partial<Traits> = {},
): Promise<Violation[]> {
  const reports: Report["violations"][] = [];
  for (const seed of seeds) reports.push((await checkProblem(formulation, randomProblem(seed, given))).violations);
  return reports.flat();
}

/** Solves one problem with the solver's default options, and holds the contact conditions at every converged step. */
export async function checkProblem(formulation: Formulation, problem: ContactProblem): Promise<Report> {
  const { seed, travel, times } = problem;
  const admissible = admissibleOf(formulation);
  const model = createModel(problem.mesh, [...problem.terms, formulation.contact(problem.zone, problem)]);
  const gauge = new Gauge(formulation, problem, model.mesh, admissible.gap * travel);
  const violations: Violation[] = [];
  const steps: Report["steps"][number][] = [];
  let largestForce = 0;

  function onStep(step: Step): void {
    const { time } = step;
    if (time === times[0]) return;
    const [displacements, forces] = [vectorsOf(step, "displacement"), contactForces(step)];
    const offers = (name: string) => formulation.measure === "patch" && step.fieldNames.includes(name);
    const [bulges, patchForces] = ["patchBulge", "patchForce"].map((name) =>
      offers(name) ? vectorsOf(step, name) : undefined,
    );
    const readings = gauge.read(displacements, forces, { bulges, forces: patchForces });
    const penetration = Math.max(0, ...readings.map(({ gap }) => -gap));
    steps.push({ time, displacements, force: resultant(step, forces, "slave"), penetration });
    // Before the bodies touch, the forces are round-off and no scale for anything.
    largestForce = Math.max(
      largestForce,
      problem.force / readings.length,
      ...readings.map(({ force }) => lengthOf(force)),
    );

    const note = (misses: readonly Miss<Violation["condition"]>[], place?: { node: number }) => {
      const missed = misses.filter((miss) => !(miss.size <= miss.admissible));
      violations.push(...missed.map((miss) => ({ ...miss, seed, step: steps.length, time, ...place })));
    };
    const scales = { length: travel, force: largestForce };
    for (const reading of readings)
      note(localMisses(reading, problem.traits.friction, scales, admissible), { node: reading.node });
    note(globalMisses(problem, step, forces, Math.max(problem.force, largestForce)));
    if (patchForces)
      note([
        { condition: "report", size: gauge.unexplained(readings, forces) / largestForce, admissible: admissible.force },
      ]);
    if (problem.traits.control === "displacement") return;
    const clearance = Math.min(...readings.map(({ gap }) => Math.abs(gap)));
    note([{ condition: "detachment", size: clearance / travel, admissible: admissible.gap }]);
  }

  try {
    // Results are wanted on the prepared mesh, since nodes that a formulation adds bear forces too.
    const { stats } = await solveStatic({ ...model, userMesh: model.mesh }, { times, onStep, onWarning() {} });
    return { violations, steps, stats };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    const time = steps.at(-1)?.time ?? times[0];
    const size = 1 - time / times[times.length - 1];
    violations.push({
      condition: "convergence",
      size,
      admissible: 0,
      seed,
      step: steps.length + 1,
      time,
      cause: error.message,
    });
    return { violations, steps, stats: error instanceof ConvergenceError ? error.result.stats : undefined };
  }
}
