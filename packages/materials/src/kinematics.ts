import { MaterialError } from "./error.ts";
import type { Material } from "./material.ts";

/**
 * For each kinematics, the stretch of a length from its strain: the small one, Green and Lagrange's, or the
 * logarithmic.
 */
export const STRETCHES = {
  small: (_: number) => 1,
  "large-rotation": (strain: number) => Math.sqrt(1 + 2 * strain),
  "large-strain": Math.exp,
};

export type KinematicsName = keyof typeof STRETCHES;

/**
 * The `wanted` kinematics, or else the default for a part of these materials. Throws a MaterialError if they refuse it.
 */
export function kinematicsFor(materials: readonly Material[], wanted?: KinematicsName): KinematicsName {
  if (!materials.some(({ logarithmic }) => logarithmic)) return wanted ?? "small";
  if (wanted !== undefined && wanted !== "large-strain")
    throw new MaterialError(`its material needs the kinematics "large-strain", not "${wanted}"`);
  return "large-strain";
}
