import { axisymmetric, groundSpring, planeStrain, planeStress, pointMass, solid, spring } from "@fe/elements";
import type { Material } from "@fe/materials";
import { suggestion } from "@fe/mesh";
import { InputError, type TermDefinition } from "@fe/model";
import { shell } from "@fe/shells";
import type { Entry } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";

const CONTINUA = { solid, axisymmetric, "plane-strain": planeStrain, "plane-stress": planeStress };

export function partOf(
  part: Entry<"parts">,
  materials: ReadonlyMap<string, Material>,
  read: ValueReader,
): TermDefinition {
  if (part.element === "spring") return spring(part);
  if (part.element === "ground-spring") return groundSpring(part);
  if (part.element === "point-mass") return pointMass(part);
  const materialOf = (name: string) => {
    const material = materials.get(name);
    if (!material) throw new InputError(`there is no material "${name}". ${suggestion(name, materials.keys())}`);
    return material;
  };
  if (part.element === "shell") {
    const plies = part.plies?.map((ply) => ({ ...ply, material: materialOf(ply.material) }));
    const material = part.material === undefined ? undefined : materialOf(part.material);
    return shell({ ...readValues(part, ["thickness", "axis"], read), material, plies });
  }
  return CONTINUA[part.element]({
    ...part,
    material: materialOf(part.material),
    axes: part.axes && [part.axes[0].map(read), part.axes[1].map(read)],
  });
}
