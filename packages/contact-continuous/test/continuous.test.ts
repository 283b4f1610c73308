import { load, planeStrain } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, mapNodes } from "@fe/mesh";
import { checkTangent, createModel, displacement, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { describe, expect, test } from "vitest";
import { continuousContact } from "../src/index.ts";
import { dragPunch, elementOn, patchTest, piece, range, zone } from "./support.ts";

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("the patch test on meshes that do not match", () => {
  const pairsOf = (cells) => cells.flatMap((slave) => cells.map((master) => [slave, master]));
  test.each([
    ...pairsOf(["QUAD4", "QUAD8"]),
    ...pairsOf(["TETRA4", "TETRA10", "HEXA8", "HEXA20"]),
    ["HEXA27", "PENTA15"],
  ])("holds to round-off with the subdivided rule, for %s on %s", async (slave, master) => {
    const result = await patchTest(slave, master, {}, {});
    expect(range(result, "contactPressure")).toEqual(near([10, 10], 7));
    expect(range(result, "stress", { component: "yy" })).toEqual(near([-10, -10], 7));
  });

  test.each(pairsOf(["QUAD4", "QUAD8"]))("and in axisymmetry, for %s on %s", async (slave, master) => {
    expect(range(await patchTest(slave, master, {}, { revolved: true }), "contactPressure")).toEqual(near([10, 10], 7));
  });

  test("is missed by the other rules, and less as they grow finer", async () => {
    const miss = async (quadrature) =>
      range(await patchTest("QUAD4", "QUAD4", { quadrature }), "contactPressure").reduce((low, high) => high - low);
    const [nodes, coarse, fine] = [
      await miss({ rule: "nodes" }),
      await miss({ rule: "gauss", order: 2 }),
      await miss({ rule: "gauss", order: 10 }),
    ];
    expect(fine).toBeGreaterThan(1e-5);
    expect(fine).toBeLessThan(Math.min(nodes, coarse) / 5);
  });

  test("holds where supports already close the gap along a border", async () => {
    const mesh = join([piece("base", "QUAD4", [0, -1], [1, 0], [3, 1]), piece("top", "QUAD4", [0, 0], [1, 1], [4, 1])]);
    const model = createModel(mesh, [
      planeStrain({ on: ["top", "base"], material: elastic({ young: 1000, poisson: 0 }) }),
      support({ on: ["base.yMin", "top.yMax", "top.xMin", "base.xMin"], ux: 0, uy: ({ y }) => -0.01 * (1 + y) }),
      continuousContact(zone),
    ]);
    expect(range(await solveStatic(model), "contactPressure")).toEqual(near([10, 10], 6));
  });
});

describe.each(["QUAD4", "QUAD8", "HEXA8", "TETRA10"])("the tangent is exact on curved %s faces", (cell) => {
  const flat = join([
    piece("base", cell, [-1, -1, -1], [1, 0, 1], [cell === "QUAD4" ? 2 : 1, 1, 1]),
    piece("top", cell, [-0.5, -0.08, -0.35], [0.6, 1, 0.42], [1, 1, 1]),
  ]);
  const mesh = mapNodes(flat, ([x, y, z]) => [x, y + 0.1 * x * x + 0.15 * x * z, z]);
  const gauss = { quadrature: { rule: "gauss", order: 2 } };

  test.each([
    ["without friction", gauss],
    ["in stick", { ...gauss, friction: 50 }],
    ["in slip", { ...gauss, friction: 0.05 }],
    ["in slip, at the nodes, stabilised", { quadrature: { rule: "nodes" }, friction: 0.05, algorithm: "stabilised" }],
    [
      "in stick, on springs",
      { ...gauss, friction: 50, algorithm: "penalty", normalStiffness: 1e3, tangentStiffness: 300 },
    ],
    ["with smooth normals, under Tresca's limit", { ...gauss, tresca: 0.01, smoothNormals: true }],
    [
      "with the mean normal, wear and roughness",
      { ...gauss, normal: "mean", wear: { coefficient: 1, hardness: 50 }, roughness: { height: 0.01, stiffness: 5 } },
    ],
    ["in slip, subdivided", { friction: 0.05 }],
  ])("%s", (_, options) => {
    const material = elastic({ young: 100, poisson: 0.3 });
    const model = createModel(mesh, [
      elementOn(cell)({ on: ["base", "top"], material }),
      continuousContact({ ...zone, ...options }),
    ]);
    const values = Float64Array.from(model.unknowns.nodeOf, (node, i) =>
      node < 0 ? 0.004 + 0.002 * Math.sin(7 * i) : 0.003 * Math.sin(3 * i),
    );
    const table = model.unknowns.table(displacement);
    for (const node of new Set(
      [...mesh.cellGroups.get("top")].flatMap((c) => [
        ...mesh.cellNodes.subarray(mesh.cellOffsets[c], mesh.cellOffsets[c + 1]),
      ]),
    )) {
      values[table[3 * node]] += 0.07;
    }
    expect(checkTangent(model, { values }).error).toBeLessThan(1e-6);
  });
});

describe.each([{ rule: "nodes" }, { rule: "gauss" }, { rule: "subdivided" }])(
  "a punch in partial slip, with %j",
  async (quadrature) => {
    const options = { quadrature, friction: 0.3 };
    const { force, result } = await dragPunch(options, { drag: 0.015 });
    const same = async (change, units) =>
      expect((await dragPunch({ ...options, ...change }, { drag: 0.015, ...units })).force).toEqual(near(force, 8));

    test("sticks in places and slides in others", () => {
      expect(new Set(result.field("contactStatus").values)).toEqual(new Set([Number.NaN, 0, 1, 2]));
    });
    test.each([
      { length: 1e-6, young: 2e11 },
      { length: 1e3, young: 1e-4 },
    ])("gives the same in the units %j", (units) => same({}, units));
    test.each([
      { augmentation: 1e3 },
      { augmentation: 1e-3 },
      { algorithm: "stabilised" },
      { algorithm: "standard" },
      { algorithm: "penalty", normalStiffness: 1e18, tangentStiffness: 1e18 },
      { startClosed: true },
      { fixedPoint: ["geometry"] },
      { fixedPoint: ["contact"] },
      { fixedPoint: ["friction"], initialThreshold: 0.01 },
      { fixedPoint: ["geometry", "contact", "friction"] },
    ])("gives the same with %j", (change) => same(change));
  },
);

test("Newton's method on everything needs fewer iterations than the loops around it", async () => {
  const count = async (fixedPoint) => (await dragPunch({ friction: 0.3, fixedPoint })).errors.length;
  expect(await count([])).toBeLessThan((await count(["geometry", "contact", "friction"])) / 2);
});

test("in full slip Coulomb's force follows the pressure, and Tresca's the area", async () => {
  const motion = { ux: ({ t }) => 0.01 * t };
  const drag = async (options) =>
    -(await patchTest("QUAD4", "QUAD4", { sliding: "small", ...options }, { motion })).probe({
      field: "contact.forceX",
    });
  expect(await drag({ friction: 0.02 })).toBeCloseTo(0.2, 3);
  expect(await drag({ tresca: 0.15 })).toBeCloseTo(0.15, 8);
  expect(await drag({ tresca: 0.15, friction: 1 })).toBeCloseTo(0.15, 8);
  expect(await drag({ friction: 1, excludeFriction: "top" })).toBeCloseTo(0, 10);
  expect(await drag({ friction: 1, excludeFrictionAlong: [{ on: "top", direction: [1, 0] }] })).toBeCloseTo(0, 10);
});

test("a penalty is a spring in series, and an automatic one honours maxPenetration", async () => {
  expect(
    range(await patchTest("QUAD4", "QUAD8", { algorithm: "penalty", normalStiffness: 500 }), "contactPressure"),
  ).toEqual(near([5, 5], 7));
  const depth = async (options) =>
    (await patchTest("QUAD4", "QUAD4", { algorithm: "penalty", ...options })).probe({ field: "contact.penetration" });
  expect(await depth({})).toBeGreaterThan(1e-5);
  expect(await depth({ maxPenetration: 1e-6 })).toSatisfy((value) => value > 1e-7 && value < 1.05e-6);
});

test("a bilateral zone pulls", async () => {
  expect(
    range(await patchTest("QUAD4", "QUAD4", { bilateral: true }, { motion: { uy: 0.02 } }), "contactPressure"),
  ).toEqual(near([-10, -10], 7));
});

test("asperities bear a power of their crushing, until the surfaces close", async () => {
  const mesh = join([
    piece("base", "QUAD4", [0, -1], [1, 0], [3, 1]),
    piece("top", "QUAD4", [0, 0.5], [1, 1.5], [2, 1]),
  ]);
  const model = createModel(mesh, [
    planeStrain({ on: ["top", "base"], material: elastic({ young: 1000, poisson: 0 }) }),
    support({ on: "base.yMin", ux: 0, uy: 0 }),
    support({ on: "top.xMin", ux: 0 }),
    load({ on: "top.yMax", pressure: ({ t }) => t ** 3 }),
    continuousContact({ ...zone, roughness: { height: 0.04, stiffness: 1e6, exponent: 3 } }),
  ]);
  const result = await solveStatic(model, { times: [0, 1, 3, 5], keep: "all" });
  for (const [time, gap] of [
    [1, 0.03],
    [3, 0.01],
    [5, 0],
  ]) {
    expect(range(result, "gap", { time })).toEqual(near([gap, gap], 8));
    expect(range(result, "contactPressure", { time })).toEqual(near([time ** 3, time ** 3], 5));
  }
});

test("wear relaxes a squeezed pad exponentially with the distance slid", async () => {
  const mesh = join([piece("base", "QUAD4", [-1, -1], [6, 0], [3, 1]), piece("top", "QUAD4", [0, 0], [1, 1], [2, 1])]);
  const model = createModel(mesh, [
    planeStrain({ on: "top", material: elastic({ young: 100, poisson: 0 }) }),
    support({ on: "top.yMax", ux: ({ t }) => 4 * t, uy: -0.01 }),
    continuousContact({ ...zone, wear: { coefficient: 5e-3, hardness: 2 } }),
  ]);
  // dw/ds = k E (0.01 − w), and k E s = 1 at the end.
  const result = await solveStatic(model, { times: [0, { to: 1, steps: 100 }] });
  expect(range(result, "wear").map((depth) => depth / 0.01)).toEqual(near([1 - 1 / Math.E, 1 - 1 / Math.E], 2));
  expect(range(result, "gap")).toEqual(near([0, 0], 9));
  expect(range(result, "slip")).toEqual(near([4, 4], 6));
});

test.each([
  [{ normalStiffness: 1 }, 'needs the algorithm "penalty"'],
  [{ initialThreshold: 1, friction: 1 }, 'needs fixedPoint with "friction"'],
  [{ quadrature: { rule: "gaus" } }, 'Did you mean "gauss"'],
  [{ wear: { coefficient: 1, hardness: 0 } }, "hardness is 0"],
  [{ wear: { coefficient: 1 } }, "wear needs a hardness"],
  [{ roughness: { height: 1 } }, "roughness needs a stiffness"],
  [{ slave: { at: [0, 1] } }, "bare nodes need the discrete formulation"],
])("%j is refused", (options, message) =>
  expect(async () => patchTest("QUAD4", "QUAD4", options)).rejects.toThrow(message),
);

describe("options together", () => {
  test("the zone's force is the reaction, also beside an excluded node", async () => {
    const result = await patchTest("QUAD4", "QUAD4", { exclude: "top.xMin" });
    expect(result.probe({ field: "contact.forceY" })).toBeCloseTo(
      result.probe({ field: "reaction", component: "y", on: "base.yMin", reduce: "sum" }),
      7,
    );
  });

  test.each([{ sliding: "finite" }, { sliding: "small" }])(
    "the patch test holds far from the master, with %j",
    async (options) => {
      const result = await patchTest("QUAD4", "QUAD4", { ...options, skin: 2 }, { gap: 2 });
      expect(range(result, "contactPressure")).toEqual(near([10, 10], 7));
    },
  );

  test("bilateral contact begins where the skins touch", async () => {
    const pulled = (skin) => patchTest("QUAD4", "QUAD4", { bilateral: true, skin }, { gap: 0.1, motion: { uy: 0.02 } });
    expect(range(await pulled(0.1), "contactPressure")).toEqual(near([-10, -10], 7));
    expect(range(await pulled(0.05), "contactPressure")).toEqual([0, 0]);
  });

  test("wear is no penetration, and no friction is the smaller limit", async () => {
    const options = {
      algorithm: "penalty",
      maxPenetration: 1e-3,
      wear: { coefficient: 1, hardness: 100 },
      friction: 0,
      tresca: 1,
    };
    const result = await patchTest("QUAD4", "QUAD4", { ...options, sliding: "small" }, { motion: { ux: 0.1 } });
    expect(result.stats.steps).toBe(1);
    expect(result.probe({ field: "contact.forceX" })).toBeCloseTo(0, 8);
  });
});
