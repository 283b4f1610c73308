import { requireNeeded, requirePositive } from "@fe/model/internal";
import type { Resistance } from "./signorini.ts";

export interface PenaltyOptions {
  /** Chosen automatically if absent. */
  readonly stiffness?: number;
  /** An automatic stiffness is raised until no point sinks deeper. */
  readonly maxPenetration?: number;
}

type GivenPenalties = Partial<Record<"normalStiffness" | "tangentStiffness" | "maxPenetration", number>>;

/** Throws an InputError about a zone's penalty that is out of range, or that has no use unless it is `penalised`. */
export function checkPenalties(options: GivenPenalties, penalised: boolean): void {
  for (const name of ["normalStiffness", "tangentStiffness", "maxPenetration"] as const)
    requirePositive(name, options[name]);
  requireNeeded(options, penalised, 'the algorithm "penalty"', "normalStiffness", "maxPenetration");
  requireNeeded(options, options.normalStiffness === undefined, "an automatic normalStiffness", "maxPenetration");
}

/** A point then sinks in by about a hundredth of what its cell is squeezed. */
const AUTOMATIC = 100;

/** The springs of a zone in one direction or, without options, exact contact. */
export class Penalty {
  private boost = 1;
  private committed = 1;

  constructor(private readonly options?: PenaltyOptions) {}

  /** How a point resists, where the matter has this stiffness. */
  resistance(stiffness: number, augmentation = stiffness): Resistance {
    const spring = this.options ? (this.options.stiffness ?? AUTOMATIC * this.boost * stiffness) : Infinity;
    return { augmentation: Math.min(augmentation, spring / 2), compliance: 1 / spring };
  }

  /** Whether the deepest overlap of a converged state will do. If not, the springs stiffen. */
  accept(penetration: number): boolean {
    const excess = penetration / (this.options?.maxPenetration ?? Infinity);
    if (excess > 1) this.boost *= 1.5 * excess;
    return excess <= 1;
  }

  commit(): void {
    this.committed = this.boost;
  }

  save(): number {
    return this.committed;
  }

  restore(saved: number): void {
    this.boost = this.committed = saved;
  }

  rollback(): void {
    this.boost = this.committed;
  }
}
