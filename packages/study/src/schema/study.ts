import * as z from "zod";
import { analysis, estimate, imperfection, probe } from "./analysis.ts";
import { choice, object, selection, vector } from "./building-blocks.ts";
import { link, load, support } from "./conditions.ts";
import { contact, limit } from "./contact.ts";
import { material } from "./materials.ts";
import { mesh } from "./mesh.ts";
import { part } from "./parts.ts";

const table = object({
  points: z.array(z.tuple([z.number(), z.number()])).min(1),
  before: choice(["constant", "linear"]).optional(),
  after: choice(["constant", "linear"]).optional(),
});

export const study = object({
  $schema: z.string().optional(),
  version: z.literal(1, { error: "must be 1: this study is for a newer fe" }).optional(),
  title: z.string().optional(),
  mesh,
  quadratic: z.boolean().optional().describe("Gives every linear cell midside nodes"),
  orient: z
    .array(object({ on: selection, towards: vector, near: vector }))
    .optional()
    .describe("Turns connected faces one way"),
  tables: z.record(z.string(), table).optional().describe("Functions for expressions, interpolated linearly"),
  materials: z.record(z.string(), material).optional(),
  parts: z.array(part).min(1),
  supports: z.array(support).optional(),
  links: z.array(link).optional(),
  loads: z.array(load).optional(),
  contact: contact.optional(),
  limits: z.array(limit).optional(),
  imperfection: imperfection.optional().describe("Moves the nodes by a buckling mode"),
  analysis: analysis.optional(),
  estimates: z.array(estimate).optional().describe("Of the error of the mesh, and of the steps of plasticity"),
  probes: z.record(z.string(), probe).optional(),
});

/** A study that has the right form. Whether it fits its mesh shows when it is loaded. */
export type Study = z.infer<typeof study>;

/** An entry of one of a study's lists. */
export type Entry<Key extends keyof Study> = Extract<Study[Key], readonly unknown[]>[number];

/** The JSON Schema of a study, for editors. */
export function studySchema(): object {
  return { title: "fe study", ...z.toJSONSchema(study, { target: "draft-7" }) };
}
