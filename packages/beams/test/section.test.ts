import { load } from "@fe/elements";
import { join, line, mapNodes, rectangle, ring, rotate, translate } from "@fe/mesh";
import { expect, test } from "vitest";
import { beam, sectionOfMesh } from "../src/index.ts";
import { constantsAt } from "../src/section/shapes.ts";
import { clamp, reader, SHEAR, solve, steel, YOUNG } from "./support.ts";

const patch = (from, to, divisions, cell = "QUAD9") => rectangle({ name: "cut", from, to, divisions, cell });
const welded = (pieces) => join(pieces, { weld: true });
const constantsOf = (section) => constantsAt(section, { x: 0, y: 0, z: 0, t: 0 });

test.each(["QUAD9", "TRIA6"])("an ellipse of %s cells has its closed forms, wherever it lies", (cell) => {
  const [a, b] = [3, 1];
  const disc = ([x, y]) => [a * x * Math.sqrt(1 - (y * y) / 2), b * y * Math.sqrt(1 - (x * x) / 2), 0];
  const ellipse = mapNodes(patch([-1, -1], [1, 1], 12, cell), disc);
  const found = sectionOfMesh(translate(rotate(ellipse, { angle: 25 }), { by: [7, -2] }));
  const area = Math.PI * a * b;
  const exact = {
    area,
    iy: (area * b * b) / 4,
    iz: (area * a * a) / 4,
    torsion: (area * (a * b) ** 2) / (a * a + b * b),
    warping: ((area * (a * b) ** 2) / 24) * ((a * a - b * b) / (a * a + b * b)) ** 2,
    shearAreaY: (area * 3 * (3 * a * a + b * b)) / (2 * (5 * a * a + 2 * b * b)),
    shearAreaZ: (area * 3 * (3 * b * b + a * a)) / (2 * (5 * b * b + 2 * a * a)),
    angle: 25,
  };
  for (const [name, value] of Object.entries(exact)) expect(found[name] / value, name).toBeCloseTo(1, 3.5);
  // The outermost integration points lie up to 2% inside.
  expect(found.torsionRadius / ((2 * a * a * b) / (a * a + b * b))).toBeCloseTo(0.99, 1.7);
  expect(Math.hypot(found.centroid[0] - 7, found.centroid[1] + 2, ...found.shearCentre)).toBeLessThan(1e-6);
});

test.each([
  ["rectangle", { sizeY: 2, sizeZ: 1 }, patch([0, 0], [2, 1], [16, 8], "QUAD4"), 0.002],
  [
    "circle",
    { radius: 2, wall: 0.5 },
    ring({ name: "cut", radii: [1.5, 2], divisions: [3, 32], cell: "QUAD9" }),
    0.002,
  ],
  [
    "box",
    { sizeY: 2, sizeZ: 1, wall: 0.02, wallZ: 0.01 },
    welded(
      [0, 1, 2, 3, 5, 6, 7, 8].map((k) => {
        const [i, j, ys, zs] = [k % 3, Math.floor(k / 3), [0, 0.02, 1.98, 2], [0, 0.01, 0.99, 1]];
        return patch([ys[i], zs[j]], [ys[i + 1], zs[j + 1]], [i === 1 ? 30 : 1, j === 1 ? 30 : 1]);
      }),
    ),
    0.02,
  ],
])("the formulas of a %s agree with its mesh", (shape, sizes, mesh, error) => {
  const [found, known] = [sectionOfMesh(mesh), constantsOf({ shape, ...sizes })];
  for (const name of ["area", "iy", "iz", "torsion", "shearAreaY", "shearAreaZ"])
    expect(Math.abs(known[name] / found[name] - 1), name).toBeLessThan(error);
});

/** Its web lies along z at y = 0, and its flanges point along y. */
const [WEB, FLANGE, WALL] = [2, 1, 0.01];
const channel = welded([
  patch([-WALL / 2, -1 + WALL / 2], [WALL / 2, 1 - WALL / 2], [1, 40]),
  ...[-1, 1].flatMap((z) => [
    patch([-WALL / 2, z - WALL / 2], [WALL / 2, z + WALL / 2], 1),
    patch([WALL / 2, z - WALL / 2], [FLANGE, z + WALL / 2], [20, 1]),
  ]),
]);
const BEHIND = (3 * FLANGE ** 2) / (WEB + 6 * FLANGE);

test("a thin channel has Vlasov's constants", () => {
  const { centroid, shearCentre, torsion, warping } = sectionOfMesh(channel);
  expect(centroid[0] + shearCentre[0]).toBeCloseTo(-BEHIND, 3);
  expect(torsion / (((WEB + 2 * FLANGE) * WALL ** 3) / 3)).toBeCloseTo(1, 2);
  expect(warping / ((WALL * FLANGE ** 3 * WEB ** 2 * (3 * FLANGE + 2 * WEB)) / (12 * (6 * FLANGE + WEB)))).toBeCloseTo(
    1,
    2,
  );
});

test("a beam of a turned channel bends along its web without twist, if it is loaded at the shear centre", async () => {
  const section = sectionOfMesh(rotate(channel, { angle: 30 }));
  const web = [0, -0.5, Math.sqrt(0.75)];
  const tip = [50, 0, 0];
  const terms = [beam({ on: "rod", material: steel, section }), clamp({ at: [0, 0, 0] })];
  const end = load({ on: { at: tip }, force: web, moment: [-BEHIND - 0.25, 0, 0] });
  const at = reader(await solve(line({ name: "rod", to: tip, divisions: 1 }), [...terms, end]));
  expect(Math.abs(at("rotation", "x", tip))).toBeLessThan((1e-3 * 50) / (SHEAR * section.torsion));
  expect(at("sectionForce", "z", tip)).toBeCloseTo(1, 6);
  expect(at("rotation", "y", tip) / ((-web[2] * 50 ** 2) / (2 * YOUNG * section.iy))).toBeCloseTo(1, 6);
  expect(at("maxNormalStress", undefined, [0, 0, 0]) / ((50 * (1 + WALL / 2)) / section.iy)).toBeCloseTo(1, 6);
});

test("a section in two pieces is refused", () => {
  expect(() => sectionOfMesh(join([patch([0, 0], [1, 1], 1), patch([2, 0], [3, 1], 1)]))).toThrow(/pieces/);
});
