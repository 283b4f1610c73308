import { dot } from "@fe/model";
import type { NodePairing } from "./node-pairing.ts";

/** How deep, in sizes of its face, a loose body may sink in: enough to close a few points and no more. */
const TOUCH = 0.02;

/**
 * The largest share of an increment that a zone can follow. An open point must not sink so deep that the search loses
 * it, unless `guarded` says that inequalities keep it out. A `loose` body has an increment of no particular length, so it
 * goes only until it touches, and slides only a part of the zone at a time.
 */
export function reachOf(
  pairing: NodePairing,
  increment: Float64Array,
  { loose, guarded, isClosed }: { loose: boolean; guarded: boolean; isClosed(s: number, slot: number): boolean },
): number {
  if (guarded && !loose) return 1;
  const { configuration, master, zone } = pairing;
  const span = master.span();
  let share = 1;
  pairing.matches.forEach(({ pairs, nearest, gap }, s) => {
    const size = master.size(nearest.face);
    const { nodes } = zone.masterFaces[nearest.face];
    const motion = configuration.blend(
      increment,
      [...pairing.points[s].nodes, ...nodes],
      [...pairing.points[s].shape, ...nearest.shape.map((n) => -n)],
    );
    const stride = Math.max(size, 0.1 * span);
    if (loose) share = Math.min(share, (2 * Math.max(0, gap) + stride) / Math.hypot(...motion) || 1);
    for (const pair of guarded ? [] : pairs) {
      const approach = -dot(pair.normal, motion);
      const depth = loose ? TOUCH * size : stride;
      if (approach > 0 && !isClosed(s, pair.slot)) share = Math.min(share, (Math.max(0, pair.gap) + depth) / approach);
    }
  });
  return share;
}
