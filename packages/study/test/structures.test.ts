import { describe, expect, test } from "vitest";
import { loadStudy, validateStudy } from "../src/index.ts";

const materials = { steel: { young: 1000, poisson: 0, density: 1 } };
const CLAMPED = { ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 };

async function solve(study, warnings = []) {
  const loaded = await loadStudy(validateStudy({ materials, ...study }));
  const result = await loaded.solve({ onWarning: (message) => warnings.push(message) });
  const read = (field, component, on, reduce = "mean") => result.probe({ field, component, on, reduce });
  return Object.assign(read, { notes: loaded.notes });
}

const part = (on, element, more) => ({ on, element, material: "steel", ...more });
const SHEETS = [
  ["plate-dkt", "QUAD4"],
  ["plate-dst", "TRIA3"],
  ["plate-q4g", "QUAD4"],
  ["shell", "QUAD8"],
];

/** Of a section 1 wide and 0.2 deep. */
const [AREA, INERTIA] = [0.2, 0.2 ** 3 / 12];
const block = (cell, more) => ({
  shape: "box",
  name: "block",
  from: [0, -0.5, -0.1],
  to: [1, 0.5, 0.1],
  divisions: 2,
  cell,
  ...more,
});
const strip = (cell, divisions) => ({
  shape: "rectangle",
  name: "strip",
  from: [1, -0.5],
  to: [2, 0.5],
  divisions,
  cell,
});
const rod = (from) => ({ shape: "line", name: "rod", from: [from, 0, 0], to: [from + 1, 0, 0], divisions: 1 });
const beam = part("rod", "beam-euler", { section: { shape: "rectangle", sizeY: 1, sizeZ: 0.2 } });

describe("a section link", () => {
  test.each(["HEXA20", "TETRA10"])(
    "passes a beam's pull and moments to %s faces without a disturbance",
    async (cell) => {
      const read = await solve({
        mesh: [block(cell), rod(1)],
        parts: [part("block", "solid"), beam],
        supports: [
          { on: "block.xMin", ux: 0 },
          { on: { at: [0, 0, 0] }, uy: 0, uz: 0 },
          { on: { at: [0, 0, 0.1] }, uy: 0 },
        ],
        links: [{ type: "section", on: "block.xMax", to: { at: [1, 0, 0], of: "rod" } }],
        loads: [{ on: { at: [2, 0, 0] }, force: [1, 0, 0], moment: [0, 0.1, 0.2] }],
      });
      expect(read("displacement", "x", { at: [2, 0, 0] })).toBeCloseTo(2 / (1000 * AREA), 10);
      expect(read("rotation", "y", { at: [2, 0, 0] })).toBeCloseTo(0.2 / (1000 * INERTIA), 10);
      expect(read("stress", "xx", "block.xMax", "max")).toBeCloseTo(5 + 15 + 6, 7);
    },
  );

  test.each(SHEETS)("passes them to the edge of a %s", async (element, cell) => {
    const read = await solve({
      mesh: [strip(cell, 3), rod(2)],
      parts: [part("strip", element, { thickness: 0.2 }), beam],
      supports: [{ on: "strip.xMin", ...CLAMPED }],
      links: [{ type: "section", on: "strip.xMax", to: { at: [2, 0, 0], of: "rod" } }],
      loads: [{ on: { at: [3, 0, 0] }, force: [1, 0, 0], moment: [0, 0.1, 0] }],
    });
    expect(read("displacement", "x", { at: [3, 0, 0] })).toBeCloseTo(2 / (1000 * AREA), 8);
    expect(read("rotation", "y", { at: [3, 0, 0] }) / (0.2 / (1000 * INERTIA))).toBeCloseTo(
      1,
      cell === "TRIA3" ? 1.5 : 7,
    );
  });

  test("joins a line shell to a plane solid, and warns of a node off the centroid", async () => {
    const joined = (y, warnings) =>
      solve(
        {
          mesh: [
            { shape: "rectangle", name: "block", from: [0, -0.1], to: [1, 0.1], divisions: 2, cell: "QUAD8" },
            { shape: "line", name: "rod", from: [1, y], to: [2, y], divisions: 1, cell: "SEG3" },
          ],
          parts: [part("block", "plane-stress"), part("rod", "plane-stress-shell", { thickness: 0.2 })],
          supports: [{ on: "block.xMin", ux: 0, uy: 0 }],
          links: [{ type: "section", on: "block.xMax", to: { at: [1, y], of: "rod" } }],
          loads: [{ on: { at: [2, y] }, moment: [0, 0, 0.1] }],
        },
        warnings,
      );
    expect((await joined(0))("displacement", "y", { at: [2, 0] })).toBeCloseTo(0.2 / (1000 * INERTIA), 9);
    const warnings = [];
    await joined(0.05, warnings);
    expect(warnings.join()).toMatch(/off the section's centroid/);
  });
});

describe("an edge link", () => {
  const joined = (element, cell, solid, loads) =>
    solve({
      mesh: [solid, strip(cell, 3)],
      parts: [part("block", "solid"), part("strip", element, { thickness: 0.2 })],
      supports: [{ on: "block.xMin", ux: 0, uy: 0, uz: 0 }],
      links: [{ type: "edge", on: "strip.xMin", to: "block.xMax" }],
      loads: [{ on: "strip.xMax", ...loads }],
    });

  test.each(SHEETS.filter(([, cell]) => cell !== "TRIA3"))(
    "passes a %s's pull and moment to a mesh that does not match",
    async (element, cell) => {
      const read = await joined(element, cell, block("TETRA10"), {
        traction: [1, 0, 0],
        distributedMoment: [0, 0.1, 0],
      });
      expect(read("displacement", "x", "strip.xMax") / (2 / (1000 * AREA))).toBeCloseTo(1, 3);
      expect(read("rotation", "y", "strip.xMax") / (0.2 / (1000 * INERTIA))).toBeCloseTo(1, 3);
      expect(read("stress", "xx", "block", "max") / 20).toBeCloseTo(1, 1.5);
    },
  );

  test("balances a plate that stands on a wider block", async () => {
    const wide = block("HEXA8", { from: [0, -1, -0.7], to: [1, 0.8, 0.5], divisions: 5 });
    const read = await joined("plate-dkt", "QUAD4", wide, { traction: [1, 2, 3] });
    for (const [k, axis] of [..."xyz"].entries())
      expect(read("reaction", axis, "block.xMin", "sum")).toBeCloseTo(-1 - k, 8);
    expect(read("bendingMoment", "xx", "strip.xMin")).toBeCloseTo(-3, 0.5);
  });

  test("refuses an edge that misses the solid", async () => {
    await expect(
      joined("plate-dkt", "QUAD4", block("HEXA8", { to: [0.5, 0.5, 0.1] }), { traction: [1, 0, 0] }),
    ).rejects.toThrow(/links\[0\]: element \d+ lies off the solid/);
  });
});

describe("a rigid link", () => {
  const rigid = (pieces, on, parts) =>
    solve({
      mesh: [{ ...rod(0) }, ...pieces],
      parts: [beam, ...parts],
      supports: [{ on: { at: [0, 0, 0] }, ...CLAMPED }],
      links: [{ type: "rigid", on: [{ at: [1, 0, 0], of: "rod" }, on] }],
      loads: [{ on: { at: [1, 2, 0] }, force: [0, 0, 1] }],
    });
  const torsion = 0.2 ** 3 * (1 / 3 - 0.042 * (1 - 0.2 ** 4 / 12));
  const drop = 1 / (3 * 1000 * INERTIA) + 4 / (500 * torsion);

  test.each([
    ["on a line, without rotations", { shape: "line", from: [1, 1, 0], to: [1, 2, 0] }, []],
    ["on a line, with rotations", { shape: "line", from: [1, 1, 0], to: [1, 2, 0] }, [{ ...beam, on: "arm" }]],
    ["in a plane, without rotations", { shape: "rectangle", from: [1, 1], to: [2, 2] }, []],
    [
      "in a plane, with rotations",
      { shape: "rectangle", from: [1, 1], to: [2, 2] },
      [part("arm", "plate-dkt", { thickness: 0.1 })],
    ],
    ["in space", { shape: "box", from: [1, 1, 0], to: [2, 2, 1] }, [part("arm", "solid")]],
  ])("carries a load from nodes %s to a beam", async (_, piece, parts) => {
    const read = await rigid([{ ...piece, name: "arm", divisions: 2 }], "arm", parts);
    expect(read("displacement", "z", { at: [1, 2, 0] }) / drop).toBeCloseTo(1, 9);
  });
});

describe.each(["lac", "continuous", "discrete"])("in %s contact", (formulation) => {
  const floor = { shape: "box", name: "floor", from: [0, 0, -1], to: [1, 1, 0], divisions: 2 };
  const sheet = (cell, z) => ({
    shape: "rectangle",
    name: "sheet",
    to: [1, 1],
    divisions: 3,
    cell,
    map: ["x", "y", z],
  });
  const cases = SHEETS.slice(0, 3).flatMap(([element, cell]) =>
    [false, true].map((isMaster) => [element, cell, isMaster]),
  );

  test.each(cases)("a %s on %s rests on its skin, with an offset; as master: %s", async (element, cell, isMaster) => {
    for (const [offset, height] of [
      [undefined, 0.06],
      [0.03, 0.03],
      [-0.08, 0.14],
      [0.07, -0.01],
    ]) {
      const [slave, master] = isMaster ? ["floor.zMax", "sheet"] : ["sheet", "floor.zMax"];
      const read = await solve({
        mesh: [floor, sheet(cell, height)],
        parts: [part("floor", "solid"), part("sheet", element, { thickness: 0.1, offset })],
        supports: [
          { on: "floor.zMin", ux: 0, uy: 0, uz: 0 },
          { on: "sheet", ...CLAMPED, uz: -0.012 },
        ],
        contact: [{ slave, master, formulation }],
      });
      const force = read("reaction", "z", "floor.zMin", "sum");
      expect(force / 2, `offset ${offset}`).toBeCloseTo(1, 4);
    }
  });

  test("a plate slides with friction", async () => {
    const read = await solve({
      mesh: [floor, sheet("QUAD4", 0.05)],
      parts: [part("floor", "solid"), part("sheet", "plate-dkt", { thickness: 0.1 })],
      supports: [
        { on: "floor.zMin", ux: 0, uy: 0, uz: 0 },
        { on: "sheet", ux: 0.01, uy: 0 },
      ],
      loads: [{ on: "sheet", pressure: 1 }],
      contact: [{ slave: "sheet", master: "floor.zMax", formulation, friction: 0.2, sliding: "small" }],
    });
    expect(read("reaction", "x", "floor.zMin", "sum")).toBeCloseTo(-0.2, 3);
  });

  test.each(["plane-strain-shell", "beam-euler"])("a %s is pressed on a plane solid", async (element) => {
    const sizes = element === "beam-euler" ? { section: { shape: "circle", radius: 0.05 } } : { thickness: 0.1 };
    const read = await solve({
      mesh: [
        { shape: "rectangle", name: "floor", from: [0, -1], to: [1, 0], divisions: 2, cell: "QUAD8" },
        { shape: "line", name: "rod", from: [0, 0.06], to: [1, 0.06], divisions: 2, cell: "SEG3" },
      ],
      parts: [part("floor", "plane-strain"), part("rod", element, sizes)],
      supports: [
        { on: "floor.yMin", ux: 0, uy: 0 },
        { on: "rod", ux: 0, uy: -0.012, rz: 0 },
      ],
      contact: [{ slave: "rod", master: "floor.yMax", formulation }],
    });
    expect(read("reaction", "y", "floor.yMin", "sum")).toBeCloseTo(2, 4);
  });
});

describe("bare nodes touch with their radius", () => {
  const table = { shape: "rectangle", name: "table", from: [-1, -1], to: [3, 1], divisions: 1, map: ["x", "y", -0.1] };
  const round = { shape: "circle", radius: 0.04 };
  const lying = (element, more, zone, warnings) =>
    solve(
      {
        mesh: [table, { ...rod(0), to: [2, 0, 0], divisions: 10 }],
        parts: [part("rod", element, { section: round, ...more })],
        supports: [
          {
            on: {
              at: [
                [0, 0, 0],
                [2, 0, 0],
              ],
            },
            ...CLAMPED,
          },
        ],
        loads: [{ gravity: [0, 0, -3] }],
        contact: [{ slave: "rod", master: "table", formulation: "discrete", ...zone }],
      },
      warnings,
    );

  test.each([
    ["beam-euler", {}, {}, 0.06],
    ["cable", {}, {}, 0.06],
    ["cable", { contactRadius: 0.07 }, { friction: 0.3 }, 0.03],
    ["beam-timoshenko", {}, { thickness: "none" }, 0.1],
  ])("a %s with %j and %j sags by %f", async (element, more, zone, sag) => {
    expect((await lying(element, more, zone))("displacement", "z", "rod", "min")).toBeCloseTo(-sag, 8);
  });

  test("a section that is not round has none, and the user is told", async () => {
    const warnings = [];
    await lying("beam-euler", { section: { shape: "rectangle", sizeY: 0.1, sizeZ: 0.05 } }, {}, warnings);
    expect(warnings.join()).toMatch(/contactRadius/);
  });
});

test("a study finds a beam's section from a mesh, and tells its constants", async () => {
  const mesh = [{ shape: "rectangle", name: "cut", to: [1, 0.2], divisions: [10, 2] }];
  const read = await solve({
    mesh: [rod(0)],
    parts: [{ ...beam, section: { shape: "mesh", mesh } }],
    supports: [{ on: { at: [0, 0, 0] }, ...CLAMPED }],
    loads: [{ on: { at: [1, 0, 0] }, force: [0, 0, 1] }],
  });
  expect(read("displacement", "z", { at: [1, 0, 0] })).toBeCloseTo(1 / (3000 * INERTIA), 9);
  expect(read.notes[0]).toMatch(/^parts\[0\]\.section: area 0\.2, iy 0\.00066667/);
});

test.each([
  [
    part("strip", "plate-dkt", { thickness: 1, kinematics: "large-rotation" }),
    /parts\[0\]\.kinematics: a plate does not support/,
  ],
  [{ ...beam, kinematics: "large-strain" }, /a beam does not support the kinematics "large-strain"/],
  [part("strip", "shell", { thickness: 1, offset: 1 }), /offset/],
])("%j is refused", async (entry, message) => {
  await expect(solve({ mesh: [strip("QUAD4", 1)], parts: [entry] })).rejects.toThrow(message);
});

test("a spring keeps its two ends in a mesh that is raised", async () => {
  const study = validateStudy({
    mesh: [{ shape: "line", name: "s", to: [1, 0], divisions: 1 }],
    quadratic: true,
    parts: [{ on: "s", element: "spring", stiffness: [4, 4] }],
    supports: [{ on: "s.start", ux: 0, uy: 0 }],
    loads: [{ on: "s.end", force: [2, 0] }],
    probes: { stretch: { field: "displacement", component: "x", on: "s.end" } },
  });
  expect((await (await loadStudy(study)).solve()).probes.stretch).toBeCloseTo(0.5, 12);
});
