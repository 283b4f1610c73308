import { type Context, displacement } from "@fe/model";
import type { NodePairing } from "../pairing/node-pairing.ts";

/**
 * Returns the stiffness of the matter at a slave node: that of the node and of the master near it, in series. A rigid
 * side counts for nothing, and between two of them the stiffest node of the model stands in.
 */
export function nodeStiffness(context: Context, { zone, initial }: NodePairing): (s: number) => number {
  let stiffnesses: number[] | undefined;
  function measure(): number[] {
    const [diagonal, table] = [context.stiffness(), context.unknowns.table(displacement)];
    const ofNodes = (nodes: Iterable<number>) =>
      Math.max(...[...nodes].flatMap((node) => [0, 1, 2].map((i) => diagonal[table[3 * node + i]] ?? 0)));
    const stiffest = diagonal.reduce((most, entry) => Math.max(most, entry), 0) || 1;
    return initial.map(({ nearest }, s) => {
      const sides = [ofNodes([zone.slaveNodes[s]]), ofNodes(zone.masterFaces[nearest.face].nodes)];
      return (
        1 /
        (sides.reduce((compliance, stiffness) => compliance + (stiffness > 0 ? 1 / stiffness : 0), 0) || 1 / stiffest)
      );
    });
  }
  return (s) => {
    stiffnesses ??= measure();
    return stiffnesses[s];
  };
}
