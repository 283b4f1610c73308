import type { Vector } from "@fe/model";
import { dot } from "@fe/model/internal";
import type { Foot, MasterSurface } from "../search/master-surface.ts";
import type { Match } from "./pair.ts";

/** Above this cosine with the slave's normal a face stands beside the node rather than before it. */
const SIDEWAYS = -0.25;

/** Above this cosine a face turns its back on the node. */
const AVERTED = 0.5;

/** Whether a node is behind a face that looks the same way as it does: the far side of the master. */
export function isAverted(foot: Foot, slaveNormal: Vector | undefined): boolean {
  return !!slaveNormal && dot(foot.normal, slaveNormal) > AVERTED && dot(foot.normal, foot.offset) < 0;
}

/**
 * How far, in reference coordinates, a node may stray before it changes its face. Newton's method can throw a node
 * back and forth across an edge for ever, so the slack grows each time that it returns to a face that it has left.
 */
export function slackOf(before: Match | undefined): number {
  const returns = before ? before.left.length - new Set(before.left).size : 0;
  return Math.min(0.1, 1e-10 * 30 ** returns);
}

/**
 * The nearest face, with two exceptions. A face that does not look at the node counts as farther than it is, so that a
 * node which sinks in near the master's rim is not let out through its side or back. And ties go to the face it had.
 */
export function chooseFace(
  master: MasterSurface,
  point: ArrayLike<number>,
  slaveNormal: Vector | undefined,
  before: Match | undefined,
): Foot {
  const cost = (foot: Foot) => {
    const size = master.size(foot.face);
    if (isAverted(foot, slaveNormal)) return 3 * foot.distance + size;
    return foot.distance + (slaveNormal && dot(foot.normal, slaveNormal) > SIDEWAYS ? 0.1 * size : 0);
  };
  const known = master.project(point, before?.nearest.face ?? 0);
  const advantage = before ? slackOf(before) * master.size(known.face) : 0;
  // Far from the surface, distances differ too little to tell how far outside its face a node has strayed.
  const limit = cost(known) - (known.outside > 4 * slackOf(before) ? 0 : advantage);
  return master.cheapest(point, limit, cost, known.face) ?? known;
}
