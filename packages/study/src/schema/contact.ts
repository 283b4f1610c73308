import * as z from "zod";
import { choice, NOT_BUILT, object, selection } from "./building-blocks.ts";

export const zone = object(
  {
    slave: selection,
    master: selection,
    formulation: choice(["discrete"], ["lac", "continuous", "check"]).optional(),
    algorithm: choice(["active-set"], ["projected-cg", "lagrangian", "penalty", "augmented"]).optional(),
    friction: z.literal(0, { error: `other than 0 ${NOT_BUILT}` }).optional(),
    sliding: choice(["finite"], ["small"]).optional(),
    pairing: choice(["surface"], ["nearest-node"]).optional(),
    normal: choice(["master"], ["slave", "mean"]).optional(),
    exclude: selection.optional().describe("Slave nodes without contact"),
    edgeExtension: z.number().optional().describe("How far outside the master a projection still counts"),
    smoothNormals: z.boolean().optional(),
  },
  [
    "normalStiffness",
    "tangentStiffness",
    "maxPenetration",
    "direction",
    "searchDistance",
    "skin",
    "thickness",
    "excludeFriction",
    "bilateral",
    "startClosed",
    "quadrature",
  ],
);
