import { multiply, multiplyTransposed } from "@fe/linalg";
import { bucklingPairs } from "@fe/linalg/eigen";
import { extent } from "@fe/mesh";
import { InputError, type Model, type State } from "@fe/model";
import {
  addScaled,
  assembleMatrix,
  largestMagnitude,
  patternOfTerms,
  requireCount,
  type System,
} from "@fe/model/internal";
import type { RunOptions } from "@fe/nonlinear";
import { Lineariser, Run } from "@fe/nonlinear/internal";
import { addTangent, matrixOf, reduced } from "./matrices.ts";
import { onEigenvalues, refuseContact, stiffnessOf } from "./modes/linearised.ts";
import { scaleOf } from "./modes/parameters.ts";
import { type ModalResult, modalResult } from "./modes/result.ts";
import { snapshotOf } from "./modes/shapes.ts";
import { blended } from "./vectors.ts";

/** What `solveBuckling` takes. */
export interface BucklingOptions extends Omit<RunOptions, "keep"> {
  /** How many factors are wanted, the least in magnitude first. Default 1. */
  readonly modes?: number;
}

/** The loads are scaled until nothing moves by more than this share of the model's size. Then every part is linear. */
const SLIGHT = 1e-9;

/**
 * Finds the factors on the loads and prescribed values of the time 1 at which the linear model buckles. A negative one
 * reverses them. Each mode has a largest translation of 1. Rejects with an InputError, or with a SolveError if a body
 * is free.
 */
export async function solveBuckling(model: Model, options: BucklingOptions = {}): Promise<ModalResult> {
  const { modes = 1, signal } = options;
  requireCount("modes", modes);
  const run = new Run(model, { ...options, keep: "last" });
  const { system } = run;
  refuseContact(system, "buckling");
  const rest = { ...run.rest(1), ramp: 0 };
  system.update(rest);
  const stiffness = stiffnessOf(system, rest, false);
  await run.report(() => system.snapshot(rest, rest.values), { time: 0, requested: true, iterations: 0 });

  const state = slightlyLoaded(run, rest);
  const stressed = system.terms.filter(
    ({ geometricStiffness, isLoad, tangent }) => geometricStiffness || (isLoad && tangent),
  );
  const whole = matrixOf(system, stressed, (term, sink) =>
    term.isLoad ? addTangent(term, state, sink) : term.geometricStiffness?.(state, sink),
  );
  const geometric = reduced(system, whole);
  if (geometric.values.length === 0) throw new InputError("nothing is stressed, so nothing can buckle");
  warnOfFlutter(system, state);
  const pairs = onEigenvalues(run, signal, (solving) => bucklingPairs(stiffness.free, geometric, modes, solving));
  if (pairs.length < modes) system.warn(`the model has only ${pairs.length} buckling modes`);
  for (const [k, { value, vector }] of pairs.entries()) {
    const mode = multiply(system.reduction.basis, vector);
    const values = blended([scaleOf(system, mode, value, "largest")], [mode]);
    const snapshot = snapshotOf(system, { values }, { bucklingFactor: value * state.loadFactor });
    await run.add({ ...snapshot, time: k + 1, requested: true, iterations: 0 });
  }
  return modalResult(run.result());
}

/** Commits the linear solution under a small multiple of the loads. */
function slightlyLoaded(run: Run, rest: State): State {
  const { system } = run;
  const { unknowns, mesh } = system.model;
  const lineariser = new Lineariser(system, run.solver, false);
  try {
    const linear = lineariser.at(rest);
    const lift = system.reduction.lift({ ...rest, loadFactor: 1 });
    const { values: loads } = system.residual({ ...rest, loadFactor: SLIGHT, ramp: SLIGHT });
    const response = linear.solve(blended([-1 / SLIGHT, -1], [loads, multiply(linear.tangent, lift)]), 1e-10);
    addScaled(response, 1, lift);
    const size = extent(mesh);
    const strain = largestMagnitude(
      response.map((x, i) => (unknowns.fields[unknowns.fieldOf[i]].isLength ? x / size : x)),
    );
    // A part that is heated while it is held is stressed without moving.
    const loadFactor = SLIGHT / Math.max(strain, 1e-3);
    const state = { ...rest, values: blended([loadFactor], [response]), loadFactor, ramp: loadFactor };
    system.residual(state);
    system.commit(state);
    return state;
  } finally {
    run.factorizations += lineariser.factorizations;
    lineariser.dispose();
  }
}

/** A load that follows the model has a symmetric stiffness only if it has a potential. */
function warnOfFlutter(system: System, state: State): void {
  const followers = system.terms.filter(({ isLoad, tangent }) => isLoad && tangent);
  if (followers.length === 0) return;
  const unused = new Float64Array(state.values.length);
  const whole = assembleMatrix(patternOfTerms(unused.length, followers, false), (sink) =>
    followers.map((term) => term.assemble?.(state, unused, sink)),
  );
  const matrix = system.project(whole);
  const probe = Float64Array.from(system.reduction.free, (_, i) => Math.sin(i * i));
  const [forth, back] = [multiply(matrix, probe), multiplyTransposed(matrix, probe)];
  if (largestMagnitude(blended([1, -1], [forth, back])) > 0.01 * largestMagnitude(forth))
    system.warn(
      "a follower load has no potential here. Only the symmetric part of its stiffness counts, so flutter is not found",
    );
}
