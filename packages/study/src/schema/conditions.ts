import * as z from "zod";
import { components, object, selection, value, values, variants, vector } from "./building-blocks.ts";
import { heatLoads } from "./heat.ts";

export const support = object({
  on: selection,
  ...components(value),
  axes: z.tuple([vector, vector]).optional().describe("The x and y axes of a local frame"),
  normal: value.optional().describe("The displacement along the outward normal of faces"),
});

export const link = variants("type", [
  object({
    type: z.literal("equation"),
    terms: z.array(object({ on: selection, ...components(z.number()) })).min(1),
    equals: value.optional(),
  }),
  object({ type: z.literal("equal"), on: selection, components: z.array(z.string()).min(1) }),
  object({ type: z.literal("rigid"), on: selection }),
  object({ type: z.literal("tie"), slave: selection, master: selection, searchDistance: z.number().optional() }),
  object({ type: z.literal("section"), on: selection, to: selection.describe("One node") }),
  object({ type: z.literal("edge"), on: selection, to: selection.describe("Faces of a solid") }),
]);

export const load = object({
  on: selection.optional(),
  force: values.optional().describe("On each selected node"),
  moment: values.optional().describe("On each selected node"),
  traction: values.optional().describe("Per unit area, or per unit length of edges in 3D"),
  distributedMoment: values.optional(),
  pressure: value.optional().describe("Positive into the solid"),
  follower: z.boolean().optional().describe("Whether the pressure follows the deformed surface"),
  bodyForce: values.optional().describe("Per unit volume"),
  gravity: values.optional(),
  spin: object({ speed: value, axis: vector, through: vector.optional() }).optional(),
  temperatureRise: value.optional(),
  temperatureGradient: value.optional().describe("Through a shell, for each unit of length along its normal"),
  ...heatLoads,
});
