import type { Material } from "@fe/materials";
import { InputError } from "@fe/model";
import { requireChoice } from "@fe/model/internal";
import { GreenLagrange } from "./green-lagrange.ts";
import type { Kinematics } from "./kinematics.ts";
import { Logarithmic } from "./logarithmic.ts";
import { smallStrain } from "./small.ts";

const KINEMATICS = {
  small: smallStrain,
  "large-rotation": () => new GreenLagrange(),
  "large-strain": () => new Logarithmic(),
};

export type KinematicsName = keyof typeof KINEMATICS;

export function kinematicsFor(
  { logarithmic }: Material,
  name: KinematicsName = logarithmic ? "large-strain" : "small",
): Kinematics {
  requireChoice("kinematics", name, Object.keys(KINEMATICS));
  if (logarithmic && name !== "large-strain")
    throw new InputError(`its material needs the kinematics "large-strain", not "${name}"`);
  return KINEMATICS[name]();
}
