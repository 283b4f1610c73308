import * as z from "zod";
import { choice, object, selection, values, variants } from "./building-blocks.ts";

const continuum = {
  on: selection,
  material: z.string().describe("A key of materials"),
  integration: choice(["full", "reduced"]).optional(),
  kinematics: choice(["small", "large-rotation", "large-strain"]).optional(),
  formulation: choice(["displacement", "mixed"]).optional().describe("mixed keeps quadratic cells from locking"),
  axes: z.tuple([values, values]).optional().describe("The material's x and y axes"),
};

const stiffness = z.array(z.number()).describe("One for each translation, then optionally one for each rotation");

export const part = variants(
  "element",
  [
    object({ element: z.literal(["solid", "axisymmetric"]), ...continuum }),
    object({ element: z.literal(["plane-strain", "plane-stress"]), ...continuum, thickness: z.number().optional() }),
    object({ element: z.literal("spring"), on: selection, stiffness, axes: choice(["global", "member"]).optional() }),
    object({ element: z.literal("ground-spring"), on: selection, stiffness }),
    object({ element: z.literal("point-mass"), on: selection, mass: z.number() }),
  ],
  ["shell", "plate-dkt", "plate-dst", "plate-q4g", "axisymmetric-shell", "beam-euler", "beam-timoshenko", "bar"],
);
