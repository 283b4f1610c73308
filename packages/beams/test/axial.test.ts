import { load, pointMass } from "@fe/elements";
import { elastic, neoHookean, temperatureDependent, vonMises } from "@fe/materials";
import { createMesh, line } from "@fe/mesh";
import { checkTangent, createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { bar, cable } from "../src/index.ts";
import { pin, reader, solve, steel, YOUNG } from "./support.ts";

const section = { shape: "general", area: 0.5 };
const segments = (nodes, pairs) =>
  createMesh({
    nodes,
    cells: pairs.map((pair) => ({ type: "SEG2", nodes: pair })),
    cellGroups: { rod: [...pairs.keys()] },
  });
const planar = support({ on: "rod", uz: 0 });

describe("bars", () => {
  test("a truss of three yields first in the middle, and then bears its limit load", async () => {
    const material = vonMises({ young: YOUNG, poisson: 0.3, hardening: "isotropic", yield: 2 });
    const tops = [-1, 0, 1].map((x) => [x, 1, 0]);
    const mesh = segments(
      [[0, 0, 0], ...tops],
      [1, 2, 3].map((top) => [0, top]),
    );
    const terms = [
      bar({ on: "rod", material, section }),
      planar,
      pin({ at: tops }),
      pin({ at: [0, 0, 0] }, { uy: ({ t }) => -t }),
    ];
    const result = await solve(mesh, terms, { times: [0, 1e-3, 3e-3, 1e-2], keep: "all" });
    const pullAt = (time) => result.probe({ field: "reaction", component: "y", on: { at: tops }, reduce: "sum", time });
    expect(pullAt(1e-3)).toBeCloseTo(0.5 * (1 + Math.SQRT1_2), 10);
    expect(pullAt(3e-3)).toBeCloseTo(1 + 1.5 * Math.SQRT1_2, 10);
    expect(pullAt(1e-2)).toBeCloseTo(1 + Math.SQRT2, 10);
    expect(reader(result)("equivalentPlasticStrain", undefined, tops[1])).toBeCloseTo(8e-3, 10);
  });

  test("a shallow truss snaps through as von Mises found", async () => {
    const mesh = segments(
      [
        [0, 0, 0],
        [1, 0.2, 0],
      ],
      [[0, 1]],
    );
    const member = bar({ on: "rod", material: steel, section, kinematics: "large-rotation" });
    const terms = [member, pin({ at: [0, 0, 0] }), pin({ at: [1, 0.2, 0] }, { uy: -0.3 })];
    const force = (YOUNG * 0.5 * (0.1 ** 2 - 0.2 ** 2) * -0.1) / (2 * 1.04 ** 1.5);
    expect(reader(await solve(mesh, terms))("reaction", "y", [1, 0.2, 0])).toBeCloseTo(force, 10);
  });

  test("a rubber band has the force and the true stress of its stretch", async () => {
    const material = neoHookean({ shear: 3, bulk: 3e7 });
    const terms = [bar({ on: "rod", material, section }), pin("rod", { ux: ({ x }) => x })];
    const at = reader(await solve(line({ name: "rod", to: [1, 0, 0], divisions: 1 }), terms));
    expect(at("sectionForce", "x", [1, 0, 0])).toBeCloseTo(0.5 * 3 * (2 - 1 / 4), 4);
    expect(at("maxNormalStress", undefined, [1, 0, 0])).toBeCloseTo(3 * (4 - 1 / 2), 4);
  });

  test.each([
    ["large-rotation", (1.5 * YOUNG * 0.625) / (1 - 2 * 0.25 * 0.625)],
    ["large-strain", (YOUNG * Math.log(1.5)) / 1.5 ** (1 - 2 * 0.25)],
  ])("in %s, the true stress of an elastic bar is on its narrowed section", async (kinematics, stress) => {
    const terms = [bar({ on: "rod", material: steel, section, kinematics }), pin("rod", { ux: ({ x }) => x / 2 })];
    const at = reader(await solve(line({ name: "rod", to: [1, 0, 0], divisions: 1 }), terms));
    expect(at("maxNormalStress", undefined, [1, 0, 0])).toBeCloseTo(stress, 9);
  });

  test("a temperature softens a material that has no expansion", async () => {
    const lawAt = (temperature) => elastic({ young: YOUNG - temperature, poisson: 0.3 });
    const terms = [
      bar({ on: "rod", material: temperatureDependent(lawAt, { referenceTemperature: 20 }), section }),
      pin("rod", { ux: ({ x }) => x / 100 }),
      load({ on: "rod", temperatureRise: 180 }),
    ];
    const at = reader(await solve(line({ name: "rod", to: [1, 0, 0], divisions: 1 }), terms));
    expect(at("maxNormalStress", undefined, [1, 0, 0])).toBeCloseTo((YOUNG - 200) / 100, 10);
  });

  test("a tapered SEG3 stretches exactly", async () => {
    const member = bar({ on: "rod", material: steel, section: { shape: "general", area: ({ x }) => 1 + x } });
    const supports = [pin({ at: [0, 0, 0] }), support({ on: { at: [1, 0, 0] }, uy: 0, uz: 0 })];
    const mesh = line({ name: "rod", to: [1, 0, 0], divisions: 1, cell: "SEG3" });
    const at = reader(await solve(mesh, [member, ...supports, load({ on: { at: [1, 0, 0] }, force: [YOUNG, 0, 0] })]));
    expect(at("displacement", "x", [1, 0, 0])).toBeCloseTo(Math.LN2, 10);
    expect(at("sectionForce", "x", [0.5, 0, 0])).toBeCloseTo(YOUNG, 8);
  });

  test("a distributed moment is refused", async () => {
    const terms = [
      bar({ on: "rod", material: steel, section }),
      pin("rod"),
      load({ on: "rod", distributedMoment: [0, 0, 1] }),
    ];
    await expect(solve(line({ name: "rod", to: [1, 0, 0], divisions: 1 }), terms)).rejects.toThrow(
      /does not support a distributedMoment/,
    );
  });
});

describe("cables", () => {
  test("each end of a SEG3 has the force of its own leg", async () => {
    const terms = [
      cable({ on: "rod", material: steel, section }),
      support({ on: "rod", uy: 0, uz: 0 }),
      pin({ at: [0, 0, 0] }),
      load({
        on: {
          at: [
            [0.5, 0, 0],
            [1, 0, 0],
          ],
        },
        force: [1, 0, 0],
      }),
    ];
    const result = await solve(line({ name: "rod", to: [1, 0, 0], divisions: 1, cell: "SEG3" }), terms);
    expect(result.probe({ field: "sectionForceStart", component: "x", reduce: "max" })).toBeCloseTo(2, 8);
    expect(result.probe({ field: "sectionForceEnd", component: "x", reduce: "max" })).toBeCloseTo(1, 8);
  });

  /** Of a cable of the length 2 and the weight 1 for each unit of it, whose horizontal force is `pull`. */
  const catenary = (pull, stiffness) => ({
    span: 2 * (pull / stiffness + pull * Math.asinh(1 / pull)),
    sag: 1 / (2 * stiffness) + Math.hypot(pull, 1) - pull,
  });
  const hang = async (cells, pull, stiffness) => {
    const material = elastic({ young: stiffness / 0.5, poisson: 0, density: 2 });
    const ends = [pin({ at: [0, 0, 0] }), pin({ at: [2, 0, 0] }, { ux: catenary(pull, stiffness).span - 2 })];
    const mesh = line({ name: "rod", to: [2, 0, 0], divisions: cells });
    return solve(mesh, [cable({ on: "rod", material, section }), ...ends, load({ gravity: [0, 0, -1] })]);
  };

  test.each([
    [0.2, 1e3],
    [0.2, 1e7],
    [1, 10],
    [1, 1e5],
    [20, 1e4],
    [20, 1e7],
    [300, 1e8],
  ])(
    "a straight one falls into the catenary of the pull %f and the stiffness %f, in one step",
    async (pull, stiffness) => {
      const errors = [];
      for (const cells of [20, 40]) {
        const result = await hang(cells, pull, stiffness);
        expect(result.stats.steps).toBe(1);
        errors.push(-reader(result)("displacement", "z", [1, 0, 0]) / catenary(pull, stiffness).sag - 1);
        expect(reader(result)("reaction", "x", [2, 0, 0]) / pull).toBeCloseTo(1, 2);
      }
      expect(Math.abs(errors[1])).toBeLessThan(1e-3);
      expect(errors[0] / errors[1]).toBeCloseTo(4, 0.5);
    },
  );

  test("a string deflects by its tension, and slackens as it warms", async () => {
    const terms = [
      cable({ on: "rod", material: steel, section, tension: 5 }),
      pin({
        at: [
          [0, 0, 0],
          [2, 0, 0],
        ],
      }),
    ];
    const loads = [load({ on: "rod", traction: [0, 1e-4, 0], temperatureRise: 2 })];
    const at = reader(await solve(line({ name: "rod", to: [2, 0, 0], divisions: 4 }), [...terms, ...loads]));
    expect(at("displacement", "y", [1, 0, 0]) / (1e-4 / (2 * 4))).toBeCloseTo(1, 6);
  });

  test("of two in a row, the one that is pushed goes slack", async () => {
    const terms = [
      cable({ on: "rod", material: steel, section }),
      pin({
        at: [
          [0, 0, 0],
          [2, 0, 0],
        ],
      }),
    ];
    const push = load({ on: { at: [1, 0, 0] }, force: [1, 0, 0] });
    const at = reader(await solve(line({ name: "rod", to: [2, 0, 0], divisions: 2 }), [...terms, push]));
    expect(at("reaction", "x", [0, 0, 0])).toBeCloseTo(-1 / (1 + 1e-4), 8);
  });

  const vee = segments(
    [
      [0, 0, 0],
      [1, -2, 0],
      [4, 0, 0],
    ],
    [
      [0, 1],
      [1, 2],
    ],
  );
  const rope = cable({
    on: "rod",
    material: elastic({ young: 1e9, poisson: 0 }),
    section,
    pulleys: { at: [1, -2, 0] },
  });

  test("a weight on a pulley runs to the lowest point of an ellipse", async () => {
    const weight = [pointMass({ on: { at: [1, -2, 0] }, mass: 2 }), load({ gravity: [0, -1, 0] })];
    const result = await solve(
      vee,
      [
        rope,
        pin({
          at: [
            [0, 0, 0],
            [4, 0, 0],
          ],
        }),
        ...weight,
      ],
      { onWarning() {} },
    );
    const half = (Math.sqrt(5) + Math.sqrt(13)) / 2;
    const [at, depth] = [reader(result), Math.sqrt(half ** 2 - 4)];
    expect(at("displacement", "x", [1, -2, 0])).toBeCloseTo(1, 6);
    expect(at("displacement", "y", [1, -2, 0])).toBeCloseTo(2 - depth, 6);
    for (const x of [0, 4]) expect(at("sectionForce", "x", [x, 0, 0])).toBeCloseTo(half / depth, 5);
  });

  test("the tangent over a pulley is exact", () => {
    const check = checkTangent(createModel(vee, [rope]), {
      values: Float64Array.of(-0.1, 0.2, 0.3, 0.4, -0.3, 0.1, 0.5, 0, -0.2),
    });
    expect(check.error, check.worst).toBeLessThan(1e-6);
  });

  test("a pulley at its end is refused", () => {
    const bad = cable({ on: "rod", material: steel, section, pulleys: { at: [0, 0, 0] } });
    expect(() => createModel(vee, [bad])).toThrow(/meet at the pulley on node 1/);
  });
});
