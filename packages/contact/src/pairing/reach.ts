import type { Restraint } from "@fe/model";
import { dot } from "@fe/model/internal";
import type { Zone } from "../zone/zone.ts";
import type { NodePairing } from "./node-pairing.ts";

/** What holds the points of a zone while an increment is taken. */
interface Situation {
  readonly restraint: Restraint;
  /** Whether inequalities keep them out of the master. */
  readonly guarded?: boolean;
  isClosed(s: number, slot: number): boolean;
  /** The gap that decides when a point closes, where that is not its own. */
  gapOf?(s: number): number;
}

/** How deep, in sizes of its face, a loose body may sink in: enough to close a few points and no more. */
const TOUCH = 0.02;

/** A place of the slave, and what an increment does to it. */
export interface Approach {
  /** Over the master. */
  readonly motion: readonly number[];
  readonly gap: number;
  /** Of the master's face there, and of the whole master. */
  readonly size: number;
  readonly span: number;
  /** The halves of the shells that meet there, or 0. */
  readonly thickness: number;
  /** Whether they turn far. Pushing such a shell out from deep inside would crumple it. */
  readonly supple: boolean;
  /** The gaps that nothing keeps from closing too far. */
  readonly open: readonly { readonly gap: number; readonly normal: ArrayLike<number> }[];
}

/**
 * The largest share of an increment that a place can follow. An open one must not sink so deep that the search loses
 * it. A loose body has an increment of no particular length, so it goes only until it touches. One that friction barely
 * holds is little better, so it slides only a part of the zone at a time.
 */
export function reachAt({ motion, gap, size, span, thickness, supple, open }: Approach, restraint: Restraint): number {
  const stride = Math.max(size, 0.1 * span);
  const held = supple && thickness > 0 ? Math.max(TOUCH * size, thickness / 4) : stride;
  const depth = restraint === "loose" ? Math.min(TOUCH * size, thickness / 4 || Infinity) : held;
  let share = restraint === "driven" ? 1 : Math.min(1, (2 * Math.max(0, gap) + stride) / Math.hypot(...motion) || 1);
  for (const pair of open) {
    const approach = -dot(pair.normal, motion);
    if (approach > 0) share = Math.min(share, (Math.max(0, pair.gap) + depth) / approach);
  }
  return share;
}

export function hasSuppleShell({ slaveFaces, masterFaces }: Zone): boolean {
  return [slaveFaces, masterFaces].some((faces) => faces.some(({ part }) => part?.sheet && part.large));
}

/**
 * A term's `reach`: the largest share of an increment, from 0 to 1, that all points of a zone can follow without being
 * lost by the search. A loose body goes only until it touches.
 */
export function reachOf(
  pairing: NodePairing,
  increment: Float64Array,
  { restraint, guarded, isClosed, gapOf }: Situation,
): number {
  if (guarded && restraint === "driven") return 1;
  const { configuration, master, zone } = pairing;
  const span = master.span();
  const supple = hasSuppleShell(zone);
  return pairing.matches.reduce((share, { pairs, nearest, gap }, s) => {
    const motion = configuration.blend(
      increment,
      [...pairing.points[s].nodes, ...zone.masterFaces[nearest.face].nodes],
      [...pairing.points[s].shape, ...nearest.shape.map((n) => -n)],
    );
    const open = pairs
      .filter(({ slot }) => !guarded && !isClosed(s, slot))
      .map((pair) => ({ normal: pair.normal, gap: Math.max(pair.gap, gapOf?.(s) ?? 0) }));
    const [size, thickness] = [master.size(nearest.face), pairs[0]?.thickness ?? 0];
    return Math.min(share, reachAt({ motion, gap, size, span, thickness, supple, open }, restraint));
  }, 1);
}
