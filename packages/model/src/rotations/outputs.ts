import { rotation } from "../field.ts";
import { fieldOutput, type Output } from "../outputs/output.ts";
import type { State } from "../term.ts";
import type { Unknowns } from "../unknowns.ts";
import type { Vector } from "../vector.ts";
import { momentInSpace } from "./chart.ts";
import type { Orientations } from "./orientations.ts";

/** The three unknowns of each node that turns. */
export function turningNodes(unknowns: Unknowns): Int32Array[] {
  const table = unknowns.table(rotation);
  const all: Int32Array[] = [];
  for (let at = 0; at < table.length; at += 3) if (table[at + 2] >= 0) all.push(table.subarray(at, at + 3));
  return all;
}

/** Rotation vectors, and the moments in space behind the `reactions` on the unknowns. */
export function largeRotationOutputs(
  unknowns: Unknowns,
  orientations: Orientations,
  reactions: () => Float64Array,
): Output[] {
  const convert = (vector: Float64Array, read: (own: Int32Array) => Vector) => {
    for (const own of turningNodes(unknowns))
      for (const [i, value] of read(own).entries()) if (own[i] >= 0) vector[own[i]] = value;
    return vector;
  };
  const moments = (state: State) => {
    const forces = reactions();
    const forceOn = (own: Int32Array) => Array.from(own, (unknown) => forces[unknown] ?? 0);
    return convert(forces, (own) => momentInSpace(orientations.turnOf(own, state).psi, forceOn(own)));
  };
  return [
    fieldOutput(rotation.name, rotation, unknowns, ({ values }) =>
      convert(values.slice(), (own) => orientations.vectorOf(own)),
    ),
    fieldOutput("reactionMoment", rotation, unknowns, moments),
  ];
}
