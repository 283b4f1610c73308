import { type Selection, suggestion } from "@fe/mesh";
import * as z from "zod";

/** Said of a word of the study format that has nothing behind it yet. */
export const NOT_BUILT = "is not supported by this version of fe";

/** An object that refuses other keys, and names the nearest. `unbuilt` lists keys that the format has and fe lacks. */
export function object<Shape extends z.ZodRawShape>(shape: Shape, unbuilt: readonly string[] = []) {
  const complain = (key: string) => {
    if (unbuilt.includes(key)) return `"${key}" ${NOT_BUILT}`;
    // Within braces, YAML ends a value at its first comma.
    const hint = key.endsWith(")") ? "Put an expression with a comma in quotes." : suggestion(key, Object.keys(shape));
    return `unknown key "${key}". ${hint}`;
  };
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? complain(issue.keys[0]) : undefined),
  });
}

function badWord(word: unknown, words: readonly string[], unbuilt: readonly string[]): string {
  if (word === undefined) return `is missing: give one of ${words.join(", ")}`;
  const quoted = JSON.stringify(word);
  return unbuilt.includes(String(word))
    ? `${quoted} ${NOT_BUILT}`
    : `cannot be ${quoted}. ${suggestion(String(word), words)}`;
}

/** One of some words. */
export function choice<const Words extends readonly string[]>(words: Words, unbuilt: readonly string[] = []) {
  return z.enum(words, { error: ({ input }) => badWord(input, words, unbuilt) });
}

/** Objects that are told apart by the word under `key`. */
export function variants<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  options: Options,
  unbuilt: readonly string[] = [],
) {
  const words = options.flatMap(({ shape }) => [...shape[key]._zod.values].filter(Boolean).map(String));
  return z.discriminatedUnion(key, options, {
    error: ({ code, input }) => (code === "invalid_union" ? badWord(Object(input)[key], words, unbuilt) : undefined),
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

/** The same optional entry for each translation and rotation. */
export function components<Entry extends z.ZodType>(entry: Entry) {
  const optional = entry.optional();
  return { ux: optional, uy: optional, uz: optional, rx: optional, ry: optional, rz: optional };
}
