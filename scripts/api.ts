// Writes docs/api from the built declarations. It is both the reference, and the report that shows any change of the
// API.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { publish } from "./generated-page.ts";

const packages = readdirSync("packages").map((folder) => {
  const { name, description, exports } = JSON.parse(readFileSync(`packages/${folder}/package.json`, "utf8"));
  const entries = Object.entries<{ types?: string }>(exports).flatMap(([key, { types }]) =>
    types && !key.endsWith("/internal")
      ? [{ name: name + key.slice(1), file: resolve("packages", folder, types) }]
      : [],
  );
  return { folder, name, description, entries };
});
const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(({ file }) => file)),
  { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext, types: [], noLib: true },
);
const checker = program.getTypeChecker();
const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

function exportsOf(file: string): ts.Symbol[] {
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${file} is missing. Build first.`);
  return checker.getExportsOfModule(module).sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** A member that serves only fe's own packages. */
const isInternal = (node: ts.Node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");

/** With their doc comments, and without what is private or internal. */
function declarationsOf(symbol: ts.Symbol): string {
  const texts = (symbol.declarations ?? []).map((node) => {
    const whole = ts.isVariableDeclaration(node) ? node.parent.parent : node;
    const { text } = whole.getSourceFile();
    const members: readonly ts.Node[] = ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? node.members : [];
    const cuts = members.filter(isInternal).flatMap(({ pos, end }) => [pos, end]);
    const ends = [whole.getStart(undefined, true), ...cuts, whole.end];
    return ends.map((at, k) => (k % 2 === 0 ? text.slice(at, ends[k + 1]) : "")).join("");
  });
  return texts
    .join("\n")
    .replace(/^declare /gm, "")
    .replace(/^( *\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)? *private .*\n/gm, "")
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** Adds the types of the same package that a symbol is declared with. */
function addTypesIn(symbol: ts.Symbol, folder: string, found: Set<ts.Symbol>): void {
  const visit = (node: ts.Node): void => {
    if (isInternal(node)) return;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : undefined;
    const named = name && checker.getSymbolAtLocation(name);
    const type = named && resolved(named);
    const isOwn = type?.declarations?.[0].getSourceFile().fileName.includes(`/packages/${folder}/dist/`);
    if (type && isOwn && !(type.flags & ts.SymbolFlags.TypeParameter)) found.add(type);
    ts.forEachChild(node, visit);
  };
  symbol.declarations?.forEach(visit);
}

const block = (symbols: Iterable<ts.Symbol>) => `\`\`\`ts\n${Array.from(symbols, declarationsOf).join("\n\n")}\n\`\`\``;

for (const { folder, name, description, entries } of packages) {
  const lists = entries.map(({ file }) => exportsOf(file).map(resolved));
  const all = new Set(lists.flat());
  const exported = all.size;
  // The loop also visits what it adds.
  for (const symbol of all) addTypesIn(symbol, folder, all);
  const others = [...all].slice(exported);
  const sections = [
    `${description}. See also its [README](../../packages/${folder}/README.md).`,
    ...entries.map((entry, k) => `## From \`${entry.name}\`\n\n${block(lists[k])}`),
    ...(others.length > 0 ? [`## Types that these use, and that cannot be imported\n\n${block(others)}`] : []),
  ];
  publish(`docs/api/${folder}.md`, name, sections.join("\n\n"));
}
publish(
  "docs/api/README.md",
  "API reference",
  [
    "Every export, with its doc comment. Entry points that end in `/internal`, and members that are tagged `@internal`, are left out: they serve fe's own packages, and may change in any release.\n",
    ...packages.map(({ folder, name, description }) => `- [${name}](${folder}.md): ${description}`),
  ].join("\n"),
);
