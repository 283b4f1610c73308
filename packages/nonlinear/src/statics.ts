import { InputError, type Model, type State, StepFailure } from "@fe/model";
import { type LiveSnapshot, locateErrors, type Residual, requireChoice, type Saved } from "@fe/model/internal";
import { type ArcLengthControl, arcLengthControl } from "./control/arc-length.ts";
import type { Control } from "./control/control.ts";
import { type DisplacementControl, displacementControl } from "./control/displacement.ts";
import type { Course } from "./follow.ts";
import { type InitialValues, startOf } from "./initial-values.ts";
import { leap } from "./leap.ts";
import { type Ending, type Leg, march } from "./march.ts";
import type { Equilibrium, Newton, NewtonOptions } from "./newton/newton.ts";
import { type Direction, scaled } from "./newton/trial.ts";
import type { Run } from "./run.ts";
import { timesUpTo } from "./times.ts";

export interface EquilibriumOptions extends NewtonOptions {
  /** Where the first iteration starts. Zero by default. */
  readonly initial?: InitialValues;
  /**
   * How a step begins: along the tangent, or by continuing the step before. The latter is the default under a control.
   */
  readonly predictor?: "tangent" | "extrapolated";
  /** Makes the factor on all loads and prescribed values an unknown, which the probe "loadFactor" reads. */
  readonly control?: ArcLengthControl | DisplacementControl;
}

/** Finds one equilibrium after another. */
export class Statics implements Course {
  readonly kind = "static";
  /** Of the last converged state. The start has no residual. */
  state!: State;
  residual?: Residual;
  /** What the next steps are told of another model. */
  imports?: State["imports"];
  readonly newton: Newton;
  private readonly control?: Control;
  private readonly extrapolates: boolean;
  private last?: Direction;
  private failed = false;
  /** Whether the first interval starts from rest; or else what its start lacks, if the model has changed. */
  private start: "rest" | "loaded" | Omit<NonNullable<State["fading"]>, "share"> = "rest";

  constructor(
    readonly run: Run,
    private readonly options: EquilibriumOptions,
  ) {
    this.control = locateErrors("control", () => controlOf(run.system.model, options));
    const { predictor = this.control ? "extrapolated" : "tangent" } = options;
    requireChoice("predictor", predictor, ["tangent", "extrapolated"]);
    this.extrapolates = predictor === "extrapolated";
    this.newton = run.newton(options, "static");
  }

  begin([time]: readonly number[], from?: readonly Ending[]): void {
    const { system } = this.run;
    if (!from) {
      this.state = startOf(system.model, this.options.initial, time);
      return;
    }
    const [{ state: end, system: saved }] = from;
    system.restore(saved, end);
    const { values, imports } = end;
    this.state = {
      values,
      previous: values,
      time,
      timeStep: 0,
      loadFactor: this.control ? end.loadFactor : 1,
      imports,
    };
    system.update(this.state);
    this.residual = system.residual(this.state);
    this.start = { forces: this.residual.values, lift: system.reduction.lift(this.state) };
  }

  /** Comes to the equilibrium at a time, unreported, and starts from there. */
  async settleAt(time: number): Promise<void> {
    await march(this.run, timesUpTo(time), this);
    this.start = "loaded";
  }

  ending(): Ending[] {
    return [{ state: this.state, system: this.run.system.save() }];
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
    const { state, residual, last, failed, start } = this;
    return { state, residual, last, failed, start, control: this.control?.save(), system: this.run.system.save() };
  }

  restore({ state, residual, last, failed, start, control, system }: Saved<Statics>): void {
    [this.state, this.residual, this.last, this.failed, this.start] = [state, residual, last, failed, start];
    this.control?.restore(control);
    this.run.system.restore(system, state);
  }

  /** Loads need not vanish at the start, so the first interval scales those of its end instead. */
  private loaded({ time, timeStep, opening }: Leg): State {
    const [{ values, loadFactor }, { start, imports }] = [this.state, this];
    const state = { values, previous: values, time, timeStep, loadFactor, imports };
    if (!opening || this.control || start === "loaded") return state;
    const { share, end } = opening;
    if (start === "rest") return { ...state, time: end, loadFactor: share, ramp: share };
    return share === 1 ? state : { ...state, fading: { ...start, share: 1 - share } };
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
