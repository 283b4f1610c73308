import { contactCheck } from "@fe/contact";
import { groundSpring, load, planeStrain, solid } from "@fe/elements";
import { createMesh, join, line, mapNodes, rectangle, referenceCell, ring } from "@fe/mesh";
import { createModel, SolveError, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { discreteContact, limit } from "../src/index.ts";
import { ALGORITHMS, fixed, material, press, range, solve, stack, stiff, total, zone } from "./support.ts";

/** A bare node at (0.3, 1), on unit springs, is pushed by a force towards a rigid polyline. Returns where it ends. */
async function drop(points, force, options, solveOptions) {
  const mesh = createMesh({
    nodes: [[0.3, 1], ...points],
    cells: points.slice(1).map((_, k) => ({ type: "SEG2", nodes: k % 2 ? [k + 1, k + 2] : [k + 2, k + 1] })),
    nodeGroups: { pin: [0] },
    cellGroups: { floor: points.slice(1).map((_, k) => k) },
  });
  const terms = [
    groundSpring({ on: "pin", stiffness: [1, 1] }),
    load({ on: "pin", force }),
    discreteContact({ slave: "pin", master: "floor", ...options }),
  ];
  const result = await solve(mesh, terms, solveOptions);
  return ["x", "y"].map((component, i) => [0.3, 1][i] + result.probe({ field: "displacement", component, on: "pin" }));
}
const near = (...point) => point.map((x) => expect.closeTo(x, 6));
const FLAT = [
  [-4, 0],
  [0, 0],
  [1, 0],
  [4, 0],
];
const BENT = [
  [-4, 0],
  [1, 0],
  [5, -4],
];

describe.each(ALGORITHMS)("%s", (algorithm) => {
  const exact = stiff(algorithm);

  test.each([
    ["a rigid floor, whatever its node order", FLAT, [1, -3], {}, [1.3, 0]],
    ["a ceiling, since the node is below it", FLAT.map(([x]) => [x, 2]), [1, 3], {}, [1.3, 2]],
    ["a skin that varies in space", FLAT, [1, -3], { skin: ({ x }) => x }, [1.3, 0.3]],
    [
      "a V, in its corner",
      [
        [-2, 2],
        [0, 0],
        [2, 2],
      ],
      [0, -4],
      {},
      [0, 0],
    ],
    ["the face that it slides onto", BENT, [2.7, -5], {}, [4, -3]],
    ["the first face's plane, in small sliding", BENT, [2.7, -5], { sliding: "small" }, [3, 0]],
    ["the same, with one geometry update", BENT, [2.7, -5], { geometryUpdates: 1 }, [3, 0]],
    ["the second face, with two", BENT, [2.7, -5], { geometryUpdates: 2 }, [4, -3]],
    ["the face that a direction points at", BENT, [2.7, -5], { sliding: "small", direction: [1, -1.2] }, [4, -3]],
    ["nothing, beyond the search distance", FLAT, [0, -3], { sliding: "small", searchDistance: 0.9 }, [0.3, -2]],
    [
      "the plane of the nearest node",
      [
        [-1, -1],
        [0, 0],
        [1, -1],
      ],
      [0, -3],
      { sliding: "small", pairing: "nearest-node" },
      [0.3, 0],
    ],
    ["a floor that pushes along a given normal", FLAT, [0, -3], { normal: [1, 2] }, [1.3, 0]],
  ])("a node stops on %s", async (_, points, force, options, end) => {
    expect(await drop(points, force, { ...exact, ...options })).toEqual(near(...end));
  });

  test("the search distance and bilateral contact count from the skin", async () => {
    expect(await drop(FLAT, [0, -3], { ...exact, skin: 0.95, searchDistance: 0.1 })).toEqual(near(0.3, 0.95));
    expect(await drop(FLAT, [0, 3], { ...exact, skin: 1, bilateral: true })).toEqual(near(0.3, 1));
  });

  test("supports that force an overlap win, with a warning", async () => {
    const warnings = [];
    const terms = [
      ...press(planeStrain, -0.01),
      fixed("base"),
      support({ on: "top.yMin", uy: -0.01 }),
      discreteContact({ ...zone, ...exact }),
    ];
    const result = await solve(stack("QUAD4", 0), terms, { onWarning: (message) => warnings.push(message) });
    expect(result.probe({ field: "contact.force" })).toBe(0);
    expect(warnings).toEqual([expect.stringContaining("inside the master")]);
  });

  test("a bilateral node stays closed once it has closed, and slides", async () => {
    const force = [({ t }) => t - 1, ({ t }) => (t <= 1 ? -3 : 3)];
    expect(await drop(FLAT, force, { ...exact, bilateral: true }, { times: [0, 1, 2] })).toEqual(near(1.3, 0));
    expect(await drop(FLAT, [0, 3], { ...exact, bilateral: true, startClosed: true })).toEqual(near(0.3, 4));
  });

  test.each(["QUAD4", "HEXA20"])(
    "a %s block crosses a wide gap under a force, and stays touching when unloaded",
    async (cell) => {
      const element = referenceCell(cell).dimension === 3 ? solid : planeStrain;
      const warnings = [];
      const result = await solve(
        stack(cell, 2.5),
        [
          element({ on: ["top", "base"], material }),
          fixed("base.yMin"),
          support({ on: "top.yMax", ux: 0, uz: 0 }),
          load({ on: "top.yMax", pressure: ({ t }) => 4 * (2 - t) }),
          discreteContact({ ...zone, ...exact }),
        ],
        { times: [0, 1, 2], keep: "all", onWarning: (message) => warnings.push(message) },
      );
      expect(
        result.probe({ field: "displacement", component: "y", on: "top.yMax", reduce: "mean", time: 1 }),
      ).toBeCloseTo(-2.508, 8);
      expect(result.probe({ field: "contact.area", time: 1 })).toBeCloseTo(1, 10);
      expect(range(result, "gap")).toEqual(near(0, 0));
      expect(warnings).toEqual([]);
    },
  );

  test("a zone that is given twice, and a follower pressure, change nothing", async () => {
    const twice = [1, 2].map(() => discreteContact({ ...zone, ...exact }));
    const result = await solve(stack("QUAD4", 0), [
      ...press(planeStrain, -0.02),
      load({ on: "top.xMax", pressure: 1e-6, follower: true }),
      ...twice,
    ]);
    for (const pressure of range(result, "contactPressure")) expect(pressure).toBeCloseTo(10, 4);
  });
});

test("every algorithm finds the same contact under a large follower pressure, whose tangent is unsymmetric", async () => {
  const forces = [];
  for (const algorithm of ALGORITHMS) {
    const sideways = load({ on: "top.xMax", pressure: 20, follower: true });
    const result = await solve(stack("QUAD8", 0), [
      ...press(planeStrain, -0.05),
      sideways,
      discreteContact({ ...zone, ...stiff(algorithm) }),
    ]);
    forces.push(result.probe({ field: "contact.force" }));
  }
  expect(forces).toEqual(near(...forces.map(() => forces[2])));
});

test("a body that contact leaves free is named: in a warning if it rests, and in an error if it is pushed", async () => {
  const run = (traction, onWarning) =>
    solve(
      stack("QUAD4", 0),
      [
        planeStrain({ on: ["top", "base"], material }),
        fixed("base"),
        load({ on: "top.yMax", traction }),
        discreteContact(zone),
      ],
      { onWarning },
    );
  const warnings = [];
  await run([0, -1], (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining("free to move along x")]);
  await expect(run([0, 1])).rejects.toThrow("is free to move along");
});

test("a body that no contact can reach is singular at once", async () => {
  const mesh = join([stack("QUAD4", 0), rectangle({ name: "stray", from: [5, 5], to: [6, 6], divisions: 1 })]);
  const terms = [...press(planeStrain, -0.01), planeStrain({ on: "stray", material }), discreteContact(zone)];
  await expect(solve(mesh, terms)).rejects.toThrow('the body in "stray" is free');
});

test("the slave's normal, and the mean one, set the direction of the force", async () => {
  const slope = async (normal) => {
    const mesh = join([
      mapNodes(line({ name: "floor", from: [-2, 0], to: [2, 0], divisions: 1 }), ([x]) => [x, -0.2 * x]),
      rectangle({ name: "top", to: [1, 1], divisions: 1 }),
    ]);
    const result = await solve(mesh, [
      planeStrain({ on: "top", material }),
      support({ on: "top.yMax", ux: 0, uy: -1e-4 }),
      discreteContact({ slave: "top.yMin", master: "floor", normal }),
    ]);
    return total(result, "x", "floor") / total(result, "y", "floor");
  };
  expect([await slope("master"), await slope("slave"), await slope("mean")]).toEqual(
    [0.2, 0, Math.tan(Math.atan(0.2) / 2)].map((x) => expect.closeTo(x, 3)),
  );
});

test("a rigid ring finds its side from a slave that overlaps it, and moves by its supports", async () => {
  const mesh = join([
    ring({ name: "disc", radii: [0.5, 1.01], divisions: [2, 24] }),
    ring({ name: "die", radii: [1, 2], divisions: [1, 24] }),
  ]);
  const terms = [
    planeStrain({ on: "disc", material }),
    support({ on: "disc.inner", ux: 0.3, uy: 0 }),
    support({ on: "die.inner", ux: 0.3 }),
  ];
  const result = await solve(mesh, [
    ...terms,
    discreteContact({ slave: "disc.outer", master: "die.inner", smoothNormals: true }),
  ]);
  const [low, high] = range(result, "contactPressure");
  expect(low).toBeGreaterThan(10);
  expect(high / low).toBeCloseTo(1, 4);
});

test("an automatic penalty honours maxPenetration", async () => {
  const sinking = async (options) =>
    (
      await solve(stack("QUAD4", 0), [
        ...press(planeStrain, -0.02),
        discreteContact({ ...zone, algorithm: "penalty", ...options }),
      ])
    ).probe({ field: "contact.penetration" });
  expect(await sinking({})).toSatisfy((depth) => depth > 1e-5 && depth < 2e-4);
  expect(await sinking({ maxPenetration: 1e-7 })).toSatisfy((depth) => depth > 1e-8 && depth <= 1e-7);
});

test("a check measures without pushing, and warns or stops beyond its tolerance", async () => {
  const warnings = [];
  const run = (options) =>
    solve(stack("QUAD4", 0.01), [...press(planeStrain, -0.03), contactCheck({ ...zone, name: "seat", ...options })], {
      onWarning: (message) => warnings.push(message),
    });
  expect((await run({ tolerance: 0.021, stop: true })).probe({ field: "seat.penetration" })).toBeCloseTo(0.02, 12);
  expect(range(await run({}), "gap")).toEqual(near(-0.02, -0.02));
  expect(warnings).toEqual([expect.stringMatching(/^seat: node \d+ is 0.0200 inside the master/)]);
  await expect(run({ tolerance: 0.019, stop: true })).rejects.toThrow(SolveError);
});

describe("limits", () => {
  const pin = line({ name: "pin", to: [1, 0], divisions: 1 });
  const turned = async (options, times) => {
    const terms = [
      groundSpring({ on: "pin.end", stiffness: [1, 1, 1, 2, 2, 2] }),
      load({ on: "pin.end", force: [3, 0, 0], moment: [0, 0, 6] }),
    ];
    const result = await solve(pin, [...terms, limit({ on: "pin", ...options })], { times });
    return [
      result.probe({ field: "displacement", component: "x", on: "pin.end" }),
      result.probe({ field: "rotation", component: "z", on: "pin.end" }),
      result.probe({ field: "limitForce", on: "pin.end" }),
    ];
  };

  test("hold a sum of any unknowns exactly, or by a spring, and follow time", async () => {
    expect(await turned({ sum: { rz: 1 }, atMost: 1 })).toEqual(near(3, 1, 4));
    expect(await turned({ sum: { ux: 1, rz: 2 }, atMost: 3 })).toEqual(near(1, 1, 2));
    expect(await turned({ sum: { ux: 2 }, atMost: 1, stiffness: 1 })).toEqual(near(1, 3, 1));
    expect(await turned({ sum: { ux: ({ t }) => 1 / t }, atMost: ({ t }) => t }, [0, 1, 2])).toEqual(near(3, 3, 0));
  });

  test("hold a body on their own", async () => {
    const terms = [
      planeStrain({ on: "top", material }),
      support({ on: "top.xMin", ux: 0 }),
      load({ on: "top.yMax", pressure: 2 }),
    ];
    const result = await solve(stack("QUAD4", 0), [...terms, limit({ on: "top.yMin", sum: { uy: -1 }, atMost: 0.5 })]);
    expect(result.probe({ field: "displacement", component: "y", reduce: "min" })).toBeCloseTo(-0.502, 9);
  });
});

test.each([
  [{ normalStiffness: 1 }, 'normalStiffness needs the algorithm "penalty"'],
  [{ tangentStiffness: 1 }, "tangentStiffness needs friction"],
  [{ preconditioner: "dirichlet" }, 'needs the algorithm "projected-cg"'],
  [{ wear: { coefficient: 1, hardness: 1 } }, "wear needs the continuous formulation"],
  [{ friction: -1 }, "friction is -1"],
  [{ algorithm: "penalti" }, 'Did you mean "penalty"'],
  [{ slave: { at: [0, 1] }, normal: "slave" }, "bare nodes"],
  [{ slave: "base.yMax" }, "belongs to the master too"],
])("%j is refused", (options, message) => {
  expect(() =>
    createModel(stack("QUAD4", 0), [...press(planeStrain, 0), discreteContact({ ...zone, ...options })]),
  ).toThrow(message);
});
