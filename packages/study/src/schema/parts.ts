import * as z from "zod";
import { choice, object, selection, value, values, variants } from "./building-blocks.ts";

const continuum = {
  on: selection,
  material: z.string().describe("A key of materials"),
  integration: choice(["full", "reduced"]).optional(),
  kinematics: choice(["small", "large-rotation", "large-strain"]).optional(),
  formulation: choice(["displacement", "mixed"]).optional().describe("mixed keeps quadratic cells from locking"),
  axes: z.tuple([values, values]).optional().describe("The material's x and y axes"),
};

const number = z.number();

const ply = object({
  material: continuum.material,
  thickness: number,
  angle: number.optional().describe("Of its x axis from the section's, in degrees"),
  strength: object({
    tensionX: number,
    compressionX: number,
    tensionY: number,
    compressionY: number,
    shear: number,
  }).optional(),
});

const section = {
  on: selection,
  material: continuum.material.optional(),
  thickness: value.optional(),
  plies: z.array(ply).optional().describe("From the bottom up, in place of material and thickness"),
  layers: number.optional().describe("N, for 2N + 1 points through each ply"),
  shearFactor: number.optional(),
  tiedTriangles: z.boolean().optional().describe("Ties the strains of all triangles, not only of slender ones"),
  axis: values.optional().describe("Its projection is the section's x axis"),
  kinematics: continuum.kinematics,
};

const stiffness = z.array(z.number()).describe("One for each translation, then optionally one for each rotation");

export const part = variants(
  "element",
  [
    object({ element: z.literal(["solid", "axisymmetric"]), ...continuum }),
    object({ element: z.literal(["plane-strain", "plane-stress"]), ...continuum, thickness: z.number().optional() }),
    object({ element: z.literal("shell"), ...section }),
    object({ element: z.literal("spring"), on: selection, stiffness, axes: choice(["global", "member"]).optional() }),
    object({ element: z.literal("ground-spring"), on: selection, stiffness }),
    object({ element: z.literal("point-mass"), on: selection, mass: z.number() }),
  ],
  ["plate-dkt", "plate-dst", "plate-q4g", "axisymmetric-shell", "beam-euler", "beam-timoshenko", "bar"],
);
