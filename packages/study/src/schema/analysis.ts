import * as z from "zod";
import { choice, object, selection, value, values, variants } from "./building-blocks.ts";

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

const number = z.number().optional();

const iterations = {
  newton: choice(["adaptive", "full", "modified", "elastic"]).optional(),
  lineSearch: z.boolean().optional(),
  tolerance: object({ ...bounds, fields: z.record(z.string(), object(bounds)).optional() }).optional(),
  maxIterations: number,
};

const heat = {
  type: z.literal(["steady-heat", "transient-heat"]),
  theta: number.describe("The weight of a step's end, from 0.5 to 1"),
  capacity: choice(["consistent", "lumped"]).optional(),
  initialTemperature: z
    .union([value, z.array(object({ on: selection, value }))], { error: 'must be a value, a list, or "steady"' })
    .optional()
    .describe('A value, a list whose later entries win, or "steady"'),
  ...iterations,
};

const conduction = object({ ...heat, times: times.optional() });

const statics = object({
  type: z.literal("static"),
  times: times.optional(),
  control: control.optional(),
  heat: object({
    ...heat,
    agreement: z
      .union([z.number(), z.literal("lagged")], { error: 'must be a number or "lagged"' })
      .optional()
      .describe("The share of their range to which temperatures must settle in a step"),
  })
    .optional()
    .describe("Solves for the temperature before the mechanics, at each step"),
  predictor: choice(["tangent", "extrapolated"]).optional(),
  ...iterations,
});

const mass = choice(["consistent", "lumped"]).optional();

const preload = z
  .union([z.boolean(), object({ times: times.optional(), ...iterations })], {
    error: "must be true, false or an object",
  })
  .optional()
  .describe("A static solution that comes first");

const initial = z.array(object({ on: selection, value: values.optional(), rotation: values.optional() })).optional();

const dynamics = object({
  type: z.literal("dynamic"),
  times,
  scheme: variants("type", [
    object({ type: z.literal("newmark"), beta: number, gamma: number }),
    object({ type: z.literal("hht"), alpha: number }),
    object({ type: z.literal("theta"), theta: number }),
  ]).optional(),
  mass,
  initialDisplacement: initial,
  initialVelocity: initial,
  preload,
  ...iterations,
});

const modal = object({
  type: z.literal("modal"),
  modes: number.describe("The lowest so many, or the nearest to near"),
  near: number,
  band: z.tuple([z.number(), z.number()]).optional().describe("In cycles per unit time"),
  mass,
  preload,
  normalise: choice(["mass", "stiffness", "largest", "euclidean"]).optional(),
  damped: z.boolean().optional().describe("Finds the complex modes that damping gives"),
});

const harmonic = object({ type: z.literal("harmonic"), frequencies: times.describe("Listed as times are"), mass });

const buckling = object({ type: z.literal("buckling"), modes: number });

export const analysis = variants("type", [statics, dynamics, modal, harmonic, buckling, conduction]);

export const imperfection = object({
  mode: number.describe("Of linear buckling; 1 by default"),
  amplitude: z.number().describe("The largest component by which a node moves"),
});

export const estimate = z.union(
  [
    z.string().pipe(choice(["zz1", "zz2", "residual", "plasticity"])),
    object({
      method: z.literal("plasticity"),
      norm: choice(["deviatoric", "total"]).optional(),
      centred: z.boolean().optional().describe("Takes off the back stress"),
    }),
  ],
  { error: "must be zz1, zz2, residual or plasticity" },
);

export const probe = object({
  field: z.string(),
  component: z.string().optional(),
  on: selection.optional(),
  time: z.number().optional().describe("One of the analysis's times; the last by default"),
  mode: number.describe("Counts from 1, which is the default"),
  frequency: number.describe("One of those of a harmonic analysis; the last by default"),
  reduce: choice(["min", "max", "sum", "mean"]).optional(),
});
