import { expect, test } from "vitest";
import { workplace } from "./support.ts";

const MESH = `COOR_2D\nN1 0 0\nN2 2 0\nN3 2 1\nN4 0 1\nFINSF\nQUAD4\nM1 N1 N2 N3 N4\nFINSF
GROUP_MA\nbar M1\nFINSF\nGROUP_NO\nleft N1 N4\nFINSF\nGROUP_NO\nright N2 N3\nFINSF\nFIN\n`;

const STUDY = {
  mesh: "bar.mail",
  materials: { m: { young: 10, poisson: 0 } },
  parts: [{ on: "bar", element: "plane-strain", material: "m" }],
  supports: [{ on: "left", ux: 0, uy: 0 }],
  loads: [{ on: "right", force: ["t", 0] }],
  analysis: { type: "static", times: [0, 1, 2] },
  probes: { stretch: { field: "displacement", component: "x", reduce: "max" } },
};

const { fe, read, list, write } = workplace();

const solve = (change, ...flags) => {
  write("my work/bar.mail", MESH);
  write("my work/bar.json", { ...STUDY, ...change });
  return fe("solve", "my work/bar.json", ...flags);
};
const contents = (folder = "my work/bar.results") =>
  Object.fromEntries(list(folder).map((file) => [file, `${read(`${folder}/${file}`)}`]));

test("--json prints one object, and --no-fields writes nothing", () => {
  const { status, stdout, stderr } = solve({}, "--json", "--no-fields", "--threads", "1");
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    probes: { stretch: expect.closeTo(0.8, 12) },
    stats: { unknowns: 4, steps: 2, iterations: 2, factorizations: 1, seconds: expect.any(Number) },
  });
  expect(stderr).toContain("time 2");
  expect(list("my work")).toEqual(["bar.json", "bar.mail"]);
});

test("a run writes its steps, and replaces those of a longer run", () => {
  expect(solve({}).stdout).toMatch(/stretch +0\.8\n/);
  expect(Object.keys(contents())).toEqual([
    "bar-0000.vtu",
    "bar-0001.vtu",
    "bar-0002.vtu",
    "bar.checkpoint",
    "bar.csv",
    "bar.pvd",
    "bar.run.json",
  ]);
  solve({ analysis: { type: "static" } });
  expect(Object.keys(contents())).toEqual([
    "bar-0000.vtu",
    "bar-0001.vtu",
    "bar.checkpoint",
    "bar.csv",
    "bar.pvd",
    "bar.run.json",
  ]);
});

test("a run that is refused halfway, or is singular, leaves earlier results whole", () => {
  solve({});
  const before = contents();
  const late = solve({ loads: [{ on: "right", force: ["1 / (2 - t)", 0] }] });
  expect([late.status, late.stderr]).toEqual([2, expect.stringContaining('loads[0]: "1 / (2 - t)" is Infinity')]);
  const loose = solve({ supports: [{ on: "left", ux: 0 }] });
  expect([loose.status, loose.stderr]).toEqual([
    3,
    expect.stringContaining('the body in "bar" is free to move along y'),
  ]);
  expect(contents()).toEqual(before);
});

test("a file of the user's is never overwritten", () => {
  write("out/bar.pvd", "mine");
  const { status, stderr } = solve({}, "--out", "out");
  expect([status, stderr]).toEqual([2, expect.stringContaining("bar.pvd was not written by fe")]);
  expect(contents("out")).toEqual({ "bar.pvd": "mine" });
});

test("wrong input exits with 2 and no stack trace", () => {
  const runs = [
    fe("solve", "none.json"),
    solve({ mesh: "none.msh" }),
    solve({}, "--threads", "0"),
    solve({}, "--jsno"),
    fe("slove"),
  ];
  const causes = [
    "none.json: no such file",
    "none.msh",
    "positive integer",
    "Did you mean --json",
    "Did you mean solve",
  ];
  runs.forEach(({ status, stdout, stderr }, i) => {
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(causes[i])]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test("it describes itself", () => {
  expect(fe("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(fe("solve", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--no-fields") });
  expect(JSON.parse(fe("schema").stdout).properties).toHaveProperty("contact");
});

test("a run that meets a limit load writes the steps before it, and says why it ends", () => {
  const materials = { m: { young: 10, poisson: 0, plasticity: { hardening: "isotropic", yield: 3 } } };
  const { status, stderr } = solve({
    materials,
    parts: [{ on: "bar", element: "plane-stress", material: "m" }],
    analysis: { type: "static", times: [0, 1, 3] },
  });
  expect([status, stderr]).toEqual([3, expect.stringMatching(/after time 1\.[5-8].*most that the model can bear/)]);
  expect(contents()["bar.pvd"]).toContain('timestep="1"');
});
