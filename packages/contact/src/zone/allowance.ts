import type { State } from "@fe/model";
import type { GapOptions } from "./options.ts";

/** A gap below this share of its face's size is closed at the start: mesh files hold no more digits. */
export const TOUCHING = 1e-6;

/** Whether a gap is as good as closed. On a hint it may be a whole face wide, but closing more would tear the mesh. */
export function touches(gap: number, size: number, hinted = false): boolean {
  return gap <= (hinted ? 1 : TOUCHING) * size;
}

/**
 * What is taken off the gap of the meshes, at a place where that gap was `initial`: the skin, less an overlap that is
 * removed, and less the share of any other that does not act yet.
 */
export function allowanceOf(
  { removeOverlap }: Pick<GapOptions, "removeOverlap">,
  initial: number,
  skin: number,
  { ramp = 1 }: Pick<State, "ramp">,
): number {
  const thickness = skin + (removeOverlap ? Math.min(0, initial) : 0);
  return thickness + (1 - ramp) * Math.min(0, initial - thickness);
}
