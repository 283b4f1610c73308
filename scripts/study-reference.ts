// Writes docs/study-reference.md from the JSON Schema of a study.
import { studySchema } from "@fe/study";
import { publish } from "./generated-page.ts";

interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly description?: string;
  readonly pattern?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly items?: Schema | Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
}

const NAMED: Readonly<Record<string, string>> = {
  selection: "[selection](meshes.md#selections)",
  value: "[value](studies.md#values-and-tables)",
  property: "number or expression in `T`",
};

const root = studySchema() as Schema;
/** The heading of each kind of object, by its schema, so that one which recurs is described once. */
const headings = new Map<string, { readonly title: string; readonly schema: Schema }>();
const wordsOf = ({ const: one, enum: some }: Schema) => some ?? (one === undefined ? [] : [one]);

function typeOf(schema: Schema, path: string): string {
  const { type, items, properties, additionalProperties: entries } = schema;
  const [forms, words] = [schema.anyOf ?? schema.oneOf ?? schema.allOf, wordsOf(schema)];
  if (schema.$ref) return NAMED[schema.$ref.replace(/.*\//, "")];
  if (words.length > 0) return words.map((word) => `\`${word}\``).join(", ");
  if (forms)
    return [...new Set(forms.filter(({ pattern }) => !pattern).map((form) => typeOf(form, path)))].join(" or ");
  if (Array.isArray(items)) return `[${items.map((item) => typeOf(item, path)).join(", ")}]`;
  if (items) return `list of (${typeOf(items, path)})`.replace(/^list of \((\w+)\)$/, "list of $1");
  if (!properties)
    return typeof entries === "object" ? `by name: ${typeOf(entries, path)}` : type === "string" ? "text" : `${type}`;
  const key = JSON.stringify(properties);
  if (!headings.has(key)) {
    const kind = ["type", "element", "law", "shape", "formulation"].flatMap((tag) =>
      wordsOf(properties[tag]?.anyOf?.[0] ?? properties[tag] ?? {}),
    )[0];
    const title = kind ? `${path} ${kind}` : path;
    const count = [...headings.values()].filter((other) => other.title.replace(/ \d+$/, "") === title).length;
    headings.set(key, { title: count > 0 ? `${title} ${count + 1}` : title, schema });
  }
  const title = headings.get(key)?.title ?? "";
  return `[${title}](#${title.toLowerCase().replaceAll(" ", "-")})`;
}

typeOf(root, "study");
// The loop also visits what it adds.
const sections = [];
for (const { title, schema } of headings.values()) {
  const rows = Object.entries(schema.properties ?? {}).map(([key, inner]) => {
    const name = schema.required?.includes(key) ? `**\`${key}\`**` : `\`${key}\``;
    return `| ${name} | ${typeOf(inner, key)} | ${inner.description?.replaceAll("|", "\\|") ?? ""} |`;
  });
  sections.push([`## ${title}\n\n| Key | Value | Notes |\n| --- | --- | --- |`, ...rows].join("\n"));
}
const opening =
  "Every key, from the schema. Those in bold are required. [Studies](studies.md) explains them, and a [parameter](studies.md#parameters) may stand for any number or word.";
publish("docs/study-reference.md", "Study reference", [opening, ...sections].join("\n\n"));
