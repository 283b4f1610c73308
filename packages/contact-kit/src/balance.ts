import { selectNodes } from "@fe/mesh";
import type { Snapshot, Vector } from "@fe/model";
import type { Miss } from "./conditions.ts";
import { EXACT } from "./formulation.ts";
import { gather, lengthOf, plus } from "./measure/vectors.ts";
import type { ContactProblem } from "./problem/problem.ts";

export type GlobalCondition = "balance" | "report";

/** A field of vectors, with zero where it does not exist. */
export function vectorsOf(snapshot: Snapshot, name: string): Float64Array {
  return snapshot.field(name).values.map((value) => (Number.isNaN(value) ? 0 : value));
}

/** What contact must exert on each node for the elements to be in equilibrium. The formulation has no say in it. */
export function contactForces(snapshot: Snapshot): Float64Array {
  const reactions = vectorsOf(snapshot, "reaction");
  const forces = vectorsOf(snapshot, "internalForce").map((force, k) => force - reactions[k]);
  for (const node of selectNodes(snapshot.mesh, "slave.yMax")) forces.fill(0, 3 * node, 3 * node + 3);
  return forces;
}

/** The sum of a field of vectors over one body. */
export function resultant(snapshot: Snapshot, field: Float64Array, body: "slave" | "master"): Vector {
  return gather(field, selectNodes(snapshot.mesh, body));
}

/**
 * Action equals reaction, between the bodies and between their supports and loads; and the formulation's own
 * "contactForce", if it offers one, adds up to the force that acts. Sizes are shares of the force `scale`.
 */
export function globalMisses(
  problem: ContactProblem,
  step: Snapshot & { readonly time: number },
  forces: Float64Array,
  scale: number,
): Miss<GlobalCondition>[] {
  const onSlave = resultant(step, forces, "slave");
  const between = plus(onSlave, 1, resultant(step, forces, "master"));
  const reactions = vectorsOf(step, "reaction");
  const held = plus(resultant(step, reactions, "slave"), 1, resultant(step, reactions, "master"));
  const outside = plus(held, 1, problem.applied(step.time));
  // Hoop stress bears radial forces without any support.
  if (problem.traits.space === "axisymmetric") outside[0] = 0;
  const offered = step.fieldNames.includes("contactForce");
  const reported = offered ? resultant(step, vectorsOf(step, "contactForce"), "slave") : onSlave;
  return [
    { condition: "balance", size: Math.max(lengthOf(between), lengthOf(outside)) / scale, admissible: EXACT },
    { condition: "report", size: lengthOf(plus(reported, -1, onSlave)) / scale, admissible: EXACT },
  ];
}
