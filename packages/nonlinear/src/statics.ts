import {
  InputError,
  type LiveSnapshot,
  locateErrors,
  type Model,
  type Residual,
  requireChoice,
  type Saved,
  type State,
  StepFailure,
} from "@fe/model";
import { type ArcLengthControl, arcLengthControl } from "./control/arc-length.ts";
import type { Control } from "./control/control.ts";
import { type DisplacementControl, displacementControl } from "./control/displacement.ts";
import { leap } from "./leap.ts";
import type { Leg, Marcher } from "./march.ts";
import type { Equilibrium, Newton, NewtonOptions } from "./newton/newton.ts";
import { type Direction, scaled } from "./newton/trial.ts";
import type { Run } from "./run.ts";

export interface EquilibriumOptions extends NewtonOptions {
  /** How a step begins: along the tangent, or by continuing the step before. The latter is the default under a control. */
  readonly predictor?: "tangent" | "extrapolated";
  /** Makes the factor on all loads and prescribed values an unknown, which the probe "loadFactor" reads. */
  readonly control?: ArcLengthControl | DisplacementControl;
}

/** Finds one equilibrium after another. */
export class Statics implements Marcher {
  /** Of the last converged state. The start has no residual. */
  state: State;
  residual?: Residual;
  /** What the next steps are told of another model. */
  imports?: State["imports"];
  readonly newton: Newton;
  private readonly control?: Control;
  private readonly extrapolates: boolean;
  private last?: Direction;
  private failed = false;

  constructor(
    readonly run: Run,
    options: EquilibriumOptions,
    start: State,
  ) {
    this.state = start;
    this.control = locateErrors("control", () => controlOf(run.system.model, options));
    const { predictor = this.control ? "extrapolated" : "tangent" } = options;
    requireChoice("predictor", predictor, ["tangent", "extrapolated"]);
    this.extrapolates = predictor === "extrapolated";
    this.newton = run.newton(options, "static");
  }

  async advance(leg: Leg): Promise<number | StepFailure> {
    const { control, last, failed } = this;
    const state = this.loaded(leg);
    const stride = control?.stride(state) ?? (failed ? 0 : state.timeStep / this.state.timeStep);
    const step = last && { increment: last.increment, loadFactor: control ? last.loadFactor : 0 };
    const guess = this.extrapolates && step && stride > 0 ? scaled(step, stride) : undefined;
    const start = { state, guess, before: failed ? undefined : last?.increment, control };
    const outcome = await this.run.attempt(leg.time, this.newton.solve(start));
    this.failed = outcome instanceof StepFailure;
    return outcome instanceof StepFailure ? outcome : this.commit(outcome);
  }

  async rescue(leg: Leg): Promise<number | undefined> {
    const { run, newton, last, control } = this;
    const landing = last && !control && (await leap(run, newton, { time: leg.time, state: this.loaded(leg), last }));
    return landing ? this.commit(landing) : undefined;
  }

  explain(failure: StepFailure): string {
    return this.newton.diagnosis.explain(failure);
  }

  snapshot(): LiveSnapshot {
    const { state, residual } = this;
    return this.run.system.snapshot(state, residual?.values ?? new Float64Array(state.values.length));
  }

  save() {
    const { state, residual, last, failed } = this;
    return { state, residual, last, failed, control: this.control?.save(), system: this.run.system.save() };
  }

  restore({ state, residual, last, failed, control, system }: Saved<Statics>): void {
    [this.state, this.residual, this.last, this.failed] = [state, residual, last, failed];
    this.control?.restore(control);
    this.run.system.restore(system, state);
  }

  /** Loads need not vanish at the start, so the first interval scales those of its end instead. */
  private loaded({ time, timeStep, opening }: Leg): State {
    const { values, loadFactor } = this.state;
    const loading =
      opening && !this.control
        ? { time: opening.end, loadFactor: opening.share, ramp: opening.share }
        : { time, loadFactor };
    return { values, previous: values, timeStep, ...loading, imports: this.imports };
  }

  private commit({ value, iterations }: { value: Equilibrium; iterations: number }): number {
    const { trial, ...last } = value;
    [this.state, this.residual, this.last] = [trial.state, trial.residual, last];
    this.control?.commit(trial.state);
    this.run.system.commit(trial.state);
    return iterations;
  }
}

function controlOf(model: Model, { control, lineSearch }: EquilibriumOptions): Control | undefined {
  if (!control) return undefined;
  requireChoice("type", control.type, ["arc-length", "displacement"]);
  if (lineSearch) throw new InputError("it does not go with a line search");
  return control.type === "arc-length" ? arcLengthControl(model, control) : displacementControl(model, control);
}
