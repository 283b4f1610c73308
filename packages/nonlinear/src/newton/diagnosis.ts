import type { Model, StepFailure } from "@fe/model";
import { describeFreeMotion } from "@fe/model/internal";
import type { Imbalance } from "./convergence.ts";

/** A model that has grown this many times softer is at its limit. */
const SOFTENING = 10;

const LIMIT_LOAD =
  "the load has reached the most that the model can bear. Prescribe a displacement, or give the analysis a control";

/** Watches a solution, to say why it ends if it fails. */
export class Diagnosis {
  /** Of the present attempt: the iteration that came nearest, and what was last found free. */
  private nearest?: Imbalance;
  private freeMotions: readonly Float64Array[] = [];
  /** Motion per load, in the stiffest step and in the last. */
  private leastCompliance = Infinity;
  private compliance = 0;
  private movesSupports = false;

  /** `touches` says whether the model has contact, and `isStatic` whether its stiffness alone must bear the loads. */
  constructor(
    private readonly model: Model,
    private readonly touches: boolean,
    private readonly isStatic: boolean,
  ) {}

  /** Only loads can exceed a limit: prescribed values cannot. */
  beginAttempt(movesSupports: boolean): void {
    this.movesSupports = movesSupports;
    this.freeMotions = [];
    if (this.nearest) this.nearest = { ...this.nearest, size: Infinity };
  }

  noteIteration(imbalance: Imbalance, freeMotions: readonly Float64Array[]): void {
    if (!this.nearest || imbalance.size < this.nearest.size) this.nearest = imbalance;
    if (freeMotions.length > 0) this.freeMotions = freeMotions;
  }

  noteStep(compliance: number): void {
    if (!(compliance > 0 && compliance < Infinity)) return;
    this.compliance = compliance;
    this.leastCompliance = Math.min(this.leastCompliance, compliance);
  }

  /** Where the residual is largest, and the likely cause, in sentences. `failure` ended the last attempt. */
  explain(failure: StepFailure): string {
    const free = this.freeMotions.length > 0 ? describeFreeMotion(this.model, this.freeMotions) : undefined;
    const limited =
      this.isStatic && !this.movesSupports && (free || this.compliance > SOFTENING * this.leastCompliance);
    const cause = free?.rigid
      ? `${this.touches ? "the load lifts a body off or overcomes its friction, or " : ""}${free.description}`
      : limited
        ? LIMIT_LOAD
        : failure.message;
    return `${this.place()}Likely cause: ${cause}.`;
  }

  private place(): string {
    const { unknowns, mesh, dimension } = this.model;
    const worst = this.nearest?.worst;
    if (worst === undefined) return "";
    const node = unknowns.placeOf[worst];
    const position = Array.from(mesh.coordinates.subarray(3 * node, 3 * node + dimension), (x) =>
      Number(x.toPrecision(6)),
    );
    return `The residual is largest in ${unknowns.describe(worst)}, at (${position.join(", ")}). `;
  }
}
