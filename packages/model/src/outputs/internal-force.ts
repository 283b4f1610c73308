import { displacement } from "../field.ts";
import type { State } from "../term.ts";
import type { Unknowns } from "../unknowns.ts";
import { fieldOutput, type Output } from "./output.ts";

/** The output of the nodal forces that an element term adds to the residual. */
export function internalForce(unknowns: Unknowns, assemble: (state: State, residual: Float64Array) => void): Output {
  return fieldOutput("internalForce", displacement, unknowns, (state) => {
    const forces = new Float64Array(unknowns.count);
    // No time passes, so that a law with history stays where it was committed.
    assemble({ ...state, timeStep: 0 }, forces);
    return forces;
  });
}
