import * as z from "zod";
import { choice, components, object, selection, value, values, variants, vector } from "./building-blocks.ts";

const number = z.number().optional();

const gap = {
  name: z.string().optional().describe("What messages and totals call the zone"),
  slave: selection,
  master: selection,
  exclude: selection.optional().describe("Slave nodes without contact"),
  sliding: choice(["finite", "small"]).optional(),
  pairing: choice(["surface", "nearest-node"]).optional(),
  direction: vector.optional().describe("Projects along this vector"),
  normal: z
    .union([values, z.string().pipe(choice(["master", "slave", "mean"]))], {
      error: "must be master, slave, mean or a vector",
    })
    .optional(),
  smoothNormals: z.boolean().optional(),
  edgeExtension: number.describe("How far outside the master a projection still counts"),
  searchDistance: number,
  skin: value.optional().describe("Subtracted from the gap"),
  thickness: choice(["both", "slave", "master", "none"]).optional().describe("Whose half thickness of a shell counts"),
  conductance: value
    .optional()
    .describe("Of heat: a number where the zone touches, or an expression in pressure and gap"),
  removeOverlap: z.boolean().optional().describe("Takes an initial overlap for touching, without stress"),
};

const solved = {
  ...gap,
  geometryUpdates: number.describe("Pairs this many times in each step"),
  friction: number.describe("Coulomb's coefficient"),
  excludeFriction: selection.optional(),
  excludeFrictionAlong: z.array(object({ on: selection, direction: vector })).optional(),
  bilateral: z.boolean().optional(),
  startClosed: z.boolean().optional(),
};

const penalties = { normalStiffness: number, tangentStiffness: number, maxPenetration: number };

const optional = value.optional();
const drive = { ux: optional, uy: optional, uz: optional, fx: optional, fy: optional, fz: optional };
const round = { centre: vector, radius: z.number(), hollow: z.boolean().optional(), ...drive };

const shape = variants("shape", [
  object({ shape: z.literal("plane"), through: vector, normal: vector, ...drive }),
  object({ shape: z.literal("sphere"), ...round }),
  object({ shape: z.literal("cylinder"), axis: vector.optional(), ...round }),
]);

const lac = object({
  formulation: z.literal("lac").optional(),
  ...solved,
  master: z.union([selection, shape], { error: "must be a selection or a rigid shape" }),
});

const discrete = object({
  formulation: z.literal("discrete"),
  ...solved,
  algorithm: choice(["active-set", "projected-cg", "lagrangian", "penalty"]).optional(),
  frictionAlgorithm: choice(["lagrangian", "penalty"]).optional(),
  ...penalties,
  preconditioner: choice(["none", "dirichlet"]).optional(),
  lineSearch: choice(["admissible", "projected"]).optional(),
});

const continuous = object({
  formulation: z.literal("continuous"),
  ...solved,
  ...penalties,
  algorithm: choice(["augmented", "stabilised", "standard", "penalty"]).optional(),
  quadrature: object({
    rule: choice(["subdivided", "nodes", "gauss", "simpson", "newton-cotes"]).optional(),
    order: number,
  }).optional(),
  augmentation: number.describe("Multiplies the automatic coefficients"),
  tresca: number.describe("The largest shear stress"),
  fixedPoint: z.array(choice(["geometry", "contact", "friction"])).optional(),
  initialThreshold: number,
  roughness: object({ height: z.number(), stiffness: z.number(), exponent: number }).optional(),
  wear: object({ coefficient: z.number(), hardness: z.number() }).optional(),
});

const check = object({
  formulation: z.literal("check"),
  ...gap,
  tolerance: number.describe("The overlap that is let pass"),
  stop: z.boolean().optional().describe("Whether a deeper overlap ends the run"),
});

export const zone = variants("formulation", [lac, discrete, continuous, check]);

const auto = object({
  friction: solved.friction,
  sliding: gap.sliding,
  searchDistance: gap.searchDistance,
  thickness: gap.thickness,
  removeOverlap: gap.removeOverlap,
  selfContact: z.boolean().optional().describe("Whether a body may touch itself"),
});

export const contact = z.union([z.array(zone), z.string().pipe(choice(["auto"])), object({ auto })], {
  error: 'must be a list of zones, or "auto"',
});

export const limit = object({
  on: selection,
  sum: object(components(value)),
  atMost: value,
  stiffness: number,
});
