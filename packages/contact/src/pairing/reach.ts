import { dot, type Restraint } from "@fe/model";
import type { NodePairing } from "./node-pairing.ts";

interface Situation {
  readonly restraint: Restraint;
  readonly guarded: boolean;
  isClosed(s: number, slot: number): boolean;
  /** The gap that decides when a point closes, where that is not its own. */
  gapOf?(s: number): number;
}

/** How deep, in sizes of its face, a loose body may sink in: enough to close a few points and no more. */
const TOUCH = 0.02;

/**
 * The largest share of an increment that a zone can follow. An open point must not sink so deep that the search loses
 * it, unless `guarded` says that inequalities keep it out. A loose body has an increment of no particular length, so it
 * goes only until it touches. One that friction barely holds is little better, so it slides only a part of the zone at a time.
 */
export function reachOf(
  pairing: NodePairing,
  increment: Float64Array,
  { restraint, guarded, isClosed, gapOf }: Situation,
): number {
  if (guarded && restraint === "driven") return 1;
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
    if (restraint !== "driven") share = Math.min(share, (2 * Math.max(0, gap) + stride) / Math.hypot(...motion) || 1);
    for (const pair of guarded ? [] : pairs) {
      const approach = -dot(pair.normal, motion);
      const depth = restraint === "loose" ? TOUCH * size : stride;
      if (approach > 0 && !isClosed(s, pair.slot))
        share = Math.min(share, (Math.max(0, pair.gap, gapOf?.(s) ?? 0) + depth) / approach);
    }
  });
  return share;
}
