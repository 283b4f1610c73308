import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type CellType, cellOf, nodesOf, selectCells, selectNodes } from "@fe/mesh";
import { cellsAtNodes } from "@fe/mesh/internal";
import { type Axis, boundariesOf, type Problem } from "../problems/problem.ts";
import { nodeLines } from "./gmsh-file.ts";
import { type Run, runProcess, THREADS } from "./process.ts";

/** CalculiX's name for a cell, and the corners of its faces in the order of their numbers. */
const ELEMENTS: Partial<Record<CellType, { readonly name: string; readonly faces: readonly string[] }>> = {
  HEXA8: { name: "C3D8", faces: ["0123", "4567", "0145", "1256", "2367", "0347"] },
  TETRA10: { name: "C3D10", faces: ["012", "013", "123", "023"] },
  QUAD8: { name: "S8R", faces: [] },
};

const setOf = (group: string) => group.replace(".", "_").toUpperCase();
const dofOf = (axis: Axis) => 1 + "xyz".indexOf(axis);

/** Nothing if `ccx` is not installed. Contact is its hard mortar, which needs half the iterations of its penalty. */
export function runCalculix(problem: Problem, folder: string): Run | undefined {
  if (spawnSync("ccx", ["-v"]).error) return undefined;
  writeFileSync(join(folder, "deck.inp"), `${[...modelOf(problem), ...stepsOf(problem)].join("\n")}\n`);
  // SPOOLES makes no use of OpenBLAS, whose idle threads would only compete with it.
  const { stdout, ...cost } = runProcess(folder, ["ccx", "deck"], {
    OMP_NUM_THREADS: THREADS,
    OPENBLAS_NUM_THREADS: 1,
  });
  if (stdout.includes("*ERROR") || !stdout.includes("Job finished"))
    throw new Error(`CalculiX failed on ${problem.name}:\n${stdout.slice(-2000)}`);
  const lines = readFileSync(join(folder, "deck.dat"), "utf8")
    .split("\n")
    .filter((line) => line.trim());
  if (problem.modes) {
    // The first table has a line for each mode: its number, its eigenvalue, then its frequency in radians and in
    // cycles.
    const rows = lines
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter((row) => row.length === 5 && row[0] > 0);
    return { ...cost, answers: rows.slice(0, problem.modes.count).map((row) => row[3]) };
  }
  const answers = problem.answers.map(({ on, axis }) => {
    const heading = lines.findLastIndex((line) => line.includes(` set ${setOf(on)} and time`));
    return Number(
      lines[heading + 1]
        .trim()
        .split(/\s+/)
        .at(dofOf(axis) - 4),
    );
  });
  return { ...cost, answers };
}

function modelOf(problem: Problem): string[] {
  const { mesh, bodies, young, poisson, thickness, contact, fixed } = problem;
  const cells = selectCells(mesh, bodies);
  const section = "ELSET=BODIES, MATERIAL=ELASTIC";
  const surfaces = (contact ? [contact.slave, contact.master] : []).flatMap((group) => [
    `*SURFACE, NAME=${setOf(group)}_FACES`,
    ...facesOf(problem, group).map(([element, face]) => `${element}, S${face}`),
  ]);
  return [
    "*NODE",
    ...nodeLines(mesh, ", "),
    `*ELEMENT, TYPE=${ELEMENTS[cellOf(mesh, cells[0]).type]?.name}, ELSET=BODIES`,
    ...Array.from(cells, (cell, c) => [c + 1, ...nodesOf(mesh, cell).map((node) => node + 1)].join(", ")),
    ...["*MATERIAL, NAME=ELASTIC", "*ELASTIC", `${young}, ${poisson}`],
    ...(problem.modes ? ["*DENSITY", `${problem.modes.density}`] : []),
    thickness ? `*SHELL SECTION, ${section}\n${thickness}` : `*SOLID SECTION, ${section}`,
    ...boundariesOf(problem).map((group) =>
      [`*NSET, NSET=${setOf(group)}`, ...selectNodes(mesh, group).map((node) => node + 1)].join("\n"),
    ),
    ...surfaces,
    ...(contact
      ? [
          "*SURFACE INTERACTION, NAME=LAW",
          // It asks for the slope of sticking, too.
          ...(contact.friction ? ["*FRICTION", `${contact.friction}, ${10 * young}`] : []),
          "*CONTACT PAIR, INTERACTION=LAW, TYPE=MORTAR",
          `${setOf(contact.slave)}_FACES, ${setOf(contact.master)}_FACES`,
        ]
      : []),
    "*BOUNDARY",
    ...fixed.flatMap(({ on, axes }) => axes.map((axis) => `${setOf(on)}, ${dofOf(axis)}`)),
  ];
}

function stepsOf(problem: Problem): string[] {
  const { stages, large, moves = [], forces = [], pressure, answers } = problem;
  if (problem.modes) return ["*STEP", "*FREQUENCY", `${problem.modes.count}`, "*END STEP"];
  const printed = answers.map(({ field, on }) =>
    field === "reaction" ? `*NODE PRINT, NSET=${setOf(on)}, TOTALS=ONLY\nRF` : `*NODE PRINT, NSET=${setOf(on)}\nU`,
  );
  return stages.flatMap((steps, k) => [
    `*STEP, INC=1000${large ? ", NLGEOM" : ""}`,
    "*STATIC",
    `${(1 / steps).toPrecision(12)}, 1., 1e-5, ${(1 / steps).toPrecision(12)}`,
    ...moves.map(
      ({ on, axis, values }) => `*BOUNDARY\n${setOf(on)}, ${dofOf(axis)}, ${dofOf(axis)}, ${values[k].toPrecision(12)}`,
    ),
    ...forces.map(({ on, axis, values }) => `*CLOAD\n${setOf(on)}, ${dofOf(axis)}, ${values[k].toPrecision(12)}`),
    ...(pressure
      ? ["*DLOAD", ...facesOf(problem, pressure.on).map(([element, face]) => `${element}, P${face}, ${pressure.value}`)]
      : []),
    ...new Set(printed),
    "*END STEP",
  ]);
}

/** For each face of a group, the numbers of the element behind it and of that side. */
function facesOf({ mesh, bodies }: Problem, group: string): [element: number, face: number][] {
  const solids = selectCells(mesh, bodies);
  const { offsets, cells } = cellsAtNodes(mesh, solids);
  return Array.from(selectCells(mesh, group), (face) => {
    const corners = [...nodesOf(mesh, face).subarray(0, cellOf(mesh, face).cornerCount)];
    for (const cell of cells.subarray(offsets[corners[0]], offsets[corners[0] + 1])) {
      const places = corners.map((node) => nodesOf(mesh, cell).indexOf(node));
      const side = ELEMENTS[cellOf(mesh, cell).type]?.faces.indexOf(places.sort().join("")) ?? -1;
      if (side >= 0) return [solids.indexOf(cell) + 1, side + 1];
    }
    throw new Error(`A face of ${group} lies on no body.`);
  });
}
