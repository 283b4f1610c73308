import { InputError, type Model, type State, StepFailure, type Term } from "@fe/model";
import {
  addScaled,
  type LiveSnapshot,
  type Residual,
  requireChoice,
  requireWithin,
  type Saved,
} from "@fe/model/internal";
import type { Course } from "../follow.ts";
import { type InitialValues, startOf } from "../initial-values.ts";
import type { Ending, Leg } from "../march.ts";
import type { Newton, NewtonOptions } from "../newton/newton.ts";
import { Run, type RunOptions } from "../run.ts";
import { followLoads } from "../solve-static.ts";
import { isSameStep, timesUpTo } from "../times.ts";
import { Storing } from "./storing.ts";

export interface DiffusionOptions extends NewtonOptions {
  /** The weight of a step's end: from 0.5, which is of second order but may swing, to 1. Default 0.57. */
  readonly theta?: number;
  /** Default "consistent". */
  readonly capacity?: "consistent" | "lumped";
  /** Zero by default. "steady" is the equilibrium under the loads of the first time. */
  readonly initial?: InitialValues | "steady";
}

/** Follows a model whose terms store something, by the theta scheme. */
export class Diffusion implements Course {
  readonly kind = "transient";
  readonly run: Run;
  /** What the next steps are told of another model. */
  imports?: State["imports"];
  state!: State;
  readonly newton: Newton;
  private readonly storing: Storing;
  private readonly theta: number;
  /** Of the last converged state: the residual that gives its reactions, and that of the terms alone. */
  private balance!: Float64Array;
  private flows!: Float64Array;
  private increment?: Float64Array;

  constructor(
    model: Model,
    private readonly options: DiffusionOptions & RunOptions,
  ) {
    const { theta = 0.57, capacity = "consistent" } = options;
    requireWithin("theta", theta, 0.5, 1);
    requireChoice("capacity", capacity, ["consistent", "lumped"]);
    this.theta = theta;
    let terms: readonly Term[] = [];
    this.storing = new Storing(() => terms, { theta, lumped: capacity === "lumped" });
    this.run = new Run({ ...model, terms: [...model.terms, { name: "storage", build: () => this.storing }] }, options);
    terms = this.run.system.terms;
    if (!terms.some(({ storage }) => storage))
      throw new InputError("nothing in the model stores anything: give a material a capacity");
    this.newton = this.run.newton(options, "transient");
  }

  get startsSteady(): boolean {
    return this.options.initial === "steady";
  }

  async begin([time]: readonly number[], from?: readonly Ending[]): Promise<void> {
    const { run, options, imports } = this;
    const [{ initial }, [end]] = [options, from ?? []];
    if (end) run.system.restore(end.system, end.state);
    const { values } =
      end?.state ??
      (initial === "steady"
        ? await followLoads(run, { ...options, initial: undefined, times: timesUpTo(time) }, () => {}, imports)
        : startOf(run.system.model, initial, time));
    this.state = { values, previous: values, time, timeStep: 0, loadFactor: 1 };
    this.load();
  }

  /** Finds the flows of the start, under the present imports. */
  load(): void {
    const { system } = this.run;
    this.state = { ...this.state, imports: this.imports };
    system.weigh(1);
    system.update(this.state);
    this.take(system.residual(this.state));
  }

  async advance({ time, timeStep: wanted }: Leg): Promise<number | StepFailure> {
    const { run, storing, theta, imports } = this;
    const same = storing.step && isSameStep(wanted, storing.step.timeStep) ? storing.step : undefined;
    const timeStep = same?.timeStep ?? wanted;
    storing.step = { timeStep, before: this.flows };
    if (!same) run.system.weigh(theta);
    const { values } = this.state;
    const state = { values, previous: values, time, timeStep, loadFactor: 1, weight: theta, imports };
    const outcome = await run.attempt(time, this.newton.solve({ state, before: same && this.increment }));
    this.increment = undefined;
    if (outcome instanceof StepFailure) return outcome;
    const { trial, increment } = outcome.value;
    [this.state, this.increment] = [trial.state, increment];
    run.system.commit(trial.state);
    this.take(trial.residual);
    return outcome.iterations;
  }

  ending(): Ending[] {
    return [{ state: this.state, system: this.run.system.save() }];
  }

  explain(failure: StepFailure): string {
    return this.newton.diagnosis.explain(failure);
  }

  snapshot(): LiveSnapshot {
    return this.run.system.snapshot(this.state, this.balance);
  }

  save() {
    const { state, balance, flows, increment, storing } = this;
    return { state, balance, flows, increment, timeStep: storing.step?.timeStep, system: this.run.system.save() };
  }

  restore({ state, balance, flows, increment, timeStep, system }: Saved<Diffusion>): void {
    const { storing, run } = this;
    [this.state, this.balance, this.flows, this.increment] = [state, balance, flows, increment];
    run.system.restore(system, state);
    if (timeStep === undefined || timeStep === storing.step?.timeStep) return;
    storing.step = { timeStep, before: flows };
    run.system.weigh(this.theta);
  }

  /** What holds, such as a limit, acts with its mean over the step, and so has no part in the flows. */
  private take({ values, shares = [] }: Residual): void {
    [this.balance, this.flows] = [values, new Float64Array(values.length)];
    for (const [t, term] of this.run.system.terms.entries())
      if (term !== this.storing && !term.holds) addScaled(this.flows, 1, shares[t] ?? []);
  }
}
