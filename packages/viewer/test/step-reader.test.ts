import { box, cellCount } from "@fe/mesh";
import { readVtu, writeVtu } from "@fe/mesh/io";
import { expect, test } from "vitest";
import { stepReader } from "../src/step-reader.ts";

const mesh = box({ name: "b", to: [1, 2, 3], divisions: 2 });

const stepOf = (time, on = mesh, name = "é") =>
  writeVtu(on, {
    nodeFields: [{ name, components: ["x", "y", "z"], values: mesh.coordinates.map((x) => time * x) }],
    cellFields: [{ name, components: [], values: new Float64Array(cellCount(mesh)).fill(-time) }],
    scalars: new Map([["loadFactor", time]]),
  });

test("a later step shares the mesh, and has its own values", () => {
  const read = stepReader();
  const [first, second] = [1, 2].map((time) => read(stepOf(time), "a"));
  expect(second.mesh).toBe(first.mesh);
  expect(second).toEqual(readVtu(stepOf(2), "a"));
});

test.each([
  ["nodes", stepOf(2, box({ name: "b", to: [3, 2, 1], divisions: 2 }))],
  ["groups", stepOf(2, { ...mesh, cellGroups: new Map([...mesh.cellGroups, ["b", Int32Array.of(0)]]) })],
  ["fields", stepOf(2, mesh, "other")],
])("a step with other %s is read anew", (_, bytes) => {
  const read = stepReader();
  read(stepOf(1), "a");
  expect(read(bytes, "a")).toEqual(readVtu(bytes, "a"));
});
