import { type State, StepFailure } from "@fe/model";
import { addScaled, dot, joinSnapshots, type LiveSnapshot, largestMagnitude, type Saved } from "@fe/model/internal";
import type { Diffusion } from "./diffusion/diffusion.ts";
import type { Course } from "./follow.ts";
import { type Ending, type Leg, type Marcher, march } from "./march.ts";
import type { Statics } from "./statics.ts";
import { timesUpTo } from "./times.ts";

type Imports = NonNullable<State["imports"]>;
type Partner = Statics | Diffusion;

const MOST_ROUNDS = 40;

/** The fields that one model wants of another, as far as that has them. */
function importsOf(wanting: Partner, offering: Partner): Imports {
  const snapshot = offering.snapshot();
  const names = wanting.run.system.terms.flatMap(({ imports = [] }) => imports);
  return new Map(
    snapshot.fieldNames.filter((name) => names.includes(name)).map((name) => [name, snapshot.field(name).values]),
  );
}

/**
 * Solves two models in turn at each step. If the first also wants fields of the second, they take turns until its own
 * have stopped changing by the share `tolerance` of their range; without one, it sees those of the step before.
 */
export class Coupling implements Course {
  readonly kind: string;
  private culprit?: Partner;

  constructor(
    private readonly first: Partner,
    private readonly second: Statics,
    private readonly tolerance?: number,
  ) {
    this.kind = `${first.kind} and ${second.kind}`;
  }

  /** A transient starts from where its initial values, and the loads of the first time, have put the second model. */
  async begin(times: readonly number[], from?: readonly Ending[]): Promise<void> {
    const { first, second } = this;
    second.begin(times, from?.slice(1));
    first.imports = importsOf(first, second);
    const isSteady = first.kind === "static" || first.startsSteady;
    if (isSteady && !from) await this.preview(times[first.kind === "static" ? 1 : 0]);
    await first.begin(times, from);
    if (from || first.kind === "static") return;
    second.imports = importsOf(second, first);
    await second.settleAt(times[0]);
    first.imports = importsOf(first, second);
    first.load();
  }

  ending(): Ending[] {
    return [...this.first.ending(), ...this.second.ending()];
  }

  async advance(leg: Leg): Promise<number | StepFailure> {
    const saved = this.save();
    const outcome = await this.takeTurns(leg, saved);
    if (outcome instanceof StepFailure) this.restore(saved);
    return outcome;
  }

  explain(failure: StepFailure): string {
    return this.culprit?.explain(failure) ?? `Likely cause: ${failure.message}.`;
  }

  snapshot(): LiveSnapshot {
    return joinSnapshots(this.first.snapshot(), this.second.snapshot());
  }

  save() {
    return { first: this.first.save(), second: this.second.save(), imports: this.first.imports };
  }

  restore({ first, second, imports }: Saved<Coupling>): void {
    (this.first as Marcher).restore(first);
    this.second.restore(second);
    this.first.imports = imports;
  }

  /**
   * Tells the first model what the loads of a time alone do to the second. Its bodies may hang together only by that.
   */
  private async preview(time: number): Promise<void> {
    const { first, second } = this;
    if (first.imports?.size === 0) return;
    const saved = second.save();
    await march(second.run, timesUpTo(time), second);
    first.imports = importsOf(first, second);
    second.restore(saved);
  }

  private async takeTurns(leg: Leg, saved: Saved<Coupling>): Promise<number | StepFailure> {
    const { first, second, tolerance } = this;
    const relaxation = new Relaxation();
    let iterations = 0;
    const solve = async (partner: Partner) => {
      const outcome = await partner.advance(leg);
      this.culprit = outcome instanceof StepFailure ? partner : undefined;
      if (outcome instanceof StepFailure) return outcome;
      iterations += outcome;
      return undefined;
    };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round > 0) (first as Marcher).restore(saved.first);
      const failure = await solve(first);
      if (failure) return failure;
      const found = importsOf(second, first);
      if (round > 0 && relaxation.changeTo(found) <= (tolerance ?? 0)) return iterations;
      if (round > 0) second.restore(saved.second);
      second.imports = relaxation.towards(found);
      const refusal = await solve(second);
      if (refusal) return refusal;
      first.imports = importsOf(first, second);
      if (tolerance === undefined || first.imports.size === 0) return iterations;
    }
    const failure = new StepFailure(
      "the two models do not settle in turn: let them depend more smoothly on one another, or lag one behind",
    );
    second.run.tellOfCut(leg.time, failure);
    return failure;
  }
}

/** Aitken's method: each round goes the share of the way that would have been best in the last. */
class Relaxation {
  private given: Imports = new Map();
  private misfit?: Float64Array;
  private share = 1;

  /** The largest change of a field, as a share of its range. A uniform one counts as varying by a thousandth. */
  changeTo(found: Imports): number {
    const changes = Array.from(found, ([name, values]) => {
      const known = values.filter((value) => !Number.isNaN(value));
      const range = known.reduce((a, b) => Math.max(a, b)) - known.reduce((a, b) => Math.min(a, b));
      const change = largestMagnitude(this.misfitOf(name, values));
      return change && change / Math.max(range, 1e-3 * largestMagnitude(known));
    });
    return Math.max(0, ...changes);
  }

  towards(found: Imports): Imports {
    if (this.given.size === 0) {
      this.given = found;
      return found;
    }
    const misfits = Array.from(found, ([name, values]) => this.misfitOf(name, values));
    const misfit = Float64Array.from(misfits.flatMap((some) => [...some]));
    if (this.misfit) {
      const before = this.misfit;
      const turn = misfit.map((value, i) => value - before[i]);
      this.share = Math.min(2, Math.max(0.01, (-this.share * dot(before, turn)) / dot(turn, turn) || 0));
    }
    this.misfit = misfit;
    this.given = new Map(
      Array.from(found, ([name, values], k) => {
        const next = values.slice();
        addScaled(next, this.share - 1, misfits[k]);
        return [name, next];
      }),
    );
    return this.given;
  }

  private misfitOf(name: string, values: Float64Array): Float64Array {
    const given = this.given.get(name) ?? values;
    return values.map((value, i) => value - given[i] || 0);
  }
}
