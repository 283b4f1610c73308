import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromTriplets, multiply } from "@fe/linalg";
import { afterAll, describe, expect, test } from "vitest";
import { MpiError, mumpsSolver } from "../src/index.ts";

const root = join(import.meta.dirname, "../../..");
const folder = mkdtempSync(join(tmpdir(), "fe-mumps-test-"));
afterAll(() => rmSync(folder, { recursive: true }));
// Containers run their tests as root, which Open MPI wants to be told.
Object.assign(process.env, {
  XDG_CACHE_HOME: folder,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
});

const fe = (study, flags, env = process.env) =>
  spawnSync(
    process.execPath,
    [join(root, "packages/cli/bin/fe.js"), "solve", study, "--json", "--no-fields", ...flags],
    { encoding: "utf8", env },
  );
const hertz = join(root, "examples/hertz.yaml");

/** A chain of unit springs, with `ground` on the diagonal and `skew` on the couplings. */
function chain(size, { ground = 0, skew = 0 }) {
  const entries = Array.from({ length: size }, (_, i) => [
    [i, i, ground + (i % (size - 1) ? 2 : 1)],
    ...(i + 1 < size ? [[i, i + 1, skew - 1]] : []),
    ...(skew && i > 0 ? [[i, i - 1, -1 - skew]] : []),
  ]).flat();
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return fromTriplets({ rows: size, columns: size, rowIndices, columnIndices, values, symmetric: !skew });
}

test("without MPI, the command says what to install", () => {
  const { status, stderr } = fe(hertz, ["--mpi", "2"], { PATH: folder });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/mpirun was not found.*openmpi-bin/)]);
});

test("a missing host file and a wrong count are refused", () => {
  expect(() => mumpsSolver({ hostFile: join(folder, "none") })).toThrow(/does not exist/);
  expect(() => mumpsSolver({ ranks: 0 })).toThrow(RangeError);
});

const installed = spawnSync("mpicc", ["-E", "-include", "dmumps_c.h", "-x", "c", "-"]).status === 0;

describe.runIf(installed || process.env.FE_NEEDS_ALL)("on two ranks", () => {
  test("regular, indefinite, unsymmetric and singular matrices are solved, one after another", () => {
    const solver = mumpsSolver({ ranks: 2 });
    const size = 200;
    let factors = null;
    for (const shape of [{ ground: 1 }, { ground: -1.01 }, { ground: 1, skew: 0.3 }, {}]) {
      const matrix = chain(size, shape);
      factors = solver.analyse(matrix, factors);
      const { inertia, nullPivots } = factors.factor(matrix.values);
      const eigenvalues = Array.from(
        { length: size },
        (_, k) => (shape.ground ?? 0) + 2 - 2 * Math.cos((k * Math.PI) / size),
      );
      expect(nullPivots).toHaveLength(shape.ground ? 0 : 1);
      expect(inertia?.negative).toBe(shape.skew ? undefined : eigenvalues.filter((value) => value < 0).length);
      const load = multiply(matrix, Float64Array.from(eigenvalues, Math.sin));
      const solution = factors.solve(load);
      expect([...multiply(matrix, solution)]).toEqual(Array.from(load, (force) => expect.closeTo(force, 10)));
      for (const pivot of nullPivots) expect(solution[pivot]).toBeCloseTo(0, 12);
    }
    factors.dispose();
  });

  test.each([
    ["lac", "2"],
    ["discrete", "a host file"],
  ])("%s contact with friction gives the answer of the built-in solver, on %s", (formulation, mpi) => {
    const [study, hosts] = ["punch.json", "hosts"].map((name) => join(folder, name));
    writeFileSync(hosts, "localhost slots=2\n");
    writeFileSync(
      study,
      JSON.stringify({
        mesh: [
          { shape: "box", name: "punch", from: [-1, -1, 0], to: [1, 1, 1], divisions: 3 },
          { shape: "box", name: "base", from: [-2, -2, -1], to: [2, 2, 0], divisions: 4 },
        ],
        materials: { steel: { young: 210e3, poisson: 0.3 } },
        parts: [{ on: ["punch", "base"], element: "solid", material: "steel" }],
        supports: [
          { on: "base.zMin", ux: 0, uy: 0, uz: 0 },
          { on: "punch.zMax", ux: 0.001, uy: 0, uz: -0.002 },
        ],
        contact: [{ formulation, slave: "punch.zMin", master: "base.zMax", friction: 0.3 }],
        probes: { drag: { field: "reaction", component: "x", on: "punch.zMax", reduce: "sum" } },
      }),
    );
    const loopback = { ...process.env, OMPI_MCA_btl: "self,vader", OMPI_MCA_oob_tcp_if_include: "lo" };
    const [own, spread] = [[], ["--mpi", mpi === "2" ? mpi : hosts]].map((flags) => fe(study, flags, loopback));
    expect(spread.status, spread.stderr).toBe(0);
    expect(JSON.parse(spread.stdout).probes.drag / JSON.parse(own.stdout).probes.drag).toBeCloseTo(1, 6);
  });

  test("a rank that dies is an error, and no hang", () => {
    const matrix = chain(50, { ground: 1 });
    const factors = mumpsSolver({ ranks: 2 }).analyse(matrix);
    factors.factor(matrix.values);
    const childrenOf = (pid) =>
      execFileSync("pgrep", ["-n", "-P", `${pid}`, "mpirun|mumps-"], { encoding: "utf8" }).trim();
    process.kill(Number(childrenOf(childrenOf(process.pid))), "SIGKILL");
    expect(() => factors.factor(matrix.values)).toThrow(MpiError);
    factors.dispose();
  });
});
