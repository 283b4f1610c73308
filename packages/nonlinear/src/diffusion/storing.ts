import type { Couplings, State, TangentSink, Term } from "@fe/model";
import { addScaled, scaledSink } from "@fe/model/internal";

/**
 * The term that makes a static step one of the theta scheme: (H⁺ − H⁻) / Δt + θ f⁺ + (1 − θ) f⁻ = 0, for what the terms
 * store and their residual f. The system weighs it by θ like the others. It is idle until it is given a step.
 */
export class Storing implements Term {
  /** `before` is f⁻. */
  step?: { readonly timeStep: number; readonly before: Float64Array };

  constructor(
    private readonly all: () => readonly Term[],
    private readonly scheme: { readonly theta: number; readonly lumped: boolean },
  ) {}

  get tangent(): Term["tangent"] {
    return { constant: this.terms().every(({ storage }) => storage?.linear), symmetric: true };
  }

  couplings(): Couplings[] {
    return this.terms().flatMap((term) => term.couplings?.() ?? []);
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    if (!this.step) return;
    const { theta, lumped } = this.scheme;
    const rate = 1 / (theta * this.step.timeStep);
    const gains = new Float64Array(residual.length);
    for (const { storage } of this.terms()) storage?.add(state, gains, tangent && scaledSink(tangent, rate), lumped);
    addScaled(residual, rate, gains);
    addScaled(residual, (1 - theta) / theta, this.step.before);
  }

  private terms(): Term[] {
    return this.all().filter(({ storage }) => storage);
  }
}
