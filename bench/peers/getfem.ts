import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { boundariesOf, type Problem } from "../problems/problem.ts";
import { gmshFile } from "./gmsh-file.ts";
import { type Run, runProcess, succeeds, THREADS } from "./process.ts";

const SCRIPT = fileURLToPath(new URL("getfem_contact.py", import.meta.url));

/** Solves `hertz`, with MUMPS. Nothing if no Python has GetFEM: Debian's own may not be the first on the path. */
export function runGetfem(problem: Problem, folder: string): Run | undefined {
  const python = ["python3", "/usr/bin/python3"].find((command) => succeeds(command, "-c", "import getfem"));
  if (!python) return undefined;
  const { mesh, young, poisson, fixed, moves = [], contact } = problem;
  const supports = [
    ...fixed.flatMap(({ on, axes }) => axes.map((axis) => ({ on, axis, value: 0 }))),
    ...moves.map(({ on, axis, values }) => ({ on, axis, value: values[0] })),
  ];
  const bodyAt = (face = "") => {
    const [name] = face.split(".");
    const groups = [name, ...boundariesOf(problem).filter((group) => group.startsWith(`${name}.`))];
    const regionOf = (group: string) => groups.indexOf(group) + 1;
    writeFileSync(join(folder, `${name}.msh`), gmshFile(mesh, groups));
    const own = supports.filter(({ on }) => groups.includes(on));
    return {
      file: `${name}.msh`,
      contact: regionOf(face),
      supports: own.map(({ on, axis, value }) => [regionOf(on), "xyz".indexOf(axis), value]),
    };
  };
  const given = { young, poisson, bodies: { slave: bodyAt(contact?.slave), master: bodyAt(contact?.master) } };
  const { stdout, ...cost } = runProcess(folder, [python, SCRIPT, JSON.stringify(given)], {
    OPENBLAS_NUM_THREADS: THREADS,
  });
  return { ...cost, answers: [Number(stdout.trim().split("\n").at(-1))] };
}
