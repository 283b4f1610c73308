import { elastic } from "@fe/materials";
import { join, mapNodes, selectNodes } from "@fe/mesh";
import { checkTangent, createModel, displacement } from "@fe/model";
import { createSystem } from "@fe/model/internal";
import { describe, expect, test } from "vitest";
import { lacContact } from "../src/index.ts";
import { elementOn, near, piece, zone } from "./support.ts";

/** A small block that hangs over the border of a roof, and is sunk into it. */
function sunken(cell, options, wobble) {
  const roof = mapNodes(piece("base", cell, [-1, -1, -1], [1, 0, 1], [2, 1, 1]), ([x, y, z]) => [
    x,
    y - 0.1 * Math.abs(x),
    z,
  ]);
  const mesh = join([roof, piece("top", cell, [-0.4, -0.08, -0.3], [1.2, 1, 1.3], [2, 1, 1])]);
  const part = elementOn(cell)({ on: ["base", "top"], material: elastic({ young: 100, poisson: 0.3 }) });
  const model = createModel(mesh, [part, lacContact({ ...zone, ...options })]);
  const { nodeOf, fields, fieldOf } = model.unknowns;
  const values = Float64Array.from(nodeOf, (_, i) =>
    fields[fieldOf[i]].name === "contact multiplier" ? 0.04 + 0.02 * Math.sin(7 * i) : wobble * Math.sin(3 * i),
  );
  for (const node of selectNodes(mesh, "top")) values[model.unknowns.find(node, "ux")] += 0.07;
  return { model, values };
}

// The tangent is that of the exact integrals, which a rule on a warped face misses a little.
describe.each([
  ["QUAD4", 1e-6],
  ["QUAD8", 1e-6],
  ["TETRA4", 1e-6],
  ["HEXA8", 1e-4],
  ["TETRA10", 1e-4],
  ["HEXA27", 1e-4],
])("the tangent on %s matches finite differences", (cell, tolerance) => {
  const ball = { shape: "sphere", centre: [0.3, -3, 0], radius: 3.2 };
  test.each([
    ["in slip", { friction: 0.05 }],
    ["in stick", { friction: 20 }],
    ["with small sliding", { sliding: "small" }],
    ["with smooth normals", { smoothNormals: true }],
    ["with the mean normal", { normal: "mean", friction: 0.05 }],
    ["with a given normal and direction", { normal: [0.1, 1], direction: [0.2, 1] }],
    ["on a rigid ball", { master: ball, friction: 0.05 }],
  ])("%s", (_, options) => {
    const { model, values } = sunken(cell, options, 0.002);
    expect(checkTangent(model, { values }).error).toBeLessThan(tolerance);
  });
});

test.each(["QUAD4", "HEXA8"])("friction on %s sees no slip in a rigid motion of both bodies", (cell) => {
  const { model, values } = sunken(cell, { friction: 20 }, 0);
  const { unknowns, mesh } = model;
  const table = unknowns.table(displacement);
  const [cosine, sine] = [Math.cos(1), Math.sin(1)];
  // About the normal in space, where that can be done, and about z in a plane.
  const [a, b] = cell === "HEXA8" ? [0, 2] : [0, 1];
  const turned = (vector, at) => [
    cosine * vector[at + a] - sine * vector[at + b],
    sine * vector[at + a] + cosine * vector[at + b],
  ];
  const isShear = (i) => unknowns.nodeOf[i] < 0 && i % (model.dimension + 1) > 0;
  const previous = values.map((value, i) => (isShear(i) ? 0 : value));
  const forcesAt = (trial) => {
    const system = createSystem(model);
    const state = { values: trial, previous, time: 1, timeStep: 1, loadFactor: 1 };
    for (let look = 0; look < 3; look++) system.update(state);
    return system
      .residual(state)
      .values.filter((_, i) => unknowns.fields[unknowns.fieldOf[i]].name === "contact multiplier");
  };
  const moved = previous.slice();
  const places = mesh.coordinates.map((x, k) => x + (previous[table[k]] ?? 0));
  for (let at = 0; at < places.length; at += 3)
    for (const [k, x] of turned(places, at).entries())
      moved[table[at + [a, b][k]]] = x + 5 - mesh.coordinates[at + [a, b][k]];
  const still = forcesAt(previous.slice());
  expect(Math.max(...still.map(Math.abs))).toBeGreaterThan(0.1);
  expect([...forcesAt(moved)]).toEqual(near([...still], 9));
});
