import { type LinearSolver, multiply } from "@fe/linalg";
import type { State } from "@fe/model";
import {
  addScaled,
  describeFreeMotion,
  dot,
  largestMagnitude,
  requireChoice,
  requireCount,
  type Saved,
  type System,
} from "@fe/model/internal";
import type { Control } from "../control/control.ts";
import { accuracyOf } from "./accuracy.ts";
import { Convergence, type Imbalance } from "./convergence.ts";
import { Diagnosis } from "./diagnosis.ts";
import { type NewtonDirection, underControl, underLoad } from "./direction.ts";
import { stillFree } from "./free-motions.ts";
import { type Linearisation, Lineariser } from "./linearisation.ts";
import { Patience } from "./patience.ts";
import { StaleFactors } from "./recycling.ts";
import { Stepper, type Stride } from "./stepper.ts";
import type { Tolerance } from "./tolerance.ts";
import { type Direction, evaluate, moved, type Trial } from "./trial.ts";

/** How each step is iterated to equilibrium. */
export interface NewtonOptions {
  /**
   * When the tangent is renewed: unless the last one still gains fast ("adaptive", the default), in every iteration,
   * once a step, or only as the elastic one.
   */
  readonly newton?: "adaptive" | "full" | "modified" | "elastic";
  /** By default a step searches only after its iterations have stopped gaining. */
  readonly lineSearch?: boolean;
  /** Default `{ relative: 1e-8 }`. */
  readonly tolerance?: Tolerance;
  /** In one attempt at a step. Default 2000 for the modified and the elastic tangent, and otherwise 100. */
  readonly maxIterations?: number;
}

/** What one attempt at a step starts from. */
export interface Start {
  /** The last converged values, under the new load. */
  readonly state: State;
  /** A guess at the step. */
  readonly guess?: Direction;
  /** The increment of the step before, if this one follows it at once. */
  readonly before?: Float64Array;
  readonly control?: Control;
}

/** A converged step, and the sum of its increments. */
export interface Equilibrium extends Direction {
  readonly trial: Trial;
}

/**
 * An iteration that leaves less than this share of the residual needs no new tangent. The least turn changes that of a
 * thin part beyond use, so it is kept only where a new one is dear.
 */
const RACING = { solid: 0.02, thin: 2e-3 };

/** Newton's method on one system, step after step. */
export class Newton {
  readonly lineariser: Lineariser;
  readonly diagnosis: Diagnosis;
  private readonly convergence: Convergence;
  private readonly method;
  private readonly lineSearch?: boolean;
  /** Whether the model has a shell in large rotation. */
  readonly thin: boolean;
  /** Whether the last attempt has failed. */
  private failed = false;
  private readonly quadratic: boolean;
  private readonly maxIterations: number;

  constructor(
    private readonly system: System,
    solver: LinearSolver,
    options: NewtonOptions,
    kind: "static" | "transient",
  ) {
    // A thin part's way to equilibrium leads through residuals that grow.
    this.thin = system.model.parts.some(({ large, solid }) => large && !solid);
    this.method = options.newton ?? "adaptive";
    this.lineSearch = options.lineSearch;
    this.quadratic = this.method === "adaptive" || this.method === "full";
    this.maxIterations = options.maxIterations ?? (this.quadratic ? 100 : 2000);
    requireChoice("newton", this.method, ["adaptive", "full", "modified", "elastic"]);
    requireCount("maxIterations", this.maxIterations);
    this.lineariser = new Lineariser(system, solver, this.method === "adaptive" && !this.thin);
    this.convergence = new Convergence(system, options.tolerance);
    this.diagnosis = new Diagnosis(system.model, system.holdable.includes(1), kind === "static");
  }

  /** Yields after each iteration. Returns the equilibrium, or throws a StepFailure. */
  *solve(start: Start): Generator<Imbalance, Equilibrium> {
    const { system, convergence, diagnosis } = this;
    const { state, guess, control } = start;
    const increment = guess?.increment.slice() ?? new Float64Array(state.values.length);
    const patience = new Patience(this.quadratic ? 0.9 : 0.999, this.maxIterations);
    diagnosis.beginAttempt(!!control || largestMagnitude(system.reduction.lift(state)) !== 0);
    let trial = evaluate(system, guess ? moved(state, guess) : state);
    const stepper = new Stepper(system, patience, {
      lineSearch: this.lineSearch ?? (this.thin && !this.failed ? false : undefined),
      controlled: !!control,
    });
    this.lineariser.relax();
    this.failed = true;
    let lifted = false;
    let load = 0;
    let excess: number | undefined;

    for (let iteration = 1; ; iteration++) {
      const lift: Float64Array | undefined = lifted ? undefined : system.reduction.lift(trial.state);
      const lifting: boolean = !!lift && largestMagnitude(lift) !== 0;
      const { linear, direction } = this.direct(start, trial, { iteration, lift, patience, excess });
      if (iteration === 1) load = direction.load;
      convergence.begin(load);
      const stride: Stride = stepper.follow(trial, linear, direction, lifting);
      trial = stride.trial;
      lifted ||= stride.share === 1 || !lifting;
      addScaled(increment, stride.share, stride.increment);

      const imbalance = convergence.measure(trial, linear);
      excess = lifted && !imbalance.tolerable ? imbalance.excess : undefined;
      const free = stillFree(linear.freeMotions ?? [], trial).filter((motion) => !resists(linear, motion));
      diagnosis.noteIteration(imbalance, free);
      // A body that rests on inequalities but can still slide is thrown about by the least tilt of their rows.
      if (stride.shortened && iteration > 1 && free.length > 0 && free.length < (linear.freeMotions?.length ?? 0))
        this.lineariser.stiffen();
      yield imbalance;
      if (!(imbalance.tolerable && trial.settled && lifted && (control?.isMet(trial.state) ?? true))) {
        patience.note(imbalance.size, trial.settled, stride.shortened);
      } else if (!system.accept(trial.state, this.lineariser.wasLoose ? "loose" : "held")) {
        patience.renew();
        stepper.acceleration.reset();
        trial = evaluate(system, trial.state);
      } else {
        control?.check(trial.state, state.loadFactor);
        convergence.end(imbalance);
        this.failed = false;
        if (!guess) diagnosis.noteStep(linear.sizeOfMotion(increment) / load);
        const drift = free.length > 0 ? describeFreeMotion(system.model, free) : undefined;
        if (drift?.rigid) system.warn(`nothing pushes it that way, but ${drift.description}`);
        return { trial, increment, loadFactor: trial.state.loadFactor - state.loadFactor };
      }
    }
  }

  /** What it has learnt, so that it can take the very same iterations later. The tangent that it keeps is its bulk. */
  save(withTangent: boolean) {
    const { failed, convergence, lineariser } = this;
    return { failed, convergence: convergence.save(), lineariser: lineariser.save(withTangent) };
  }

  restore({ failed, convergence, lineariser }: Saved<Newton>): void {
    this.failed = failed;
    this.convergence.restore(convergence);
    this.lineariser.restore(lineariser);
  }

  private direct(
    start: Start,
    trial: Trial,
    {
      iteration,
      lift,
      patience: { rate, statusesChanged },
      excess,
    }: { iteration: number; lift?: Float64Array; patience: Patience; excess?: number },
  ): { linear: Linearisation; direction: NewtonDirection } {
    const { system, lineariser, method } = this;
    const { before, guess, control } = start;
    const kept = trial.settled && (iteration > 1 || before) ? lineariser.latest : undefined;
    const along = (linear: Linearisation): { linear: Linearisation; direction: NewtonDirection } => {
      const trust = !trial.settled ? "unsettled" : linear === kept && iteration > 1 ? "kept" : "fresh";
      const accuracy = accuracyOf(system.isLinear() ? "linear" : trust, excess);
      try {
        const direction = control
          ? underControl(system, trial, linear, { control, accuracy })
          : underLoad(system, trial, linear, { lift, accuracy });
        return { linear, direction };
      } catch (error) {
        if (!(error instanceof StaleFactors)) throw error;
        return along(lineariser.renew());
      }
    };
    if (method === "elastic")
      return along(kept ?? lineariser.at({ ...trial.state, values: trial.state.previous, origin: undefined }));
    const racing = rate < (!this.thin ? RACING.solid : lineariser.isCostly ? RACING.thin : 0);
    const keeps = method === "modified" ? iteration > (guess ? 1 : 2) : method === "adaptive" && racing;
    const reason = iteration === 2 && before ? "step" : statusesChanged ? "contact" : "progress";
    if (iteration > 1) return along(keeps && kept ? kept : lineariser.at(trial.state, reason));

    // The factors that ended the last step know what is yielding, and are free. They mislead only if the load turns
    // back.
    if (!kept || !before || guess) return along(lineariser.at(trial.state));
    const onward = along(kept);
    if (control || dot(onward.direction.increment, before) > 0) return onward;
    const fresh = lineariser.at(trial.state);
    return fresh === onward.linear ? onward : along(fresh);
  }
}

/**
 * The free motions of a lasting looseness were found on the first tangent. Friction may have come to hold them since.
 */
function resists({ tangent, sizeOfForces, sizeOfMotion }: Linearisation, motion: Float64Array): boolean {
  return sizeOfForces(multiply(tangent, motion)) > 1e-3 * sizeOfMotion(motion);
}
