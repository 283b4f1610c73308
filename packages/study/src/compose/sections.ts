import { type BeamSection, sectionOfMesh } from "@fe/beams";
import { locateErrors } from "@fe/model/internal";
import type { Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";
import { type FileReader, givenMesh } from "./mesh.ts";

const CONSTANTS = ["area", "iy", "iz", "torsion", "shearAreaY", "shearAreaZ", "shearCentre", "torsionRadius"] as const;

/** The sections of the parts, by their index, and a line on the constants of each that is meshed. */
export async function sectionsOf({ parts }: Study, read: ValueReader, readFile: FileReader | undefined) {
  const sections = new Map<number, BeamSection>();
  const notes: string[] = [];
  for (const [i, part] of parts.entries()) {
    if (!("section" in part)) continue;
    const [{ section }, path] = [part, `parts[${i}].section`];
    if (section.shape === "mesh") {
      const mesh = await givenMesh(section.mesh, `${path}.mesh`, read, readFile);
      const found = locateErrors(path, () => sectionOfMesh(mesh, section.on));
      const names = [...CONSTANTS, "warping", "angle", "centroid"] as const;
      const shown = (name: (typeof names)[number]) => [found[name]].flat().map((x) => Number(x.toPrecision(5)));
      notes.push(`${path}: ${names.map((name) => `${name} ${shown(name).join(" ")}`).join(", ")}`);
      sections.set(i, found);
    } else {
      sections.set(
        i,
        locateErrors(path, () => {
          if (section.shape === "circle") return readValues(section, ["radius", "wall"], read);
          if (section.shape === "rectangle") return readValues(section, ["sizeY", "sizeZ"], read);
          if (section.shape === "box") return readValues(section, ["sizeY", "sizeZ", "wall", "wallZ"], read);
          return readValues(section, CONSTANTS, read);
        }),
      );
    }
  }
  return { sections, notes };
}
