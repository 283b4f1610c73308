import { type BeamSection, bar, beam, cable } from "@fe/beams";
import { axisymmetric, groundSpring, planeStrain, planeStress, pointMass, solid, spring } from "@fe/elements";
import type { Material } from "@fe/materials";
import type { TermDefinition } from "@fe/model";
import { axisymmetricShell, grid, planeStrainShell, planeStressShell, plate, shell, solidShell } from "@fe/shells";
import type { Entry } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";

const CONTINUA = { solid, axisymmetric, "plane-strain": planeStrain, "plane-stress": planeStress };
const PLATES = { "plate-dkt": "dkt", "plate-dst": "dst", "plate-q4g": "q4g" } as const;
const LINE_SHELLS = {
  "axisymmetric-shell": axisymmetricShell,
  "plane-strain-shell": planeStrainShell,
  "plane-stress-shell": planeStressShell,
};

type Part = Entry<"parts">;

interface PartStock {
  materialOf(name: string): Material;
  readonly section?: BeamSection;
}

/** Whether a part fills space, is a surface that may touch on both sides, or is neither. */
export function natureOf({ element }: Part): "solid" | "shell" | "other" {
  if (element in CONTINUA || element === "solid-shell") return "solid";
  return element === "shell" || element in PLATES || element in LINE_SHELLS ? "shell" : "other";
}

export function partOf(part: Part, { materialOf, section }: PartStock, read: ValueReader): TermDefinition {
  const layupOf = ({ material, plies }: Pick<Extract<Part, { element: "shell" }>, "material" | "plies">) => ({
    material: material === undefined ? undefined : materialOf(material),
    plies: plies?.map((ply) => ({ ...ply, material: materialOf(ply.material) })),
  });
  const memberOf = (member: Pick<Extract<Part, { element: "bar" }>, "material" | "contactRadius">) => ({
    material: materialOf(member.material),
    section: section as BeamSection,
    contactRadius: readValues(member, ["contactRadius"], read).contactRadius,
  });
  switch (part.element) {
    case "spring":
      return spring(part);
    case "ground-spring":
      return groundSpring(part);
    case "point-mass":
      return pointMass(part);
    case "shell":
      return shell({ ...readValues(part, ["thickness", "axis"], read), ...layupOf(part) });
    case "plate-dkt":
    case "plate-dst":
    case "plate-q4g":
      return plate({
        ...readValues(part, ["thickness", "axis"], read),
        ...layupOf(part),
        formulation: PLATES[part.element],
      });
    case "axisymmetric-shell":
    case "plane-strain-shell":
    case "plane-stress-shell":
      return LINE_SHELLS[part.element]({ ...readValues(part, ["thickness"], read), ...layupOf(part) });
    case "solid-shell":
      return solidShell({ ...readValues(part, ["axis"], read), material: materialOf(part.material) });
    case "grid":
      return grid({ ...readValues(part, ["areaPerWidth", "direction"], read), material: materialOf(part.material) });
    case "beam-euler":
    case "beam-timoshenko":
      return beam({ ...part, ...memberOf(part), formulation: part.element === "beam-euler" ? "euler" : "timoshenko" });
    case "bar":
      return bar({ ...part, ...memberOf(part) });
    case "cable":
      return cable({ ...part, ...memberOf(part) });
    default:
      return CONTINUA[part.element]({
        ...part,
        material: materialOf(part.material),
        axes: part.axes && [part.axes[0].map(read), part.axes[1].map(read)],
      });
  }
}
