import type { Material } from "@fe/materials";
import { type KinematicsName, kinematicsFor } from "@fe/materials/internal";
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

export function chooseKinematics(material: Material, wanted?: KinematicsName): Kinematics {
  const name = kinematicsFor([material], wanted);
  requireChoice("kinematics", name, Object.keys(KINEMATICS));
  return KINEMATICS[name]();
}
