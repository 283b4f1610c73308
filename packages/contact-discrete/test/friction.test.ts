import { groundSpring, load, planeStrain, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { box, join, line, mapNodes, rectangle } from "@fe/mesh";
import { checkTangent, createModel, displacement, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { discreteContact } from "../src/index.ts";
import { ALGORITHMS, fixed, material, solve, stack, stiff, zone } from "./support.ts";

/**
 * One bare node on springs of stiffness 10, pressed with the force 5 on a rigid belt of many faces that moves under it.
 */
function onBelt(options, motion, times, inSpace = true) {
  const belt = inSpace
    ? box({ name: "belt", from: [-3, -3, -1], to: [3, 3, 0], divisions: [13, 11, 1] })
    : rectangle({ name: "belt", from: [-3, -1], to: [3, 0], divisions: [13, 1] });
  const master = inSpace ? "belt.zMax" : "belt.yMax";
  return solve(
    join([belt, line({ name: "pin", to: [0, 1, 1].slice(0, inSpace ? 3 : 2), divisions: 1 })]),
    [
      groundSpring({ on: "pin.start", stiffness: inSpace ? [10, 10, 10] : [10, 10] }),
      load({ on: "pin.start", force: inSpace ? [0, 0, -5] : [0, -5] }),
      support({ on: master, ...motion }),
      discreteContact({ slave: "pin.start", master, friction: 0.4, ...options }),
    ],
    { times, keep: "all" },
  );
}
const pin = (result, field, component, time) => result.probe({ field, component, on: "pin.start", time });

describe.each(
  ALGORITHMS.flatMap((algorithm) =>
    [{}, { tangentStiffness: 1e12 }].map((tangent) => ({
      ...stiff(algorithm),
      frictionAlgorithm: tangent.tangentStiffness ? "penalty" : "lagrangian",
      ...tangent,
    })),
  ),
)("%j", (options) => {
  test.each([true, false])(
    "a pin sticks, slides over faces, sticks again and slides back (in space: %s)",
    async (inSpace) => {
      const path = [0, 0, 0.1, 2, 1.7, -1];
      const [c, s] = inSpace ? [0.6, 0.8] : [1, 0];
      const travel =
        (share) =>
        ({ t }) =>
          share * (path[Math.floor(t)] + (t % 1) * ((path[Math.ceil(t)] ?? 0) - path[Math.floor(t)]));
      const result = await onBelt(options, { ux: travel(c), uy: travel(s) }, [0, 1, 2, 3, 4, 5], inSpace);
      [0.1, 0.2, -0.1, -0.2].forEach((offset, k) => {
        expect(pin(result, "displacement", "x", k + 2)).toBeCloseTo(c * offset, 6);
        expect(pin(result, "contactTangentForce", "x", k + 2)).toBeCloseTo(10 * c * offset, 5);
        expect(pin(result, "contactStatus", undefined, k + 2)).toBe(k % 2 ? 2 : 1);
      });
      expect(pin(result, "slip")).toBeCloseTo(1.8 + 2.6, 5);
      expect(result.probe({ field: "contact.force" })).toBeCloseTo(Math.hypot(5, 2), 5);
    },
  );

  test("a block that only friction holds stays on a slope, and slides off a steeper one", async () => {
    const rest = (pull) =>
      solve(
        join([
          rectangle({ name: "base", from: [-1, -1], to: [5, 0], divisions: [7, 2] }),
          rectangle({ name: "top", from: [0, 0.3], to: [4, 1.3], divisions: [6, 2] }),
        ]),
        [
          planeStrain({ on: ["base", "top"], material }),
          fixed("base.yMin"),
          load({ on: "top", bodyForce: [pull, -1] }),
          discreteContact({ ...zone, friction: 0.5, ...options }),
        ],
      );
    const result = await rest(0.4);
    expect(result.probe({ field: "contact.forceX" })).toBeCloseTo(-1.6, 6);
    expect(result.probe({ field: "displacement", component: "x", on: "top", reduce: "max" })).toBeLessThan(0.2);
    await expect(rest(0.6)).rejects.toThrow('the body in "top" is free to move along');
  });
});

test("a tangential spring keeps its stretch from step to step, and from face to face", async () => {
  const result = await onBelt({ tangentStiffness: 30 }, { ux: ({ t }) => Math.min(t, 1) * 0.1 + Math.max(0, t - 4) }, [
    0,
    { to: 5, steps: 5 },
  ]);
  expect(pin(result, "displacement", "x", 4)).toBeCloseTo(0.075, 8);
  expect(pin(result, "displacement", "x", 5)).toBeCloseTo(0.2, 8);
});

test("friction can be taken from a node, or from one direction", async () => {
  const dragged = async (options) => {
    const result = await onBelt(options, { ux: 1, uy: 1 }, [0, 1]);
    return ["x", "y"].map((component) => Number(pin(result, "displacement", component).toFixed(8)) + 0);
  };
  expect(await dragged({ excludeFriction: "pin" })).toEqual([0, 0]);
  expect(await dragged({ excludeFrictionAlong: [{ on: "pin", direction: [1, 0, 0] }] })).toEqual([0, 0.2]);
});

test("nodes that supports drag along still meet friction, and those on a plane of symmetry stick without conflict", async () => {
  const terms = [
    solid({ on: ["base", "top"], material }),
    fixed("base"),
    support({ on: "top.yMax", uy: -0.01 }),
    discreteContact({ ...zone, friction: 0.3 }),
  ];
  const dragged = await solve(stack("HEXA8", 0), [...terms, support({ on: "top", ux: 0.05, uz: 0 })]);
  expect(dragged.probe({ field: "contact.forceX" })).toBeCloseTo(-3, 6);
  const halved = await solve(stack("HEXA8", 0), [
    ...terms,
    support({ on: "top.zMin", uz: 0 }),
    support({ on: "top.yMax", ux: 1e-4 }),
  ]);
  expect(halved.probe({ field: "contactStatus", reduce: "max" })).toBe(1);
  expect(
    halved.probe({
      field: "contactTangentForce",
      component: "z",
      on: { of: "top.zMin", except: "top.yMax" },
      reduce: "sum",
    }),
  ).toBeCloseTo(0, 9);
});

describe.each([
  ["QUAD4", planeStrain],
  ["QUAD9", planeStrain],
  ["HEXA8", solid],
  ["TETRA10", solid],
])("the tangent is exact on curved %s faces", (cell, element) => {
  const inSpace = element === solid;
  const piece = (name, from, to) =>
    inSpace
      ? box({ name, from, to, divisions: 1, cell })
      : rectangle({ name, from: from.slice(0, 2), to: to.slice(0, 2), divisions: 1, cell });
  const mesh = mapNodes(
    join([piece("base", [-1, -1, -1], [1, 0, 1]), piece("top", [-0.5, -0.05, -0.35], [0.6, 1, 0.42])]),
    ([x, y, z]) => [x, y + 0.1 * x * x + 0.15 * x * z, z],
  );

  test.each([
    ["without friction", { algorithm: "lagrangian" }],
    ["in stick", { algorithm: "lagrangian", friction: 50 }],
    ["in slip", { algorithm: "lagrangian", friction: 0.05 }],
    ["on springs", { algorithm: "penalty", normalStiffness: 1e4, tangentStiffness: 500, friction: 50 }],
  ])("%s", (_, options) => {
    const model = createModel(mesh, [
      element({ on: ["base", "top"], material: elastic({ young: 100, poisson: 0.3 }) }),
      discreteContact({ ...zone, ...options }),
    ]);
    const { nodeOf } = model.unknowns;
    const values = Float64Array.from(nodeOf, (node, i) =>
      node < 0 ? 0.004 + 0.002 * Math.sin(7 * i) : 0.005 * Math.sin(3 * i),
    );
    model.unknowns.table(displacement).forEach((unknown, k) => {
      if (k % 3 === 0 && mesh.coordinates[k + 1] > -0.5 && k > mesh.coordinates.length / 2 - 1) values[unknown] += 0.08;
    });
    expect(checkTangent(model, { values }).error).toBeLessThan(1e-6);
  });
});
