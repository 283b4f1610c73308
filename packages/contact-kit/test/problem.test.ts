import { cellOrientation, selectCells } from "@fe/mesh";
import { expect, test } from "vitest";
import { randomProblem } from "../src/index.ts";

const problems = Array.from({ length: 150 }, (_, seed) => randomProblem(seed));

test("a seed always gives the same problem", () => {
  expect(randomProblem(7).mesh).toEqual(problems[7].mesh);
  expect(randomProblem(7).traits).toEqual(problems[7].traits);
});

test("the seeds cover every kind of problem", () => {
  const kinds = (read) => new Set(problems.map(({ traits }) => read(traits))).size;
  expect(kinds(({ space, shape, control }) => `${space} ${shape} ${control}`)).toBe(18);
  expect(kinds(({ space, friction }) => `${space} ${friction > 0}`)).toBe(6);
  expect([kinds(({ slaveCell }) => slaveCell), kinds(({ masterCell }) => masterCell)]).toEqual([13, 13]);
});

test("no cell is turned inside out", () => {
  for (const { mesh } of problems)
    expect(selectCells(mesh, ["slave", "master"]).filter((cell) => cellOrientation(mesh, cell) <= 0)).toHaveLength(0);
});

test("other units only scale a problem", () => {
  const [one, other] = [1, 8].map((width) => randomProblem(3, { width }));
  expect(other.traits).toEqual({ ...one.traits, width: 8 });
  expect(other.mesh.coordinates).toEqual(one.mesh.coordinates.map((x) => 8 * x));
});

test("a problem that cannot be posed is refused", () => {
  expect(() => randomProblem(0.5)).toThrow("whole number");
  expect(() => randomProblem(1, { control: "free", friction: 0 })).toThrow("needs a friction");
  expect(() => randomProblem(1, { space: "2d" })).toThrow("space");
  expect(() => randomProblem(1, { fricton: 0 })).toThrow("fricton");
});
