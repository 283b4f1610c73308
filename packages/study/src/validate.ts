import { InputError } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type * as z from "zod";
import { type ParameterValues, withParameters } from "./parameters.ts";
import { type Study, study } from "./schema/study.ts";
import { valueReader } from "./values/expression.ts";

type Issue = z.core.$ZodIssue;

const MOST_COMPLAINTS = 5;

/**
 * Checks the form of a study, with its parameters `set`. Throws an InputError that gives the path and the cause of each
 * fault, a line each.
 */
export function validateStudy(given: unknown, { set }: { readonly set?: ParameterValues } = {}): Study {
  const data = withParameters(given, set);
  let outcome = study.safeParse(data, { error: plainWords, reportInput: true });
  if (!outcome.success && evaluateNumbers(data, outcome.error.issues))
    outcome = study.safeParse(data, { error: plainWords });
  if (outcome.success) return outcome.data;
  // A misspelt key is also a missing one, and its complaint is the one that helps.
  const issues = outcome.error.issues.flatMap(likeliest).sort((a, b) => rank(a) - rank(b));
  const lines = issues.map(({ path, message }) => `${pathText(path) || "study"}: ${message}`);
  const more = lines.length > MOST_COMPLAINTS ? [`and ${lines.length - MOST_COMPLAINTS} more`] : [];
  throw new InputError([...lines.slice(0, MOST_COMPLAINTS), ...more].join("\n"));
}

/**
 * Where only a number will do, replaces each expression in the parameters by its value. Returns whether there was one.
 */
function evaluateNumbers(data: unknown, issues: readonly Issue[]): boolean {
  const all = (issue: Issue): Issue[] =>
    issue.code === "invalid_union"
      ? issue.errors.flat().flatMap((inner) => all({ ...inner, path: [...issue.path, ...inner.path] }))
      : [issue];
  const texts = issues
    .flatMap(all)
    .filter((issue) => issue.code === "invalid_type" && issue.expected === "number" && typeof issue.input === "string");
  const parameters = Object(data).parameters;
  const read =
    texts.length > 0 ? valueReader({}, typeof parameters === "object" && parameters ? parameters : {}) : undefined;
  const found = texts.filter(({ path, input }) => {
    const value = locateErrors(pathText(path), () => read?.constant(String(input)));
    const owner = path.slice(0, -1).reduce((inner, key) => Object(inner)[key], data);
    if (value !== undefined) Object(owner)[path[path.length - 1]] = value;
    return value !== undefined;
  });
  return found.length > 0;
}

const rank = ({ code }: Issue) => (code === "unrecognized_keys" ? 0 : 1);

function pathText(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`)).join("");
}

/** Of the forms that a value may take, the faults against the one that it comes nearest to. */
function likeliest(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const alike = issue.errors.filter(
    (form) => !form.some(({ code, path }) => code === "invalid_type" && path.length === 0),
  );
  const faults = (form: Issue[]) =>
    form.reduce((sum, one) => sum + (one.code === "unrecognized_keys" ? one.keys.length : 1), 0);
  const forms = alike.map((form) =>
    form.flatMap((inner) => likeliest({ ...inner, path: [...issue.path, ...inner.path] })),
  );
  return forms.sort((a, b) => faults(a) - faults(b))[0] ?? [issue];
}

const KINDS: Record<string, string> = {
  array: "a list",
  tuple: "a list",
  object: "an object with keys",
  record: "an object with keys",
  string: "text",
  boolean: "true or false",
};

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is missing";
  if (issue.code === "too_small") return `needs at least ${issue.minimum} ${issue.minimum === 1 ? "entry" : "entries"}`;
  if (issue.code === "too_big") return `takes at most ${issue.maximum} entries`;
  if (issue.code !== "invalid_type") return undefined;
  const given = typeof issue.input === "number" ? String(issue.input) : JSON.stringify(issue.input).slice(0, 60);
  return `must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}, not ${given}`;
}
