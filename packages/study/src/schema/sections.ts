import * as z from "zod";
import { object, selection, value, variants } from "./building-blocks.ts";
import { mesh } from "./mesh.ts";

const optional = value.optional();
const sizes = { sizeY: value, sizeZ: value };

export const beamSection = variants("shape", [
  object({ shape: z.literal("circle"), radius: value, wall: optional.describe("Makes it a tube") }),
  object({ shape: z.literal("rectangle"), ...sizes }),
  object({
    shape: z.literal("box"),
    ...sizes,
    wall: value,
    wallZ: optional.describe("Of the two walls that z crosses, if they differ"),
  }),
  object({
    shape: z.literal("general"),
    area: value,
    iy: optional.describe("The integral of z squared"),
    iz: optional,
    torsion: optional,
    shearAreaY: optional,
    shearAreaZ: optional,
    shearCentre: z.array(value).length(2).optional().describe("Its y and z, from the centroid"),
    angle: z.number().optional().describe("From the member's y axis to the principal one, in degrees"),
    fibres: z
      .array(z.tuple([z.number(), z.number()]))
      .min(1)
      .optional()
      .describe("Where the normal stress may be largest"),
    torsionRadius: optional,
  }),
  object({ shape: z.literal("mesh"), mesh, on: selection.optional() }),
]);
