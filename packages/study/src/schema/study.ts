import * as z from "zod";
import { analysis, estimate, imperfection, probe } from "./analysis.ts";
import { choice, object, selection, vector } from "./building-blocks.ts";
import { link, load, support } from "./conditions.ts";
import { contact, limit, zone } from "./contact.ts";
import { material } from "./materials.ts";
import { mesh } from "./mesh.ts";
import { part } from "./parts.ts";

const table = object({
  points: z.array(z.tuple([z.number(), z.number()])).min(1),
  before: choice(["constant", "linear"]).optional(),
  after: choice(["constant", "linear"]).optional(),
});

const conditions = {
  supports: z.array(support).optional(),
  links: z.array(link).optional(),
  loads: z.array(load).optional(),
  limits: z.array(limit).optional(),
};

const parameter = z.union([z.number(), z.string(), z.boolean()], { error: "must be a number, text, true or false" });

export const study = object({
  $schema: z.string().optional(),
  version: z.literal(1, { error: "must be 1: this study is for a newer fe" }).optional(),
  title: z.string().optional(),
  parameters: z
    .record(z.string(), parameter)
    .optional()
    .describe("Named values for expressions and for $name, which --set changes"),
  mesh,
  quadratic: z.boolean().optional().describe("Gives every linear cell midside nodes"),
  orient: z
    .array(object({ on: selection, towards: vector, near: vector }))
    .optional()
    .describe("Turns connected faces one way"),
  tables: z.record(z.string(), table).optional().describe("Functions for expressions, interpolated linearly"),
  materials: z.record(z.string(), material).optional(),
  parts: z.array(part).min(1),
  ...conditions,
  contact: contact.optional(),
  imperfection: imperfection.optional().describe("Moves the nodes by a buckling mode"),
  analysis: analysis.optional(),
  stages: z
    .array(object({ ...conditions, contact: z.array(zone).optional(), analysis }))
    .optional()
    .describe("Later analyses. Each goes on from the one before, and keeps the lists that it does not give"),
  estimates: z.array(estimate).optional().describe("Of the error of the mesh, and of the steps of plasticity"),
  probes: z.record(z.string(), probe).optional(),
});

/** A study that has the right form. Whether it fits its mesh shows when it is loaded. */
export type Study = z.infer<typeof study>;

/** An entry of one of a study's lists. */
export type Entry<Key extends keyof Study> = Extract<Study[Key], readonly unknown[]>[number];

/** The JSON Schema of a study, for editors. */
export function studySchema(): object {
  const override = ({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }) => {
    // A parameter may stand for any number or word.
    const { type, enum: words } = jsonSchema;
    if (type !== "number" && type !== "boolean" && !words) return;
    const parameter = { type: "string", pattern: type === "number" ? "[A-Za-z_]" : "^\\$" } as const;
    Object.assign(jsonSchema, {
      type: undefined,
      enum: undefined,
      anyOf: [words ? { enum: words } : { type }, parameter],
    });
  };
  return JSON.parse(JSON.stringify({ title: "fe study", ...z.toJSONSchema(study, { target: "draft-7", override }) }));
}
