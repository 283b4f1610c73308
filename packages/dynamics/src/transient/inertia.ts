import { multiply, type SparseMatrix } from "@fe/linalg";
import type { State, TangentSink, Term } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import { isSameStep } from "@fe/nonlinear/internal";
import { sumOf } from "../matrices.ts";
import { blended } from "../vectors.ts";
import type { Rule } from "./scheme.ts";

/** Of every unknown. */
export interface Rates {
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
}

/** What a step starts from. */
export interface Outset extends Rates {
  readonly mass: SparseMatrix;
  readonly damping: SparseMatrix;
  /** The forces f⁻ of the rule. */
  readonly forces: Float64Array;
}

/**
 * The term that makes a static step a dynamic one. It is linear in the step's increment, and idle before the first
 * `begin`.
 */
export class Inertia implements Term {
  readonly tangent = { constant: true, symmetric: true };
  private step?: {
    readonly outset: Outset;
    readonly timeStep: number;
    readonly rates: ReturnType<Rule["ratesOf"]>;
    readonly matrix: SparseMatrix;
    readonly rest: Float64Array;
  };

  get timeStep(): number | undefined {
    return this.step?.timeStep;
  }

  /** Prepares a step. Returns whether its tangent differs from the last one's. */
  begin(rule: Rule, outset: Outset, wanted: number): boolean {
    const { mass, damping, velocity, acceleration, forces } = outset;
    const last = this.step?.outset.damping === damping ? this.step : undefined;
    const same = last && isSameStep(wanted, last.timeStep) ? last : undefined;
    const timeStep = same?.timeStep ?? wanted;
    const rates = rule.ratesOf(timeStep);
    // The system gives this term the weight of the parts.
    const inertia = rule.inertia / rule.weight;
    const matrix = same?.matrix ?? sumOf([mass, damping], [inertia * rates.acceleration[0], rates.velocity[0]]);
    const [speeding, moving] = [rates.acceleration, rates.velocity].map((blend) =>
      blended(blend.slice(1), [velocity, acceleration]),
    );
    const rest = blended(
      [inertia, 1, rule.lag / rule.weight],
      [multiply(mass, speeding), multiply(damping, moving), forces],
    );
    this.step = { outset, timeStep, rates, matrix, rest };
    return !same;
  }

  /** At the end of the step. */
  ratesAt(state: State): Rates {
    if (!this.step) throw new Error("No step has begun.");
    const { rates, outset } = this.step;
    const known = [incrementOf(state), outset.velocity, outset.acceleration];
    return { velocity: blended(rates.velocity, known), acceleration: blended(rates.acceleration, known) };
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    if (!this.step) return;
    const { matrix, rest } = this.step;
    addScaled(residual, 1, rest);
    if (state.values !== state.previous) addScaled(residual, 1, multiply(matrix, incrementOf(state)));
    if (tangent) addEntries(matrix, tangent);
  }
}

export function incrementOf({ values, previous }: State): Float64Array {
  return blended([1, -1], [values, previous]);
}

function addEntries({ rows, rowOffsets, columnIndices, values }: SparseMatrix, sink: TangentSink): void {
  const [pair, block] = [new Int32Array(2), new Float64Array(4)];
  for (let row = 0; row < rows; row++) {
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) {
      pair[0] = row;
      pair[1] = columnIndices[k] === row ? -1 : columnIndices[k];
      block[0] = pair[1] < 0 ? values[k] : 0;
      block[1] = block[2] = values[k];
      sink.add(pair, block);
    }
  }
}
