import type { Model, StepFailure } from "@fe/model";
import type { Imbalance } from "./convergence.ts";
import type { Linearisation } from "./linearisation.ts";

/** A model that has grown this many times softer is at its limit. */
const SOFTENING = 10;

const LIMIT_LOAD =
  "the load has reached the most that the model can bear. Prescribe a displacement, or give the analysis a control";

/** Watches a solution, to say why it ends if it fails. */
export class Diagnosis {
  /** Of the present attempt: the iteration that came nearest, and the first singular tangent. */
  private nearest?: Imbalance;
  private freeMotion?: Linearisation["freeMotion"];
  /** Motion per load, in the stiffest step and in the last. */
  private leastCompliance = Infinity;
  private compliance = 0;
  private movesSupports = false;

  constructor(private readonly model: Model) {}

  /** Only loads can exceed a limit: prescribed values cannot. */
  beginAttempt(movesSupports: boolean): void {
    this.movesSupports = movesSupports;
    this.freeMotion = undefined;
    if (this.nearest) this.nearest = { ...this.nearest, size: Infinity };
  }

  noteIteration(imbalance: Imbalance, { freeMotion }: Linearisation): void {
    if (!this.nearest || imbalance.size < this.nearest.size) this.nearest = imbalance;
    this.freeMotion ??= freeMotion;
  }

  noteStep(compliance: number): void {
    if (!(compliance > 0 && compliance < Infinity)) return;
    this.compliance = compliance;
    this.leastCompliance = Math.min(this.leastCompliance, compliance);
  }

  /** Where the residual is largest, and the likely cause, in sentences. `failure` ended the last attempt. */
  explain(failure: StepFailure): string {
    const free = this.freeMotion?.();
    const limited = !this.movesSupports && (free || this.compliance > SOFTENING * this.leastCompliance);
    const cause = free?.rigid ? free.description : limited ? LIMIT_LOAD : failure.message;
    return `${this.place()}Likely cause: ${cause}.`;
  }

  private place(): string {
    const { unknowns, mesh, dimension } = this.model;
    const worst = this.nearest?.worst;
    if (worst === undefined) return "";
    const node = unknowns.nodeOf[worst];
    const position = Array.from(mesh.coordinates.subarray(3 * node, 3 * node + dimension), (x) =>
      Number(x.toPrecision(6)),
    );
    return `The residual is largest in ${unknowns.describe(worst)}${node < 0 ? "" : `, at (${position.join(", ")})`}. `;
  }
}
