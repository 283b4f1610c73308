import { type LinearSolver, multiply } from "@fe/linalg";
import { extent } from "@fe/mesh";
import {
  addScaled,
  describeFreeMotion,
  dot,
  InputError,
  largestMagnitude,
  requireChoice,
  type State,
  type System,
} from "@fe/model";
import type { Control } from "../control/control.ts";
import { Acceleration } from "./acceleration.ts";
import { Convergence, type Imbalance } from "./convergence.ts";
import { Diagnosis } from "./diagnosis.ts";
import { type NewtonDirection, underControl, underLoad } from "./direction.ts";
import { stillFree } from "./free-motions.ts";
import { advance, type Move, searchLine } from "./line-search.ts";
import { type Linearisation, Lineariser } from "./linearisation.ts";
import { Patience } from "./patience.ts";
import type { Tolerance } from "./tolerance.ts";
import { type Direction, evaluate, moved, type Trial } from "./trial.ts";

export interface NewtonOptions {
  /** When the tangent is renewed: in every iteration ("full", the default), once a step, or only as the elastic one. */
  readonly newton?: "full" | "modified" | "elastic";
  /** By default a step searches only after its iterations have stopped gaining. */
  readonly lineSearch?: boolean;
  readonly tolerance?: Tolerance;
  /** In one attempt at a step. Default 100 for full Newton, and otherwise 2000. */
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

/** Newton's method on one system, step after step. */
export class Newton {
  readonly lineariser: Lineariser;
  readonly diagnosis: Diagnosis;
  private readonly convergence: Convergence;
  private readonly method;
  private readonly maxIterations: number;

  constructor(
    private readonly system: System,
    solver: LinearSolver,
    private readonly options: NewtonOptions,
  ) {
    this.method = options.newton ?? "full";
    this.maxIterations = options.maxIterations ?? (this.method === "full" ? 100 : 2000);
    requireChoice("newton", this.method, ["full", "modified", "elastic"]);
    if (!(Number.isInteger(this.maxIterations) && this.maxIterations > 0))
      throw new InputError("maxIterations must be a positive integer");
    this.lineariser = new Lineariser(system, solver);
    this.convergence = new Convergence(system, options.tolerance);
    this.diagnosis = new Diagnosis(system.model, system.holdable.includes(1));
  }

  /** Yields after each iteration. Returns the equilibrium, or throws a StepFailure. */
  *solve(start: Start): Generator<Imbalance, Equilibrium> {
    const { system, convergence, diagnosis } = this;
    const { state, guess, control } = start;
    const increment = guess?.increment.slice() ?? new Float64Array(state.values.length);
    const patience = new Patience(this.method === "full" ? 0.9 : 0.999, this.maxIterations);
    diagnosis.beginAttempt(!!control || system.reduction.lift(state).some(Boolean));
    let trial = evaluate(system, guess ? moved(system, state, guess) : state);
    const acceleration = new Acceleration();
    this.lineariser.relax();
    let lifted = false;
    let load = 0;

    for (let iteration = 1; ; iteration++) {
      const lift: Float64Array | undefined = lifted ? undefined : system.reduction.lift(trial.state);
      const lifting: boolean = !!lift?.some(Boolean);
      const { linear, direction: plain } = this.direct(start, trial, iteration, lift);
      if (iteration === 1) load = plain.load;
      convergence.begin(load);
      // Friction that lags one iteration behind the normal forces can swing between two states, unless it is damped.
      const damping = trial.conditions?.lagging && patience.struggling ? 0.5 : 1;
      plain.adopt(damping);
      const reach = this.reach(plain, linear, lifting, patience);
      // The work of the residual means nothing along a direction that moves supports, or changes the load or a status.
      const searching =
        (this.options.lineSearch ?? patience.struggling) &&
        !control &&
        !lifting &&
        trial.settled &&
        reach === 1 &&
        (this.options.lineSearch || !trial.conditions);
      const steady =
        iteration > 1 && trial.settled && reach === 1 && !searching && !lifting && !control && damping === 1;
      if (!steady) acceleration.reset();
      const direction =
        steady && trial.conditions
          ? { ...plain, increment: acceleration.improve(plain.increment, trial.conditions) }
          : plain;
      const move: Move = searching
        ? searchLine(system, trial, direction, -dot(direction.increment, multiply(linear.tangent, direction.increment)))
        : advance(system, trial, direction, damping * reach);
      trial = move.trial;
      if (move.share !== 1) acceleration.reset();
      lifted ||= move.share === 1 || !lifting;
      addScaled(increment, move.share, direction.increment);

      const imbalance = convergence.measure(trial, linear);
      const free = stillFree(linear.freeMotions ?? [], trial.conditions);
      diagnosis.noteIteration(imbalance, free);
      // A body that rests on inequalities but can still slide is thrown about by the least tilt of their rows.
      if (reach < 1 && iteration > 1 && free.length > 0 && free.length < (linear.freeMotions?.length ?? 0))
        this.lineariser.stiffen();
      yield imbalance;
      if (!(imbalance.tolerable && trial.settled && lifted && (control?.isMet(trial.state) ?? true))) {
        patience.note(imbalance.size, trial.settled, reach < 1);
      } else if (!system.accept(trial.state, this.lineariser.wasLoose ? "loose" : "held")) {
        patience.renew();
        acceleration.reset();
        trial = evaluate(system, trial.state);
      } else {
        control?.check(trial.state);
        convergence.end(imbalance);
        if (!guess) diagnosis.noteStep(linear.sizeOfMotion(increment) / load);
        const drift = free.length > 0 ? describeFreeMotion(system.model, free) : undefined;
        if (drift?.rigid) system.warn(`nothing pushes it that way, but ${drift.description}`);
        return { trial, increment, loadFactor: trial.state.loadFactor - state.loadFactor };
      }
    }
  }

  /** A loose body is sent very far by any load. It goes only until contact can take over, and never beyond the model. */
  private reach(
    { increment }: Direction,
    { freeMotions }: Linearisation,
    lifting: boolean,
    patience: Patience,
  ): number {
    const { system } = this;
    const share = system.reach(increment, freeMotions ? "loose" : lifting ? "driven" : "held");
    if (!freeMotions || !system.holdable.includes(1)) return share;
    const { fields, fieldOf, nodeOf } = system.model.unknowns;
    const farthest = largestMagnitude(increment.filter((_, i) => nodeOf[i] >= 0 && fields[fieldOf[i]].isLength));
    const bound = (2 * extent(system.model.mesh)) / farthest;
    if (!(bound > 0 && bound < share)) return share;
    patience.noteFlight();
    return bound;
  }

  private direct(
    start: Start,
    trial: Trial,
    iteration: number,
    lift?: Float64Array,
  ): { linear: Linearisation; direction: NewtonDirection } {
    const { system, lineariser, method } = this;
    const { before, guess, control } = start;
    const along = (linear: Linearisation) => ({
      linear,
      direction: control ? underControl(system, trial, linear, control) : underLoad(system, trial, linear, lift),
    });
    const kept = trial.settled && (iteration > 1 || before) ? lineariser.latest : undefined;
    if (method === "elastic") return along(kept ?? lineariser.at({ ...trial.state, values: trial.state.previous }));
    if (iteration > 1)
      return along(method === "modified" && kept && iteration > (guess ? 1 : 2) ? kept : lineariser.at(trial.state));

    // The factors that ended the last step know what is yielding, and are free. They mislead only if the load turns back.
    if (!kept || !before || guess) return along(lineariser.at(trial.state));
    const onward = along(kept);
    if (control || dot(onward.direction.increment, before) > 0) return onward;
    const fresh = lineariser.at(trial.state);
    return fresh === kept ? onward : along(fresh);
  }
}
