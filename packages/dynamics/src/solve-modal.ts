import { multiply, type SparseMatrix } from "@fe/linalg";
import { dampedPairs, type EigenOptions, type Eigenpair, vibrationPairs } from "@fe/linalg/eigen";
import { InputError, type Model, type Snapshot } from "@fe/model";
import { requireChoice, requireCount, requireNeeded, requirePositive } from "@fe/model/internal";
import type { RunOptions } from "@fe/nonlinear";
import { followLoads, Run } from "@fe/nonlinear/internal";
import { dampingOf, type MassOptions, massKindOf, massOf, reduced, sumOf } from "./matrices.ts";
import { onEigenvalues, stiffnessOf } from "./modes/linearised.ts";
import {
  eigenvalueOf,
  frequencyOf,
  NORMALISATIONS,
  type Normalisation,
  parameterFinder,
  scaleOf,
} from "./modes/parameters.ts";
import { type ModalResult, modalResult } from "./modes/result.ts";
import { complexSnapshot, leadOf, snapshotOf } from "./modes/shapes.ts";
import { type Preload, preloadOf } from "./preload.ts";
import { blended } from "./vectors.ts";

/** Frequencies are in cycles per unit time. Give either `modes` or `band`. */
export interface ModalOptions extends Omit<RunOptions, "keep">, MassOptions {
  /** The lowest so many, rigid motions included; or the nearest to the frequency `near`. */
  readonly modes?: number;
  readonly near?: number;
  /** All from one frequency to another. From zero or below, that includes rigid motions. */
  readonly band?: readonly [number, number];
  /** Vibrates about the static solution, by default at the time 1. That is the default if there is contact. */
  readonly preload?: Preload;
  /** Default "mass". */
  readonly normalise?: Normalisation;
  /** Finds the complex modes that damping gives: the lowest that oscillate, with a largest translation of 1. */
  readonly damped?: boolean;
}

/** Finds the natural modes of a model. Rejects with an InputError, or with a SolveError if they cannot be found. */
export async function solveModal(model: Model, options: ModalOptions): Promise<ModalResult> {
  checkOptions(options);
  const { modes, damped, signal, normalise = "mass" } = options;
  const run = new Run(model, { ...options, keep: "last" });
  const { system } = run;
  const kind = massKindOf(options);
  let state = run.rest(0);
  let balance = state.values;
  system.update(state);
  const hasContact = system.holdable.includes(1);
  const preload = preloadOf(options.preload ?? hasContact, 1);
  if (!preload && hasContact) throw new InputError("a model with contact needs its preload");
  if (!preload && system.terms.some(({ isLoad }) => isLoad))
    system.warn("loads have no effect on the modes without a preload");
  // Damping is in proportion to the elastic stiffness. That of a part which has turned is known only afterwards.
  const dampingFor = (turns: boolean) =>
    dampingOf(
      system,
      system.terms.filter(({ tangent }) => !!tangent?.geometric === turns),
      state,
      kind,
    );
  const steady = damped ? [dampingFor(false)] : [];
  if (preload) {
    state = await followLoads(run, preload, (_, residual) => {
      balance = residual.values;
    });
  }
  await run.report(() => system.snapshot(state, balance), { time: 0, requested: true, iterations: 0 });

  const stiffness = stiffnessOf(system, state, !!preload);
  const mass = massOf(system, kind, stiffness.whole);
  const matrices = { stiffness: stiffness.free, mass: reduced(system, mass) };
  const widened = (vector: Float64Array) => multiply(system.reduction.basis, vector);
  let snapshots: Snapshot[];
  if (damped && modes) {
    const damping = reduced(system, sumOf([...steady, dampingFor(true)]));
    if (damping.values.length === 0)
      throw new InputError("damped modes need damping: give it to a material or a spring");
    const pairs = onEigenvalues(run, signal, (solving) => dampedPairs({ ...matrices, damping }, modes, solving));
    snapshots = pairs.map(({ value: [decay, rate], vector }) => {
      const [x, y] = vector.map(widened);
      const lead = leadOf(
        system,
        x.map((part, i) => Math.hypot(part, y[i])),
      );
      const [a, b] = [x[lead], y[lead]].map((part) => part / (x[lead] ** 2 + y[lead] ** 2));
      const scalars = { frequency: rate / (2 * Math.PI), dampingRatio: -decay / Math.hypot(decay, rate) };
      const [real, imaginary] = [
        [a, b],
        [-b, a],
      ].map((weights) => snapshotOf(system, { values: blended(weights, [x, y]) }, scalars));
      return complexSnapshot(real, imaginary, system);
    });
  } else {
    const parametersOf = parameterFinder(system, mass);
    snapshots = onEigenvalues(run, signal, (solving) => pairsOf(matrices, options, solving)).map(
      ({ value, vector }) => {
        const unit = widened(vector);
        const scale = scaleOf(system, unit, value, normalise);
        const values = blended([scale], [unit]);
        const residual = () => blended([1, -value], [multiply(stiffness.whole, values), multiply(mass, values)]);
        return snapshotOf(
          system,
          { values, residual: hasContact ? undefined : residual },
          parametersOf(values, value, scale ** 2),
        );
      },
    );
  }
  if (snapshots.length < (modes ?? 1)) system.warn(`the model has only ${snapshots.length} such modes`);
  for (const [k, snapshot] of snapshots.entries())
    await run.add({ ...snapshot, time: k + 1, requested: true, iterations: 0 });
  return modalResult(run.result());
}

function checkOptions(options: ModalOptions): void {
  const { modes, band, near, damped, normalise = "mass" } = options;
  if ((modes === undefined) === (band === undefined)) throw new InputError("give either modes or a band");
  if (!band) requireCount("modes", modes);
  if (band && !(band[0] < band[1] && band[1] > 0 && band[1] < Infinity))
    throw new InputError(`there is no band of frequencies from ${band[0]} to ${band[1]}`);
  requirePositive("near", near, true);
  requireChoice("normalise", normalise, NORMALISATIONS);
  requireNeeded(options, !band, "modes, not a band", "near");
  requireNeeded(options, !damped, "modes that are not damped", "near", "band", "normalise");
}

function pairsOf(
  { stiffness, mass }: Record<"stiffness" | "mass", SparseMatrix>,
  { modes: count = 1, near, band }: ModalOptions,
  solving: EigenOptions,
): Eigenpair[] {
  const within = (low: number, high: number) =>
    vibrationPairs(stiffness, mass, { band: [eigenvalueOf(low), eigenvalueOf(high)] }, solving);
  if (band) return within(...band);
  const found = vibrationPairs(stiffness, mass, { count, near: near && eigenvalueOf(near) }, solving);
  if (!near || found.length < count) return found;
  // The nearest eigenvalues may leave out frequencies above that are nearer than some below.
  const distanceOf = ({ value }: Eigenpair) => Math.abs(frequencyOf(value) - near);
  const reach = 1.001 * Math.max(...found.map(distanceOf)) + 1e-6 * near;
  return within(near - reach, near + reach)
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .slice(0, count)
    .sort((a, b) => a.value - b.value);
}
