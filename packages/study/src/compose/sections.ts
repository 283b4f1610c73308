import { type BeamSection, sectionOfMesh } from "@fe/beams";
import { locateErrors } from "@fe/model";
import type { WrittenSection } from "../schema/sections.ts";
import type { Study } from "../schema/study.ts";
import type { ValueReader } from "../values/expression.ts";
import { readValues } from "../values/read-values.ts";
import { type FileReader, givenMesh } from "./mesh.ts";

const CONSTANTS = ["area", "iy", "iz", "torsion", "shearAreaY", "shearAreaZ", "shearCentre", "torsionRadius"] as const;

/** The section behind each one that a study has written, and a line on the constants of each that is meshed. */
export async function sectionsOf({ parts }: Study, read: ValueReader, readFile: FileReader | undefined) {
  const sections = new Map<WrittenSection, BeamSection>();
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
      sections.set(section, found);
    } else {
      sections.set(
        section,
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
