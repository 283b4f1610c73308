import { type Mesh, mapNodes } from "@fe/mesh";
import { InputError, type Snapshot } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";

/** The mesh of a mode, with its nodes moved by that. The largest component of the move is `amplitude`. */
export function withImperfection(mode: Snapshot, amplitude: number): Mesh {
  const values = mode.field("displacement").values.map((value) => value || 0);
  const scale = amplitude / largestMagnitude(values);
  if (!Number.isFinite(scale)) throw new InputError("the amplitude must be a number, and the mode must move some node");
  return mapNodes(mode.mesh, (place, node) => place.map((x, i) => x + scale * values[3 * node + i]));
}
