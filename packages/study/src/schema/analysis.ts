import * as z from "zod";
import { choice, NOT_BUILT, object, selection, value, variants } from "./building-blocks.ts";

const times = z
  .array(
    z.union([z.number(), object({ to: z.number(), steps: z.number() })], { error: "must be a time, or { to, steps }" }),
  )
  .describe("The start, then each later time");

const bounds = { relative: z.number().optional(), absolute: z.number().optional() };

const control = variants("type", [
  object({
    type: z.literal("arc-length"),
    length: z.number().describe("The nodes' mean motion per unit time"),
    on: selection.optional(),
  }),
  object({ type: z.literal("displacement"), on: selection, component: z.string(), value }),
]).describe("Makes the factor on all loads an unknown");

const statics = object({
  type: z.literal("static"),
  times: times.optional(),
  control: control.optional(),
  newton: choice(["adaptive", "full", "modified", "elastic"]).optional(),
  predictor: choice(["tangent", "extrapolated"]).optional(),
  lineSearch: z.boolean().optional(),
  tolerance: object({ ...bounds, fields: z.record(z.string(), object(bounds)).optional() }).optional(),
  maxIterations: z.number().optional(),
});

export const analysis = variants("type", [statics], ["dynamic", "modal", "buckling", "steady-heat", "transient-heat"]);

const UNBUILT_FIELDS = ["velocity", "temperature", "frequency", "bucklingFactor"];

export const probe = object(
  {
    field: z
      .string()
      .refine((name) => !UNBUILT_FIELDS.includes(name), { error: ({ input }) => `"${input}" ${NOT_BUILT}` }),
    component: z.string().optional(),
    on: selection.optional(),
    time: z.number().optional().describe("One of the analysis's times; the last by default"),
    reduce: choice(["min", "max", "sum", "mean"]).optional(),
  },
  ["mode"],
);
