import * as z from "zod";
import { choice, object, selection, value, values, variants, vector } from "./building-blocks.ts";
import { beamSection } from "./sections.ts";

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
};

const axis = values.optional().describe("Its projection is the section's x axis");

/** An element that has only some kinematics refuses the others by name. */
const only = <const Names extends readonly string[]>(element: string, names: Names) =>
  z
    .enum(names, { error: ({ input }) => `${element} does not support the kinematics ${JSON.stringify(input)}` })
    .optional();

const stretched = (element: string) => ({
  on: selection,
  material: continuum.material,
  kinematics: only(element, ["small", "large-rotation"]),
});

const member = {
  on: selection,
  material: continuum.material,
  section: beamSection,
  contactRadius: value.optional().describe("What contact takes off the gap; by default the radius of a circle"),
};

const springs = {
  on: selection,
  stiffness: z.array(number).optional().describe("One for each translation, then optionally one for each rotation"),
  damping: z.array(number).optional().describe("Likewise, of dashpots"),
};

export const part = variants("element", [
  object({ element: z.literal(["solid", "axisymmetric"]), ...continuum }),
  object({ element: z.literal(["plane-strain", "plane-stress"]), ...continuum, thickness: z.number().optional() }),
  object({
    element: z.literal("shell"),
    ...section,
    axis,
    kinematics: continuum.kinematics,
    tiedTriangles: z.boolean().optional().describe("Ties the strains of all triangles, not only of slender ones"),
  }),
  object({
    element: z.literal(["plate-dkt", "plate-dst", "plate-q4g"]),
    ...section,
    axis,
    kinematics: only("a plate", ["small"]),
    offset: number.optional().describe("From the mesh to the middle surface, along the normal"),
  }),
  object({
    element: z.literal(["axisymmetric-shell", "plane-strain-shell", "plane-stress-shell"]),
    ...section,
    kinematics: only("a line shell", ["small"]),
    curvedMetric: z.boolean().optional().describe("Whether the layers widen with the curvature"),
  }),
  object({
    element: z.literal("solid-shell"),
    ...stretched("a solid shell"),
    axis,
    across: choice(["shortest", "node-order"]).optional().describe("The direction of each cell's thickness"),
  }),
  object({
    element: z.literal("grid"),
    ...stretched("a grid"),
    areaPerWidth: value,
    direction: values.describe("Its projection is the direction of the bars"),
    name: z.string().optional().describe("Ends the names of its fields"),
  }),
  object({
    element: z.literal(["beam-euler", "beam-timoshenko"]),
    ...member,
    kinematics: only("a beam", ["small"]),
    yAxis: vector.optional(),
    roll: number.optional().describe("Turns the section about the beam, in degrees"),
    centre: vector.optional().describe("Makes each cell an arc about this point"),
  }),
  object({ element: z.literal("bar"), ...member, kinematics: continuum.kinematics }),
  object({
    element: z.literal("cable"),
    ...member,
    tension: number.optional().describe("The force that it has as it is meshed"),
    slackStiffness: number.optional().describe("The share of its stiffness that it keeps when slack"),
    pulleys: selection.optional().describe("Nodes over which it runs without friction"),
  }),
  object({ element: z.literal("spring"), ...springs, axes: choice(["global", "member"]).optional() }),
  object({ element: z.literal("ground-spring"), ...springs }),
  object({ element: z.literal("point-mass"), on: selection, mass: z.number() }),
]);
