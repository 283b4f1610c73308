import { CELL_TYPES } from "@fe/mesh";
import * as z from "zod";
import { choice, object, values, variants, vector } from "./building-blocks.ts";

const perDirection = z.union([z.number(), z.array(z.number())]);
const pair = z.tuple([z.number(), z.number()]);

const grid = {
  name: z.string(),
  divisions: perDirection,
  grading: perDirection.optional().describe("The last cell's size over the first's"),
  cell: choice(CELL_TYPES).optional(),
  map: values.optional().describe("Where each node moves to, as expressions in x, y and z"),
};

const piece = variants("shape", [
  object({ shape: z.literal(["line", "rectangle", "box"]), from: vector.optional(), to: vector, ...grid }),
  object({ shape: z.literal("ring"), radii: pair, centre: vector.optional(), angles: pair.optional(), ...grid }),
  object({ shape: z.literal("block"), points: z.array(vector), ...grid }),
]);

export const mesh = z
  .union([z.string(), z.array(piece).min(1)], { error: "must be the name of a file, or a list of shapes" })
  .describe(
    "A .msh, .med, .mail, .inp or .vtu file, relative to the study; or shapes to generate, which are not welded",
  );
