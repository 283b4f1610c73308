import { type State, StepFailure } from "@fe/model";
import type { LiveSnapshot, Saved } from "@fe/model/internal";
import type { NewtonOptions } from "@fe/nonlinear";
import type { Course, Ending, Leg, Newton, Run } from "@fe/nonlinear/internal";
import { admissibleVelocity, initialValues } from "./initial.ts";
import type { Motion } from "./motion.ts";
import { type StartOptions, settle, takeOver } from "./start.ts";

/** A converged state, the residual that gives its reactions, and the step to it unless an attempt has failed since. */
interface Reached {
  readonly state: State;
  readonly balance: Float64Array;
  readonly increment?: Float64Array;
}

/** Takes a motion from one time to the next. */
export class Dynamics implements Course {
  readonly kind = "dynamic";
  private readonly newton: Newton;
  private reached!: Reached;

  constructor(
    private readonly run: Run,
    private readonly motion: Motion,
    private readonly options: NewtonOptions & StartOptions,
  ) {
    this.newton = run.newton(options, "transient");
  }

  async begin([time, next]: readonly number[], from: readonly Ending[] = []): Promise<void> {
    const { run, motion, options } = this;
    const [end] = from;
    const { system } = run;
    const given = initialValues(system.model, "initialVelocity", options.initialVelocity ?? [], time, end?.velocity);
    const state = end ? takeOver(run, motion, options, end, time) : await settle(run, motion, options, run.rest(time));
    this.reached = { state, balance: motion.start(state, admissibleVelocity(system, given, state, next - time)) };
  }

  ending(): Ending[] {
    return [{ state: this.reached.state, system: this.run.system.save(), velocity: this.motion.outset.velocity }];
  }

  async advance({ time, timeStep }: Leg): Promise<number | StepFailure> {
    const { run, motion, reached } = this;
    const { values } = reached.state;
    motion.begin(timeStep);
    const state = { values, previous: values, time, timeStep, loadFactor: 1 };
    const outcome = await run.attempt(time, this.newton.solve({ state, before: reached.increment }));
    if (outcome instanceof StepFailure) {
      this.reached = { ...reached, increment: undefined };
      return outcome;
    }
    const { trial, increment } = outcome.value;
    run.system.commit(trial.state);
    this.reached = { state: trial.state, balance: motion.end(trial.state, trial.residual), increment };
    return outcome.iterations;
  }

  explain(failure: StepFailure): string {
    return this.newton.diagnosis.explain(failure);
  }

  snapshot(): LiveSnapshot {
    return this.run.system.snapshot(this.reached.state, this.reached.balance);
  }

  save() {
    return { ...this.reached, motion: this.motion.save(), system: this.run.system.save() };
  }

  restore({ motion, system, ...reached }: Saved<Dynamics>): void {
    this.reached = reached;
    this.run.system.restore(system, reached.state);
    this.motion.restore(motion, reached.state);
  }
}
