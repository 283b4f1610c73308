import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  addCellGroup,
  addNodeGroup,
  box,
  type CellType,
  cellCount,
  cellLabel,
  createMesh,
  join,
  type Mesh,
  MeshError,
  mapNodes,
  mirror,
  nodeCount,
  nodeLabel,
  rectangle,
  referenceCell,
  ring,
  rotate,
  scale,
  selectCells,
  selectNodes,
  skin,
  toLinear,
  toQuadratic,
  translate,
} from "../src/index.ts";
import {
  body,
  enclosed,
  measure,
  midsideError,
  positionOf,
  rows,
  sidesOf,
  singleCell,
  typesIn,
  typesOfDimension,
  valuesAlong,
} from "./support.ts";

describe("transforms", () => {
  const point = createMesh({ nodes: [[1, 2, 3]], cells: [] });
  const close = (position: number[]) => position.map((x) => expect.closeTo(x, 13));

  test("move a point where it belongs", () => {
    expect(positionOf(translate(point, { by: [1, -1] }), 0)).toEqual([2, 1, 3]);
    expect(positionOf(rotate(point, { angle: 90, through: [1, 0] }), 0)).toEqual([-1, 0, 3]);
    expect(positionOf(rotate(point, { angle: 120, axis: [2, 2, 2] }), 0)).toEqual(close([3, 1, 2]));
    expect(positionOf(scale(point, { by: [2, 3], centre: [0, 1] }), 0)).toEqual([2, 4, 3]);
    expect(positionOf(mirror(point, { normal: [1, -1] }), 0)).toEqual(close([2, 1, 3]));
    expect(positionOf(point, 0)).toEqual([1, 2, 3]);
  });

  test.each(typesOfDimension(2, 3))("a mirrored body of %s keeps positive cells and outward sides", (cell) => {
    const { dimension } = referenceCell(cell);
    const mesh = mirror(rotate(body(cell, 1), { angle: 33 }), { normal: [1, 2], through: [3, 0] });
    const volume = dimension === 2 ? 6 : 24;
    expect(measure(mesh, "body", dimension)).toBeCloseTo(volume, 11);
    expect(enclosed(mesh, sidesOf(mesh, "body"), dimension)).toBeCloseTo(volume, 11);
  });
});

describe("join", () => {
  const cube = (name: string, x: number) => box({ name, from: [x, 0, 0], to: [x + 1, 1, 1], divisions: 2 });

  test("keeps touching bodies apart, and unites groups of one name", () => {
    const mesh = join([cube("a", 0), cube("a", 1)]);
    expect(nodeCount(mesh)).toBe(54);
    expect(measure(mesh, "a", 3)).toBeCloseTo(2, 12);
  });

  test("welds in any position and unit, and the seam's faces count once", () => {
    const property = fc.property(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 0, max: 359 }), (power, angle) => {
      const place = (mesh: Mesh) => scale(rotate(mesh, { angle, axis: [1, 2, 3] }), { by: 10 ** power });
      const mesh = join([place(cube("a", 0)), place(cube("b", 1 + 4e-10))], { weld: true });
      expect(nodeCount(mesh)).toBe(45);
      expect(selectCells(mesh, "a.xMax")).toEqual(selectCells(mesh, "b.xMin"));
      expect(selectCells(skin(mesh, { name: "skin" }), "skin")).toHaveLength(40);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test("welds across a gap only if it is within the distance", () => {
    const count = (weld: number | true) => nodeCount(join([cube("a", 0), cube("b", 1.01)], { weld }));
    expect([count(true), count(0.009), count(0.011)]).toEqual([54, 54, 45]);
  });
});

describe("skin", () => {
  test.each(typesOfDimension(2, 3))("points out of a %s, in either order", (type) => {
    const { dimension } = referenceCell(type);
    for (const mirrored of [false, true]) {
      const mesh = skin(singleCell(type, mirrored), { name: "skin" });
      expect(enclosed(mesh, "skin", dimension)).toBeCloseTo(measure(singleCell(type), "cell", dimension), 12);
    }
  });

  test("of a part includes the cut, and leaves faces that point inwards alone", () => {
    const reflected = mapNodes(body("HEXA8"), ([x, y, z]) => [-x, y, z]);
    const half = addCellGroup(reflected, { name: "half", of: "body", where: ([x]) => x >= -1 });
    const mesh = skin({ ...half, cellLabels: Array.from(half.cellTypes, (_, c) => 10 * c) }, { of: "half", name: "s" });
    expect(enclosed(mesh, "s", 3)).toBeCloseTo(12, 12);
    expect(mesh.cellNodes.slice(0, half.cellNodes.length)).toEqual(half.cellNodes);
    expect(cellLabel(mesh, cellCount(half))).toBe("s#1");
  });

  test("drops the side that a collapsed cell has lost", () => {
    const cells = [{ type: "HEXA8" as const, nodes: [0, 1, 2, 2, 3, 4, 5, 5] }];
    const mesh = skin(createMesh({ nodes: rows(referenceCell("PENTA6").nodes, 3), cells }), { name: "skin" });
    expect(selectCells(mesh, "skin")).toHaveLength(5);
    expect(enclosed(mesh, "skin", 3)).toBeCloseTo(1, 12);
    expect(nodeCount(toQuadratic(mesh))).toBe(15);
  });

  test("of a surface in space follows its cells, and a closed one has none", () => {
    const turn = (mesh: Mesh, angle: number) => rotate(mesh, { angle, axis: [1, 0, 0] });
    const sheet = skin(turn(singleCell("QUAD4"), 150), { name: "rim" });
    expect(enclosed(turn(sheet, -150), "rim", 2)).toBeCloseTo(4, 12);
    const hull = skin(singleCell("TETRA4"), { name: "hull" });
    expect(selectCells(skin(hull, { of: "hull", name: "rim" }), "rim")).toHaveLength(0);
  });
});

describe("order", () => {
  test.each<[CellType, CellType, boolean]>([
    ["TRIA3", "TRIA6", true],
    ["QUAD4", "QUAD8", false],
    ["QUAD4", "QUAD9", true],
    ["TETRA4", "TETRA10", false],
    ["PENTA6", "PENTA15", false],
    ["PENTA6", "PENTA18", true],
    ["PYRAM5", "PYRAM13", false],
    ["HEXA8", "HEXA20", false],
    ["HEXA8", "HEXA27", true],
  ])("%s becomes %s, and back", (linear, quadratic, complete) => {
    const start = addNodeGroup(body(linear), { name: "left", where: ([x]) => x === 0 });
    const mesh = toQuadratic(start, { complete });
    expect(typesIn(mesh)).toEqual(typesIn(body(quadratic)));
    expect(nodeCount(mesh)).toBe(nodeCount(body(quadratic)));
    expect(midsideError(mesh)).toBeLessThan(1e-14);
    expect(mesh.coordinates.slice(0, start.coordinates.length)).toEqual(start.coordinates);
    expect(selectNodes(mesh, "left")).toEqual(selectNodes(mesh, "body.xMin"));
    expect(toLinear(mesh)).toEqual(start);
  });

  test("centre nodes follow a curved cell", () => {
    const curved = ring({ name: "r", radii: [1, 2], angles: [0, 90], divisions: 1, cell: "QUAD8" });
    const mesh = toQuadratic(curved, { complete: true });
    const [x, y] = positionOf(mesh, 8);
    expect(x).toBeCloseTo(y, 14);
    expect(x).toBeCloseTo(1.5 * Math.SQRT1_2, 14);
  });

  test("a raised cell shares the midside node of a quadratic neighbour", () => {
    const left = rectangle({ name: "a", to: [1, 1], divisions: 1 });
    const right = rectangle({ name: "b", from: [1, 0], to: [2, 1], divisions: 1, cell: "QUAD8" });
    expect(nodeCount(toQuadratic(join([left, right], { weld: true })))).toBe(13);
  });

  test("labels follow the nodes", () => {
    const mesh = toQuadratic({ ...singleCell("SEG2"), nodeLabels: [3, "N7"] });
    expect(nodeLabel(mesh, 2)).toBe("3-N7");
    expect(toLinear(mesh).nodeLabels).toEqual([3, "N7"]);
  });
});

test("a cell joins a group only if all its nodes pass", () => {
  const mesh = addCellGroup(body("QUAD4", 4), { name: "part", of: "body.yMax", where: ([x]) => x < 1.2 });
  expect(valuesAlong(mesh, "part", 0)).toEqual([0, 0.5, 1]);
  expect(typesIn(mesh, "part")).toEqual(["SEG2"]);
});

const square = body("QUAD4");
test.each<[string, () => unknown]>([
  ["node 1 at [0, 0, 0] is sent to [NaN,0]", () => mapNodes(square, ([x, y]) => [x / y, y])],
  ['rotate: "angle"', () => rotate(square, { angle: Number.NaN })],
  ['"axis" must be a vector with a length', () => rotate(square, { angle: 1, axis: [0, 0, 0] })],
  ['scale: "by" must be a positive number', () => scale(square, { by: -1 })],
  ['"weld"', () => join([square], { weld: -1 })],
  ["a name that no group has yet", () => skin(square, { name: "body" })],
  ['skin: "of"', () => skin(singleCell("POI1"), { name: "skin" })],
  ['no cell for "far"', () => addCellGroup(square, { name: "far", where: ([x]) => x > 9 })],
  ['no node for "far"', () => addNodeGroup(square, { name: "far", where: ([x]) => x > 9 })],
  ["no pyramid", () => toQuadratic(singleCell("PYRAM5"), { complete: true })],
])("refused: %s", (message, call) => {
  expect(call).toThrow(MeshError);
  expect(call).toThrow(message);
});
