import { describe, expect, test } from "vitest";
import {
  addNodeGroup,
  cellCount,
  cellOf,
  centreFaces,
  join,
  mapNodes,
  nodeCount,
  nodesOf,
  orient,
  rectangle,
  rotate,
  selectNodes,
  translate,
} from "../src/index.ts";

const cellsOf = (mesh) =>
  Array.from({ length: cellCount(mesh) }, (_, cell) => cell).filter((cell) => cellOf(mesh, cell).dimension === 2);
const placeOf = (mesh, node) => [...mesh.coordinates.subarray(3 * node, 3 * node + 3)];

describe("centreFaces", () => {
  test.each([
    ["QUAD8", "QUAD9"],
    ["TRIA6", "TRIA7"],
  ])("%s gains a centre on its parabola, and becomes %s", (cell, complete) => {
    const flat = rectangle({ name: "a", to: [2, 1], divisions: 2, cell });
    const given = addNodeGroup(
      mapNodes(flat, ([x, y]) => [x, y, x * y]),
      { name: "every", of: "a" },
    );
    const mesh = centreFaces(given);
    for (const face of cellsOf(mesh)) {
      const [x, y, z] = placeOf(mesh, nodesOf(mesh, face).at(-1));
      expect([cellOf(mesh, face).type, z]).toEqual([complete, expect.closeTo(x * y, 12)]);
    }
    expect(mesh.coordinates.subarray(0, given.coordinates.length)).toEqual(given.coordinates);
    expect(selectNodes(mesh, "every")).toHaveLength(nodeCount(mesh));
    expect(nodeCount(centreFaces(mesh))).toBe(nodeCount(mesh));
  });
});

describe("orient", () => {
  const square = (cell) => rectangle({ name: "a", to: [1, 1], divisions: 2, cell });
  const twiceTheArea = (mesh, face) => {
    const [a, b, c] = Array.from(nodesOf(mesh, face), (node) => placeOf(mesh, node));
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  };

  test.each(["QUAD4", "QUAD9", "TRIA6"])("%s faces of both senses are turned one way", (cell) => {
    const mixed = join([square(cell), rotate(square(cell), { angle: 180, axis: [0, 1, 0] })], { weld: true });
    for (const z of [1, -1]) {
      const mesh = orient(mixed, { on: "a", towards: [0, 0, z], near: [1, 1, 0] });
      for (const face of cellsOf(mesh)) {
        expect(twiceTheArea(mesh, face) * z).toBeGreaterThan(0);
        const [places, { parents, cornerCount }] = [
          Array.from(nodesOf(mesh, face), (node) => placeOf(mesh, node)[0]),
          cellOf(mesh, face),
        ];
        for (let a = cornerCount; a < places.length; a++)
          expect(places[a]).toBeCloseTo(
            parents[a].reduce((sum, corner) => sum + places[corner], 0) / parents[a].length,
            12,
          );
      }
    }
  });

  test("a branch, loose pieces and a direction in the plane are refused", () => {
    const turned = (angle) => rotate(square(), { angle, axis: [0, 1, 0] });
    const options = { on: "a", towards: [0, 0, 1], near: [1, 1, 0] };
    expect(() => orient(join([square(), turned(90), turned(180)], { weld: true }), options)).toThrow(/element \d+/);
    expect(() => orient(join([square(), translate(square(), { by: [3, 0, 0] })]), options)).toThrow(/element \d+/);
    expect(() => orient(square(), { ...options, towards: [1, 0, 0] })).toThrow(/lies in the plane/);
  });
});
