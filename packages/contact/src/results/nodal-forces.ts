import type { Vector } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import type { Outcome } from "../tractions/tractions.ts";

/** The forces on a slave node, as a `NodeResult` has them. */
export class NodalForces {
  normalForce = 0;
  readonly tangentForce: Vector = [0, 0, 0];
  readonly force: Vector = [0, 0, 0];

  /** Adds the node's share of a traction on an `area`. `side` is −1 where the node bears it as the master. */
  add(
    area: number,
    { weight, along }: { weight: number; along: Vector },
    { pressure, shear }: Outcome,
    side = 1,
  ): void {
    this.normalForce += side * area * weight * pressure;
    addScaled(this.force, area * pressure, along);
    for (const vector of [this.force, this.tangentForce]) addScaled(vector, -area * weight, shear);
  }
}
