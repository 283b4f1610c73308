import * as z from "zod";
import { choice, object, selection, variants } from "./building-blocks.ts";

const times = z
  .array(
    z.union([z.number(), object({ to: z.number(), steps: z.number() })], { error: "must be a time, or { to, steps }" }),
  )
  .describe("The start, then each later time");

export const analysis = variants(
  "type",
  [object({ type: z.literal("static"), times: times.optional() })],
  ["dynamic", "modal", "buckling", "steady-heat", "transient-heat"],
);

export const probe = object(
  {
    field: z.string(),
    component: z.string().optional(),
    on: selection.optional(),
    time: z.number().optional().describe("One of the analysis's times; the last by default"),
    reduce: choice(["min", "max", "sum", "mean"]).optional(),
  },
  ["mode"],
);
