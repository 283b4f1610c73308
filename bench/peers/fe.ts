import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { boundariesOf, type History, type Problem } from "../problems/problem.ts";
import { gmshFile } from "./gmsh-file.ts";
import { type Run, runProcess, THREADS } from "./process.ts";

const FE = fileURLToPath(new URL("../../packages/cli/bin/fe.js", import.meta.url));

/** Writes a study with default options, and its mesh. Returns what solves it with the built `fe`. */
export function prepareFe(problem: Problem, folder: string): () => Run & { readonly unknowns: number } {
  writeFileSync(join(folder, "mesh.msh"), gmshFile(problem.mesh, [...problem.bodies, ...boundariesOf(problem)]));
  writeFileSync(join(folder, "study.json"), JSON.stringify(studyOf(problem)));
  return () => {
    const command = [process.execPath, FE, "solve", "study.json", "--json", "--no-fields", "--threads", `${THREADS}`];
    const { stdout, ...cost } = runProcess(folder, command);
    const { probes, stats } = JSON.parse(stdout);
    return { ...cost, unknowns: stats.unknowns, answers: Object.values<number>(probes) };
  };
}

function studyOf(problem: Problem) {
  const {
    bodies,
    young,
    poisson,
    thickness,
    large,
    stages,
    fixed,
    moves = [],
    forces = [],
    pressure,
    contact,
    modes,
  } = problem;
  const histories = [...moves, ...forces];
  const formulaOf = (history: History) => `history${histories.indexOf(history)}(t)`;
  const kinematics = large ? "large-rotation" : undefined;
  return {
    mesh: "mesh.msh",
    materials: { elastic: { young, poisson, density: modes?.density } },
    parts: bodies.map((on) => ({
      on,
      material: "elastic",
      element: thickness ? "shell" : "solid",
      thickness,
      kinematics,
    })),
    tables: Object.fromEntries(
      histories.map(({ values }, h) => [`history${h}`, { points: [0, ...values].map((value, time) => [time, value]) }]),
    ),
    supports: [
      ...fixed.map(({ on, axes }) => ({ on, ...Object.fromEntries(axes.map((axis) => [`u${axis}`, 0])) })),
      ...moves.map((move) => ({ on: move.on, [`u${move.axis}`]: formulaOf(move) })),
    ],
    loads: [
      ...forces.map((force) => ({
        on: force.on,
        force: [..."xyz"].map((axis) => (axis === force.axis ? formulaOf(force) : 0)),
      })),
      ...(pressure ? [{ on: pressure.on, pressure: pressure.value }] : []),
    ],
    contact: contact && [contact],
    analysis: modes
      ? { type: "modal", modes: modes.count }
      : { type: "static", times: [0, ...stages.map((steps, k) => ({ to: k + 1, steps }))] },
    probes: Object.fromEntries([
      ...problem.answers.map(({ field, on, axis }, k) => [`answer${k}`, { field, on, component: axis, reduce: "sum" }]),
      ...Array.from({ length: modes?.count ?? 0 }, (_, k) => [`mode${k + 1}`, { field: "frequency", mode: k + 1 }]),
    ]),
  };
}
