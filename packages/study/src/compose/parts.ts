import { axisymmetric, groundSpring, planeStrain, planeStress, pointMass, solid, spring } from "@fe/elements";
import type { Material } from "@fe/materials";
import { suggestion } from "@fe/mesh";
import { InputError, type TermDefinition } from "@fe/model";
import type { Entry } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";

const CONTINUA = { solid, axisymmetric, "plane-strain": planeStrain, "plane-stress": planeStress };

export function partOf(
  part: Entry<"parts">,
  materials: ReadonlyMap<string, Material>,
  read: ValueReader,
): TermDefinition {
  if (part.element === "spring") return spring(part);
  if (part.element === "ground-spring") return groundSpring(part);
  if (part.element === "point-mass") return pointMass(part);
  const material = materials.get(part.material);
  if (!material)
    throw new InputError(`there is no material "${part.material}". ${suggestion(part.material, materials.keys())}`);
  return CONTINUA[part.element]({
    ...part,
    material,
    axes: part.axes && [part.axes[0].map(read), part.axes[1].map(read)],
  });
}
