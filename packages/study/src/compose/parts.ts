import { axisymmetric, groundSpring, planeStrain, planeStress, pointMass, solid, spring } from "@fe/elements";
import { elastic, type Material } from "@fe/materials";
import { suggestion } from "@fe/mesh";
import { InputError, locateErrors, type TermDefinition } from "@fe/model";
import type { Entry, Study } from "../schema/study.ts";

const CONTINUA = { solid, axisymmetric, "plane-strain": planeStrain, "plane-stress": planeStress };

export function materialsOf({ materials = {} }: Study): Map<string, Material> {
  return new Map(
    Object.entries(materials).map(([name, entry]) => [name, locateErrors(`materials.${name}`, () => elastic(entry))]),
  );
}

export function partOf(part: Entry<"parts">, materials: ReadonlyMap<string, Material>): TermDefinition {
  if (part.element === "spring") return spring(part);
  if (part.element === "ground-spring") return groundSpring(part);
  if (part.element === "point-mass") return pointMass(part);
  const material = materials.get(part.material);
  if (!material)
    throw new InputError(`there is no material "${part.material}". ${suggestion(part.material, materials.keys())}`);
  return CONTINUA[part.element]({ ...part, material });
}
