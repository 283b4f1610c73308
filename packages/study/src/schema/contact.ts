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

const UNBUILT = ["thickness", "quadrature"];

const discrete = object(
  {
    formulation: z.literal("discrete").optional(),
    ...solved,
    algorithm: choice(["active-set", "projected-cg", "lagrangian", "penalty"], ["augmented"]).optional(),
    frictionAlgorithm: choice(["lagrangian", "penalty"]).optional(),
    normalStiffness: number,
    tangentStiffness: number,
    maxPenetration: number,
    preconditioner: choice(["none", "dirichlet"]).optional(),
    lineSearch: choice(["admissible", "projected"]).optional(),
  },
  UNBUILT,
);

const check = object(
  {
    formulation: z.literal("check"),
    ...gap,
    tolerance: number.describe("The overlap that is let pass"),
    stop: z.boolean().optional().describe("Whether a deeper overlap ends the run"),
  },
  UNBUILT,
);

export const zone = variants("formulation", [discrete, check], ["lac", "continuous"]);

export const limit = object({
  on: selection,
  sum: object(components(value), ["temperature"]),
  atMost: value,
  stiffness: number,
});
