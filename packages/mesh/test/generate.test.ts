import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  block,
  box,
  type CellType,
  cellCount,
  cellOrientation,
  createMesh,
  extrude,
  join,
  line,
  MeshError,
  nodeCount,
  rectangle,
  referenceCell,
  ring,
  selectCells,
  selectNodes,
  skin,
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

describe.each(typesOfDimension(2, 3))("a rectangle or box of %s", (cell) => {
  const { dimension } = referenceCell(cell);
  const list = <Value>(entry: fc.Arbitrary<Value>) => fc.array(entry, { minLength: dimension, maxLength: dimension });
  const real = (min: number, max: number) => list(fc.double({ min, max, noNaN: true }));

  test("fills its volume with conforming cells, inside outward sides", () => {
    const counts = list(fc.integer({ min: 1, max: 2 }));
    const property = fc.property(real(-5, 5), real(0.5, 3), counts, real(0.2, 5), (from, sizes, divisions, grading) => {
      const to = from.map((x, k) => x + sizes[k]);
      const mesh = (dimension === 2 ? rectangle : box)({ name: "b", from, to, divisions, grading, cell });
      const volume = sizes.reduce((a, b) => a * b);
      expect(typesIn(mesh, "b")).toEqual([cell]);
      expect(measure(mesh, "b", dimension)).toBeCloseTo(volume, 10);
      expect(enclosed(mesh, sidesOf(mesh, "b"), dimension)).toBeCloseTo(volume, 10);
      expect(midsideError(mesh)).toBeLessThan(1e-13);
      expect(nodeCount(join([mesh], { weld: true }))).toBe(nodeCount(mesh));
      expect(selectCells(skin(mesh, { name: "skin" }), "skin")).toEqual(selectCells(mesh, sidesOf(mesh, "b")));
    });
    fc.assert(property, { seed: 1, numRuns: 4 });
  });

  test("names its sides", () => {
    for (const [k, axis] of ["x", "y", "z"].slice(0, dimension).entries()) {
      expect(valuesAlong(body(cell), `body.${axis}Min`, k)).toEqual([0]);
      expect(valuesAlong(body(cell), `body.${axis}Max`, k)).toEqual([k + 2]);
    }
  });
});

test("grading is the last cell's size over the first's", () => {
  const mesh = rectangle({ name: "r", to: [7, 7], divisions: 3, grading: [4, 1 / 4] });
  expect(valuesAlong(mesh, "r", 0)).toEqual([0, 1, 3, 7]);
  expect(valuesAlong(mesh, "r", 1)).toEqual([0, 4, 6, 7]);
});

test.each(typesOfDimension(1))("a line of %s runs between its ends", (cell) => {
  const mesh = line({ name: "l", from: [1, 2, 3], to: [0, 4, 3], divisions: 4, cell });
  expect(nodeCount(mesh)).toBe(4 * referenceCell(cell).order + 1);
  expect(positionOf(mesh, selectNodes(mesh, "l.start")[0])).toEqual([1, 2, 3]);
  expect(positionOf(mesh, selectNodes(mesh, "l.end")[0])).toEqual([0, 4, 3]);
  expect(midsideError(mesh)).toBeLessThan(1e-14);
});

describe("ring", () => {
  test("a full turn of linear cells lies between two polygons, without a seam", () => {
    const mesh = ring({ name: "r", centre: [5, 1], radii: [1, 2], divisions: [2, 6] });
    expect(nodeCount(mesh)).toBe(18);
    expect(sidesOf(mesh, "r")).toEqual(["r.inner", "r.outer"]);
    expect(measure(mesh, "r", 2)).toBeCloseTo(3 * 1.5 * Math.sqrt(3), 12);
    expect(enclosed(mesh, "r.inner", 2)).toBeCloseTo(-1.5 * Math.sqrt(3), 12);
  });

  test.each(["TRIA6", "QUAD8", "QUAD9"] as const)("the area of a sector of %s converges with order 4", (cell) => {
    const sector = (count: number) =>
      ring({ name: "r", radii: [1, 2], angles: [90, 180], divisions: [1, count], cell });
    const [coarse, fine] = [4, 8].map((count) => measure(sector(count), "r", 2) - 0.75 * Math.PI);
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 1);
    const mesh = sector(4);
    expect(enclosed(mesh, sidesOf(mesh, "r"), 2)).toBeCloseTo(measure(mesh, "r", 2), 12);
    for (const node of selectNodes(mesh, "r.start")) expect(positionOf(mesh, node)[0]).toBe(0);
    for (const node of selectNodes(mesh, "r.end")) expect(positionOf(mesh, node)[1]).toBe(0);
  });
});

describe("block", () => {
  test.each([1, -1])("a trapezium is meshed whichever way its corners run (%i)", (sign) => {
    const mesh = block({ name: "b", points: rows([0, 0, 4 * sign, 0, 3 * sign, 2, sign, 2], 2), divisions: [3, 2] });
    expect(measure(mesh, "b", 2)).toBeCloseTo(6, 12);
    expect(enclosed(mesh, sidesOf(mesh, "b"), 2)).toBeCloseTo(6, 12);
    expect(valuesAlong(mesh, "b.vMax", 1)).toEqual([2]);
  });

  test("a parabolic edge adds two thirds of its bulge", () => {
    const points = rows([0, 0, 2, 0, 2, 1, 0, 1, 1, 0, 2, 0.5, 1, 1.6, 0, 0.5], 2);
    expect(measure(block({ name: "b", points, divisions: 2, cell: "TRIA6" }), "b", 2)).toBeCloseTo(2.8, 12);
  });

  test.each(["HEXA8", "HEXA20", "HEXA27"] as const)("a frustum is given as a %s", (outline) => {
    const points = rows(referenceCell(outline).nodes, 3).map(([x, y, z]) => [(x * (3 - z)) / 4, (y * (3 - z)) / 4, -z]);
    const mesh = block({ name: "b", points, divisions: 2 });
    expect(measure(mesh, "b", 3)).toBeCloseTo((2 / 3) * (4 + 2 + 1), 12);
    expect(enclosed(mesh, sidesOf(mesh, "b"), 3)).toBeCloseTo(14 / 3, 12);
  });
});

describe("extrude", () => {
  const swept: [CellType, CellType][] = [
    ["TRIA3", "PENTA6"],
    ["TRIA6", "PENTA15"],
    ["QUAD4", "HEXA8"],
    ["QUAD8", "HEXA20"],
    ["QUAD9", "HEXA27"],
  ];
  test.each(swept)("%s sweeps out %s, up or down", (face, volume) => {
    for (const height of [4, -4]) {
      const mesh = extrude(body(face), { by: [1, 0, height], divisions: 2, grading: 3 });
      expect(typesIn(mesh, "body")).toEqual([volume]);
      expect(nodeCount(mesh)).toBe(nodeCount(body(volume)));
      expect(measure(mesh, "body", 3)).toBeCloseTo(24, 11);
      expect(enclosed(mesh, sidesOf(mesh, "body"), 3)).toBeCloseTo(24, 11);
      expect(midsideError(mesh)).toBeLessThan(1e-14);
      expect(valuesAlong(mesh, "body.top", 2)).toEqual([height]);
      expect(cellCount(skin(mesh, { name: "skin" }))).toBe(cellCount(mesh));
    }
  });

  test("a line sweeps out a plane mesh", () => {
    const mesh = extrude(line({ name: "l", to: [2, 0], divisions: 2, cell: "SEG3" }), { by: [0, -3], divisions: 1 });
    expect(typesIn(mesh)).toEqual(["QUAD8", "SEG3"]);
    expect(measure(mesh, "l", 2)).toBeCloseTo(6, 12);
    expect(enclosed(mesh, sidesOf(mesh, "l"), 2)).toBeCloseTo(6, 12);
  });

  test("clockwise faces give positive volumes, and node groups become columns", () => {
    const base = createMesh({
      nodes: rows([0, 0, 0, 1, 1, 0, 5, 5], 2),
      cells: [{ type: "TRIA3", nodes: [0, 1, 2] }],
      nodeGroups: { corner: [1], bare: [3] },
    });
    const mesh = extrude(base, { by: [0, 0, 3], divisions: 2, grading: 2 });
    expect(cellOrientation(mesh, 0)).toBe(1);
    for (const name of ["corner", "bare"]) expect(valuesAlong(mesh, name, 2)).toEqual([0, 1, 3]);
  });
});

const square = { name: "r", to: [1, 1], divisions: 1 };
const annulus = { name: "r", radii: [1, 2], divisions: 4 };
test.each<[string, () => unknown]>([
  ['rectangle: there is no option "division". Did you mean "divisions"?', () => rectangle({ division: 1 } as never)],
  ['"name" must be a group\'s name, but is missing', () => rectangle({ ...square, name: undefined as never })],
  ['"divisions" must be a positive integer, or a list of 2, not 1.5', () => rectangle({ ...square, divisions: 1.5 })],
  ['"divisions" must be few enough', () => rectangle({ ...square, divisions: 1e6 })],
  ['"grading"', () => rectangle({ ...square, grading: [1, 0] })],
  ['"to" must be greater than "from" in y', () => rectangle({ ...square, from: [0, 1] })],
  ["not [1, NaN]", () => rectangle({ ...square, to: [1, Number.NaN] })],
  ['"cell" must be one of TRIA3', () => rectangle({ ...square, cell: "HEXA8" })],
  ['box: "to" must be a list of 3', () => box(square)],
  ["box: expected options", () => box(undefined as never)],
  ['line: "to"', () => line({ ...square, from: [1, 1] })],
  ['"radii"', () => ring({ ...annulus, radii: [0, 1] })],
  ['"angles"', () => ring({ ...annulus, angles: [0, 400] })],
  ["less than 180°", () => ring({ ...annulus, divisions: 2 })],
  ['"points" must be', () => block({ name: "b", points: [[0, 0]], divisions: 1 })],
  ["folded", () => block({ name: "b", points: rows([0, 0, 1, 0, 0, 1, 1, 1], 2), divisions: 2 })],
  ['"by" runs along', () => extrude(rectangle(square), { by: [1, 0], divisions: 1 })],
  ["cell 1 is a TETRA4", () => extrude(singleCell("TETRA4"), { by: [0, 0, 1], divisions: 1 })],
])("refused: %s", (message, call) => {
  expect(call).toThrow(MeshError);
  expect(call).toThrow(message);
});
