import { automaticSolver, type LinearSolver } from "@fe/linalg";
import { threadCount } from "@fe/linalg/internal";
import { type Model, type State, StepFailure } from "@fe/model";
import {
  createSystem,
  type LiveSnapshot,
  requireChoice,
  requireCount,
  type Saved,
  spentSnapshot,
} from "@fe/model/internal";
import { startOf } from "./initial-values.ts";
import type { Imbalance } from "./newton/convergence.ts";
import { Newton, type NewtonOptions } from "./newton/newton.ts";
import { type Result, resultOf, type Step, type StepFacts } from "./result.ts";

/** Where an iteration has led. */
export interface Progress {
  /** The time that the present attempt aims at. */
  readonly time: number;
  readonly iteration: number;
  /** The largest residual, as a share of the model's forces. */
  readonly error: number;
}

/** What every solver takes. */
export interface RunOptions {
  /** Hears of the start and of every converged step. The solver waits for a promise. */
  onStep?(step: Step): unknown;
  /** Hears of every iteration, also in attempts that fail. */
  onIteration?(progress: Progress): void;
  /** Hears of each attempt that failed, before a shorter one is made. */
  onCut?(cut: { readonly time: number; readonly cause: string }): void;
  /** `console.warn` by default. */
  onWarning?(message: string): void;
  /** Cancels between two iterations, or two frequencies: the solution is rejected with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The steps whose fields the result holds. Default "last", so that memory does not grow with their number. */
  readonly keep?: "last" | "all";
  /** The most for the elements, and for the default solver. Default: the processors, up to 8. Small work uses one. */
  readonly threads?: number;
  /** `automaticSolver({ threads })` by default. */
  readonly solver?: LinearSolver;
}

/** How long, in milliseconds, the solver may keep the event loop waiting. */
const BREATH = 50;

/** One solution under way: its system, its converged steps, and all that it tells the caller. */
export class Run {
  readonly system;
  readonly solver: LinearSolver;
  factorizations = 0;
  iterations = 0;
  private readonly steps: Step[] = [];
  private started = performance.now();
  private breathed = this.started;
  private readonly newtons: Newton[] = [];
  private readonly partners: Run[] = [];
  private last?: { readonly snapshot: LiveSnapshot; readonly take: () => LiveSnapshot };
  private leader: Run = this;

  constructor(
    model: Model,
    private readonly options: RunOptions,
  ) {
    requireChoice("keep", options.keep ?? "last", ["last", "all"]);
    if (options.threads !== undefined) requireCount("threads", options.threads);
    this.system = createSystem(model, options.onWarning, threadCount(options.threads));
    this.solver = options.solver ?? automaticSolver({ threads: options.threads });
  }

  /** The unloaded model. */
  rest(time: number): State {
    return startOf(this.system.model, [], time);
  }

  /** Newton's method on the system. Its work counts in the run's, and its factors last until the run ends. */
  newton(options: NewtonOptions, kind: "static" | "transient"): Newton {
    const newton = new Newton(this.system, this.solver, options, kind);
    this.newtons.push(newton);
    return newton;
  }

  /** Frees the factors of one that has done its work. */
  retire(newton: Newton): void {
    this.newtons.splice(this.newtons.indexOf(newton), 1);
    this.factorizations += newton.lineariser.factorizations;
    newton.lineariser.dispose();
  }

  /** Whether the start has been reported. A preload comes before that. */
  get hasStarted(): boolean {
    return this.steps.length > 0;
  }

  /** Its partners' first. */
  get models(): Model[] {
    return [...this.partners, this].map(({ system }) => system.model);
  }

  /**
   * What it has reported and counted, and what its Newton's methods have learnt. Only one that `goesOn` needs their
   * tangents.
   */
  save(goesOn: boolean) {
    const { steps, partners, started } = this;
    return {
      steps: steps.map(({ time, requested, iterations, scalars }) => ({ time, requested, iterations, scalars })),
      seconds: (performance.now() - started) / 1000,
      runs: [this, ...partners].map(({ iterations, factorizations, newtons }) => ({
        iterations,
        factorizations,
        newtons: newtons.map((newton) => newton.save(goesOn)),
      })),
    };
  }

  /** `take` gives the results of the last step. */
  restore({ steps, seconds, runs }: Saved<Run>, take: () => LiveSnapshot): void {
    const snapshot = take();
    for (const { scalars, ...facts } of steps)
      this.steps.push({ ...spentSnapshot(snapshot.mesh, { ...snapshot, scalars }), ...facts });
    this.steps[steps.length - 1] = { ...steps[steps.length - 1], ...snapshot };
    [this.last, this.started] = [{ snapshot, take }, performance.now() - 1000 * seconds];
    [this, ...this.partners].forEach((run, r) => {
      [run.iterations, run.factorizations] = [runs[r].iterations, runs[r].factorizations];
      for (const [n, newton] of run.newtons.entries()) newton.restore(runs[r].newtons[n]);
    });
  }

  /** Makes the work of another run, which reports no steps, a part of this one. */
  adopt(partner: Run): void {
    this.partners.push(partner);
    partner.leader = this;
  }

  /** Does the work of the run, frees its factors, and returns its result. */
  async to(work: () => Promise<void>): Promise<Result> {
    try {
      await work();
      return this.result();
    } finally {
      for (const { newtons } of [this, ...this.partners]) for (const { lineariser } of newtons) lineariser.dispose();
    }
  }

  /** Runs the iterations of one attempt at a step. Returns what they return, or the failure, which is rolled back. */
  async attempt<T>(
    time: number,
    iterations: Iterator<Imbalance, T>,
  ): Promise<{ value: T; iterations: number } | StepFailure> {
    const { signal, onIteration } = this.options;
    this.leader.last?.snapshot.expire();
    try {
      for (let iteration = 1; ; iteration++) {
        signal?.throwIfAborted();
        const next = iterations.next();
        if (next.done) return { value: next.value, iterations: iteration - 1 };
        this.iterations++;
        onIteration?.({ time, iteration, error: next.value.size && next.value.size / next.value.reference });
        await this.breathe();
      }
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      this.system.rollback();
      this.tellOfCut(time, error);
      return error;
    }
  }

  /** Lets the event loop turn, if it has waited long. Without that, no timer or handler could abort the signal. */
  async breathe(): Promise<void> {
    if (performance.now() - this.breathed < BREATH) return;
    await new Promise((resume) => setTimeout(resume));
    this.breathed = performance.now();
  }

  tellOfCut(time: number, { message: cause }: StepFailure): void {
    this.options.onCut?.({ time, cause });
  }

  /** All that has converged so far. */
  result(): Result {
    const { steps, last } = this;
    const total = (read: (run: Run) => number) => [this, ...this.partners].reduce((sum, run) => sum + read(run), 0);
    // A failed attempt has expired the last step, which the rollback has made readable again.
    const fresh = last?.snapshot.isExpired() && { ...steps[steps.length - 1], ...last.take() };
    return resultOf(fresh ? steps.with(-1, fresh) : steps, {
      unknowns: total(({ system }) => system.reduction.free.length),
      steps: Math.max(0, steps.length - 1),
      iterations: total(({ iterations }) => iterations),
      factorizations: total(({ newtons, factorizations }) =>
        newtons.reduce((sum, { lineariser }) => sum + lineariser.factorizations, factorizations),
      ),
      seconds: (performance.now() - this.started) / 1000,
    });
  }

  /** Tells of the state that was committed last, whose results can be taken again and again. */
  async report(take: () => LiveSnapshot, facts: StepFacts): Promise<void> {
    const snapshot = take();
    if (this.options.keep === "all") for (const name of snapshot.fieldNames) snapshot.field(name);
    const before = this.last && this.options.keep !== "all" ? this.steps.pop() : undefined;
    if (before) {
      const { mesh, time, requested, iterations } = before;
      this.steps.push({ ...spentSnapshot(mesh, before), time, requested, iterations });
    }
    await this.add({ ...snapshot, ...facts });
    this.last = { snapshot, take };
  }

  /** Tells of results that are no state of the system's, such as a mode. */
  async add(step: Step): Promise<void> {
    this.last = undefined;
    this.steps.push(step);
    await this.options.onStep?.(step);
  }
}
