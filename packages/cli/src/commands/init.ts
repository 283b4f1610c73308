import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { cellOf, type Mesh, selectCells } from "@fe/mesh";
import { InputError } from "@fe/model";
import { studySchema } from "@fe/study";
import { headOf, writeAtomically } from "../files.ts";
import { openMesh } from "../open-mesh.ts";

const SCHEMA = "fe.schema.json";

/** `fe init` */
export async function init(path: string, { mesh }: { readonly mesh?: string }): Promise<void> {
  const schemaPath = join(dirname(path), SCHEMA);
  if (existsSync(path)) throw new InputError(`${path} exists: give another name`);
  if (existsSync(schemaPath) && !new TextDecoder().decode(headOf(schemaPath)).includes('"title": "fe study"'))
    throw new InputError(`${schemaPath} was not written by fe: move it`);
  const study = mesh ? starterOn(await openMesh(mesh), relative(dirname(path), mesh).replaceAll("\\", "/")) : PUNCH;
  const { stringify } = (await import("yaml")).default;
  const text = /\.json$/i.test(path)
    ? `${JSON.stringify({ $schema: SCHEMA, ...study }, null, 2)}\n`
    : `# yaml-language-server: $schema=${SCHEMA}\n${asYaml(study, stringify)}`;
  writeAtomically(schemaPath, `${JSON.stringify(studySchema(), null, 2)}\n`);
  writeAtomically(path, text);
  console.log(`Wrote ${path}, and ${schemaPath} for your editor.`);
  console.log(
    mesh ? `Its support and its load are guesses: "fe info ${mesh}" lists the groups.` : `Run: fe solve ${path}`,
  );
}

/** Each entry of a list or a table stands on one line. */
function asYaml(study: object, stringify: (value: unknown, options: object) => string): string {
  const flow = (value: unknown) =>
    stringify(value, { collectionStyle: "flow", lineWidth: 0 })
      .trim()
      .replace(/\s*\n\s*/g, " ");
  const lines = Object.entries(study).flatMap(([key, value]) => {
    if (typeof value !== "object" || key === "analysis" || Object.keys(value).length === 0)
      return [`${key}: ${flow(value)}`];
    const entries = Object.entries(value).map(
      ([name, entry]) => `  ${Array.isArray(value) ? "-" : `${name}:`} ${flow(entry)}`,
    );
    return [`${key}:`, ...entries];
  });
  return `${lines.join("\n")}\n`;
}

const STEEL = { steel: { young: 210e3, poisson: 0.3 } };

const PUNCH = {
  title: "A punch is pressed into a block",
  parameters: { depth: 0.01, friction: 0.2 },
  mesh: [
    { shape: "rectangle", name: "punch", from: [-5, 0], to: [5, 2], divisions: [20, 4] },
    { shape: "rectangle", name: "block", from: [-15, -10], to: [15, 0], divisions: [30, 10] },
  ],
  materials: STEEL,
  parts: [{ on: ["punch", "block"], element: "plane-strain", material: "steel" }],
  supports: [
    { on: "block.yMin", ux: 0, uy: 0 },
    { on: "punch.yMax", ux: 0, uy: "-depth * t" },
  ],
  contact: [{ slave: "punch.yMin", master: "block.yMax", friction: "$friction" }],
  analysis: { type: "static", times: [0, { to: 1, steps: 4 }] },
  probes: { force: { field: "reaction", component: "y", on: "block.yMin", reduce: "sum" } },
};

/** A body that hangs from its first boundary, under its own weight. */
function starterOn(mesh: Mesh, file: string) {
  const dimension = selectCells(mesh, { all: true }, 3).length > 0 ? 3 : 2;
  const isPlane = dimension === 2 && mesh.coordinates.every((x, k) => k % 3 < 2 || x === mesh.coordinates[2]);
  const [boundary] = [
    ...[...mesh.cellGroups].filter(
      ([, cells]) => cells.length > 0 && cells.every((cell) => cellOf(mesh, cell).dimension < dimension),
    ),
    ...mesh.nodeGroups,
  ].map(([name]) => name);
  const element =
    dimension === 3 ? { element: "solid" } : isPlane ? { element: "plane-strain" } : { element: "shell", thickness: 1 };
  const isShell = element.element === "shell";
  return {
    mesh: file,
    ...(isShell && { quadratic: true }),
    materials: { steel: { ...STEEL.steel, density: 7.85e-9 } },
    parts: [{ on: { all: true }, ...element, material: "steel" }],
    supports: boundary
      ? [{ on: boundary, ux: 0, uy: 0, ...(!isPlane && { uz: 0 }), ...(isShell && { rx: 0, ry: 0, rz: 0 }) }]
      : [],
    loads: [{ gravity: isPlane ? [0, -9810] : [0, 0, -9810] }],
    probes: { stress: { field: isShell ? "vonMisesTop" : "vonMises", reduce: "max" } },
  };
}
