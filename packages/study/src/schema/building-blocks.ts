import type { Selection } from "@fe/mesh";
import { suggestion } from "@fe/mesh/internal";
import * as z from "zod";

/** An object that refuses other keys, and names the nearest. */
export function object<Shape extends z.ZodRawShape>(shape: Shape) {
  const complain = (key: string) => {
    // Within braces, YAML ends a value at its first comma.
    if (/^\d+(e[+-]?\d+)?$/i.test(key)) return `unknown key "${key}". Decimals need a point, not a comma.`;
    const hint = key.endsWith(")") ? "Put an expression with a comma in quotes." : suggestion(key, Object.keys(shape));
    return `unknown key "${key}". ${hint}`;
  };
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? complain(issue.keys[0]) : undefined),
  });
}

function badWord(word: unknown, words: readonly string[]): string {
  if (word === undefined) return `is missing: give one of ${words.join(", ")}`;
  return `cannot be ${JSON.stringify(word)}. ${suggestion(String(word), words)}`;
}

/** One of some words. */
export function choice<const Words extends readonly string[]>(words: Words) {
  return z.enum(words, { error: ({ input }) => badWord(input, words) });
}

/** Objects that are told apart by the word under `key`. */
export function variants<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  options: Options,
) {
  const words = options.flatMap(({ shape }) => [...shape[key]._zod.values].filter(Boolean).map(String));
  return z.discriminatedUnion(key, options, {
    error: ({ code, input }) => (code === "invalid_union" ? badWord(Object(input)[key], words) : undefined),
  });
}

export const value = z
  .union([z.number(), z.string()], { error: "must be a number or an expression" })
  .meta({ id: "value", description: "A number, or an expression in x, y, z and t" });

export const values = z.array(value).min(2).max(3);

export const vector = z.array(z.number()).min(2).max(3);

export const selection: z.ZodType<Selection> = z
  .lazy(() =>
    z.union(
      [
        z.string(),
        z.array(selection),
        object({ all: z.literal(true), except: selection.optional() }),
        object({ of: selection, except: selection.optional() }),
        object({ at: z.union([vector, z.array(vector)]), of: selection.optional() }),
      ],
      { error: 'must be the name of a group in quotes, a list, or an object with "all", "of" or "at"' },
    ),
  )
  .meta({ id: "selection", description: "A group, a list of selections, or an object with all, of, except or at" });

/** The same optional entry for each component of a node. */
export function components<Entry extends z.ZodType>(entry: Entry) {
  const optional = entry.optional();
  return { ux: optional, uy: optional, uz: optional, rx: optional, ry: optional, rz: optional, temperature: optional };
}
