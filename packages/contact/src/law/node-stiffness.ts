import { type Context, displacement } from "@fe/model";
import { largestMagnitude } from "@fe/model/internal";
import type { NodePairing } from "../pairing/node-pairing.ts";

/**
 * Returns the stiffness of the matter between some slave nodes and some master nodes, in series. A rigid side counts
 * for nothing, and between two of them the stiffest node of the model stands in. Not before the first `update`.
 */
export function seriesStiffness(context: Context): (slave: Iterable<number>, master: Iterable<number>) => number {
  const [diagonal, table] = [context.stiffness("holdable"), context.unknowns.table(displacement)];
  const ofNodes = (nodes: Iterable<number>) =>
    Math.max(...[...nodes].flatMap((node) => [0, 1, 2].map((i) => diagonal[table[3 * node + i]] ?? 0)));
  let stiffest = 0;
  const standIn = () => {
    stiffest ||= largestMagnitude(context.stiffness()) || 1;
    return stiffest;
  };
  return (...sides) =>
    1 / (sides.map(ofNodes).reduce((compliance, side) => compliance + (side > 0 ? 1 / side : 0), 0) || 1 / standIn());
}

/**
 * Returns what gives the stiffness of the matter, as force per length, between the zone's slave node with index `s` and
 * the master face that is nearest to it at the start. Do not ask it before the first `update`.
 */
export function nodeStiffness(context: Context, { zone, initial }: NodePairing): (s: number) => number {
  let between: ReturnType<typeof seriesStiffness> | undefined;
  const known: number[] = [];
  return (s) => {
    between ??= seriesStiffness(context);
    known[s] ??= between([zone.slaveNodes[s]], zone.masterFaces[initial[s].nearest.face].nodes);
    return known[s];
  };
}
