import { box, CELL_TYPES, cellOf, mapNodes, rectangle, referenceCell, selectCells } from "@fe/mesh";
import { Triangle, Vector3 } from "three";
import { expect, test } from "vitest";
import { Outline } from "../src/geometry/outline.ts";
import { positionsOf } from "../src/geometry/positions.ts";
import { surfaceOf } from "../src/geometry/surface.ts";

function areaOf(mesh, { cut, ...shape } = {}) {
  const outline = new Outline(mesh);
  const surface = surfaceOf(mesh, outline.neighbours, outline.visible([], cut), shape.thickness);
  const positions = positionsOf(mesh, surface, outline.centre, { scale: 1, ...shape });
  const corner = (k) => new Vector3().fromArray(positions, 3 * surface.triangles[k]);
  return surface.triangles.reduce(
    (sum, _, k) => sum + (k % 3 ? 0 : new Triangle(corner(k), corner(k + 1), corner(k + 2)).getArea()),
    0,
  );
}

const typesOf = (dimension) => CELL_TYPES.filter((type) => referenceCell(type).dimension === dimension);

test.each(typesOf(3))("a box of %s shows its skin once, and its cut is closed", (cell) => {
  const mesh = box({ name: "b", to: [2, 3, 4], divisions: 2, cell });
  expect(areaOf(mesh)).toBeCloseTo(52, 4);
  expect(areaOf(mesh, { cut: { axis: 2, share: 0.5, flipped: true } })).toBeCloseTo(32, 4);
  expect(areaOf(mesh, { displacement: mesh.coordinates, scale: 2 })).toBeCloseTo(9 * 52, 3);
});

test.each(typesOf(2))("a sheet of %s is one face, or with a thickness a slab", (cell) => {
  const mesh = mapNodes(rectangle({ name: "r", to: [2, 3], divisions: 2, cell }), ([x, y]) => [0.6 * x, y, 0.8 * x]);
  expect(areaOf(mesh)).toBeCloseTo(6, 4);
  expect(areaOf(mesh, { thickness: new Float64Array(mesh.coordinates.length / 3).fill(0.1) })).toBeCloseTo(13, 4);
});

test("faces on a solid lend it their values, and are no parts", () => {
  const mesh = box({ name: "b", to: [1, 1, 1], divisions: 2 });
  const outline = new Outline(mesh);
  const { covers, cells } = surfaceOf(mesh, outline.neighbours, outline.visible([]));
  expect(new Set(covers)).toEqual(new Set(selectCells(mesh, { all: true }, 2)));
  expect(cells.every((cell) => cellOf(mesh, cell).dimension === 3)).toBe(true);
  expect(outline.parts).toEqual(["b"]);
});
