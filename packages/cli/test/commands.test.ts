import { rectangle } from "@fe/mesh";
import { readMesh, readVtu, writePvd, writeVtu } from "@fe/mesh/io";
import { expect, test } from "vitest";
import { sliding } from "../../study/test/studies.ts";
import { onCommonMesh } from "../src/results/common-mesh.ts";
import { workplace } from "./support.ts";

const { fe, read, list, write } = workplace();

const NODES = "1,0,0,0\n2,4,0,0\n3,4,1,0\n4,0,1,0\n5,0,0,1\n6,4,0,1\n7,4,1,1\n8,0,1,1\n9,7,7,7";

function writeDeck() {
  write("Géométrie 1/nodes.inp", NODES);
  write(
    "bar.INP",
    `*NODE\r\n*INCLUDE, INPUT=géométrie 1\\Nodes.inp\r\n*ELEMENT, TYPE=C3D8, ELSET=bar\r\n5,1,2,3,4,5,6,7,8
*SURFACE, NAME=root\r\nbar, S6\r\n`,
  );
}

test("info describes a deck that Windows has saved", () => {
  writeDeck();
  expect(JSON.parse(fe("info", "bar.INP", "--json").stdout)).toMatchObject({
    nodes: 9,
    unusedNodes: 1,
    to: [4, 1, 1],
    cellGroups: { bar: { HEXA8: 1 }, root: { QUAD4: 1 } },
    quality: { leastJacobian: 1, largestAspect: 4, largestAspectAt: "5", folded: 0 },
  });
  expect(fe("info", "bar.INP").stdout).toContain("x from 0 to 4");
});

test("convert keeps the groups, and overwrites only when told to", async () => {
  writeDeck();
  for (const [from, to] of [
    ["bar.INP", "a.med"],
    ["a.med", "a.msh"],
    ["a.msh", "a.vtu"],
  ])
    expect(fe("convert", from, to).status).toBe(0);
  expect([...(await readMesh(read("a.vtu"), "a.vtu")).cellGroups.keys()].sort()).toEqual(["bar", "root"]);
  write("mine.msh", "mine");
  expect([fe("convert", "a.vtu", "mine.msh").status, `${read("mine.msh")}`]).toEqual([2, "mine"]);
  expect(fe("convert", "a.vtu", "mine.msh", "--force").status).toBe(0);
});

test("init writes a study that solves, and never overwrites one", () => {
  writeDeck();
  for (const args of [["study.yaml"], ["own.json", "--mesh", "bar.INP"]]) {
    expect(fe("init", ...args).status).toBe(0);
    expect(`${read(args[0])}`).toContain("fe.schema.json");
    expect(fe("solve", args[0], "--no-fields").status).toBe(0);
  }
  expect(fe("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("study.yaml exists") });
});

test("each value of a sweep has its own results, in each format", () => {
  fe("init");
  const force = (...flags) =>
    JSON.parse(fe("solve", "study.yaml", "--json", "--set", "friction=0", ...flags).stdout).probes.force;
  expect(force("--set", "depth=0.002", "--format", "med") / force("--set", "depth=0.001")).toBeCloseTo(2, 2);
  expect(list("study-friction=0-depth=0.002.results")).toContain("study-0004.med");
  expect(fe("convert", "study-friction=0-depth=0.001.results/study.pvd", "all.msh").stdout).toContain("in 5 steps");
});

test("check tells of gaps, overlaps, loose bodies and memory, and writes nothing", () => {
  const study = sliding();
  const tilted = [{ ...study.mesh[0], map: ["x", "y + 0.1 * (x - 0.75)"] }, study.mesh[1]];
  write("a.json", { ...study, mesh: tilted });
  expect(fe("check", "a.json").stdout).toMatch(
    /gaps from -0.07\d* to 0.12\d* at 5 nodes, of which 2 overlap\n.* MiB\n/,
  );
  write("a.json", { ...sliding({ friction: 0 }), supports: [study.supports[0]] });
  expect(fe("check", "a.json").stdout).toContain('unless contact holds it, the body in "pad"');
  write("a.json", { ...study, supports: [study.supports[0]], contact: [] });
  expect(fe("check", "a.json")).toMatchObject({ status: 3, stderr: expect.stringContaining('"pad" is free') });
  write("a.json", { ...study, loads: [{ on: "pad.xMax", pressure: "1 / (t - 2)" }] });
  expect(fe("check", "a.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("loads[0]") });
  expect(list(".")).toEqual(["a.json"]);
});

test("the history has every probe at every step, and names stay text in it", () => {
  const factor = { field: "loadFactor" };
  write("a.json", { ...sliding(), probes: { "=1+1": factor, 'a,"b";@c': factor, é: factor } });
  fe("solve", "a.json");
  const lines = `${read("a.results/a.csv")}`.split("\r\n");
  expect(lines[0]).toBe(`\ufeffstep,time,iterations,"'=1+1","a,""b"";'@c",é`);
  expect(lines.at(-2)).toMatch(/^6,3,\d+,1,1,1$/);
});

test("convert refuses steps whose nodes have moved, since it writes one mesh", () => {
  const steps = [1, 2].map((time) => ({ time, file: `${time}.vtu` }));
  for (const { time, file } of steps) write(file, writeVtu(rectangle({ name: "r", to: [time, 1], divisions: 1 })));
  write("a.pvd", writePvd(steps));
  expect(fe("convert", "a.pvd", "a.msh")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("1.vtu has other nodes"),
  });
});

test("convert takes a run whose contact faces come with a later stage", () => {
  const { contact, ...study } = sliding();
  const stages = [{ contact, analysis: { type: "static", times: [1, 2] } }];
  write("a.json", { ...study, analysis: { type: "static" }, stages });
  fe("solve", "a.json");
  for (const file of ["a.med", "a.msh"]) expect(fe("convert", "a.results/a.pvd", file).stdout).toContain("22 cells");
});

test("values stay with their cells where steps have different ones", () => {
  const whole = rectangle({ name: "r", to: [3, 1], divisions: [3, 1] });
  const cellFields = [{ name: "index", components: [], values: Float64Array.from(whole.cellTypes, (_, cell) => cell) }];
  const stepOf = (...cells) => ({ time: 0, ...readVtu(writeVtu(whole, { cells, cellFields }), "a") });
  const { mesh, frames } = onCommonMesh([stepOf(0, 1), stepOf(1, 2)]);
  expect([...mesh.cellNodes]).toEqual([...stepOf(1, 2, 0).mesh.cellNodes]);
  expect(frames.map((frame) => `${frame.cellFields[0].values}`)).toEqual(["1,NaN,0", "1,2,NaN"]);
});
