import { multiply } from "@fe/linalg";
import { displacement, fieldOutput, type Model, rotation, type Term } from "@fe/model";
import type { Motion } from "./motion.ts";

/** The term that offers the fields and the energies of a motion. */
export function motionResults({ unknowns }: Model, motion: () => Motion): Term {
  const vectors: Record<string, () => Float64Array> = {
    velocity: () => motion().outset.velocity,
    acceleration: () => motion().outset.acceleration,
    momentum: () => multiply(motion().outset.mass, motion().outset.velocity),
    contactImpulse: () => motion().impulse,
  };
  const turning = unknowns.fields.includes(rotation)
    ? [fieldOutput("angularVelocity", rotation, unknowns, vectors.velocity)]
    : [];
  return {
    outputs: [
      ...Object.entries(vectors).map(([name, read]) => fieldOutput(name, displacement, unknowns, read)),
      ...turning,
    ],
    totals: () => motion().energies(),
  };
}
