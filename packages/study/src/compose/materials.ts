import {
  elastic,
  type Material,
  mooneyRivlin,
  neoHookean,
  orthotropic,
  transverselyIsotropic,
  vonMises,
} from "@fe/materials";
import { locateErrors } from "@fe/model";
import type { Study } from "../schema/study.ts";

export function materialsOf({ materials = {} }: Study): Map<string, Material> {
  return new Map(
    Object.entries(materials).map(([name, entry]) => [
      name,
      locateErrors(`materials.${name}`, () => materialOf(entry)),
    ]),
  );
}

function materialOf(entry: NonNullable<Study["materials"]>[string]): Material {
  switch (entry.law) {
    case "orthotropic":
      return orthotropic(entry);
    case "transversely-isotropic":
      return transverselyIsotropic(entry);
    case "neo-hookean":
      return neoHookean(entry);
    case "mooney-rivlin":
      return mooneyRivlin(entry);
    default:
      return entry.plasticity ? vonMises({ ...entry, ...entry.plasticity }) : elastic(entry);
  }
}
