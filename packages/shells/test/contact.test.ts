import { contactCheck } from "@fe/contact";
import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { findContact, lacContact, tieLink } from "@fe/contact-lac";
import { load, solid } from "@fe/elements";
import { box, join, mirror, orient, translate } from "@fe/mesh";
import { checkTangent, createModel, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { shell } from "../src/index.ts";
import { arc, CELLS, clamp, cork, mean, plate, range, seededRandom, solve, steel, valuesOf } from "./support.ts";

const FORMULATIONS = Object.entries({ lacContact, continuousContact, discreteContact });
const sheet = (on, options) => shell({ on, material: cork, thickness: 0.1, ...options });
const both = (value, digits) => [value, value].map((one) => expect.closeTo(one, digits));
const level = (name, z, divisions, cell = "QUAD8", normal = 1) =>
  orient(translate(plate(cell, [1, 1], divisions, name), { by: [0, 0, z] }), {
    on: name,
    towards: [0, 0, normal],
    near: [0, 0, z],
  });
const block = (name, low, high, divisions) =>
  box({ name, from: [0, 0, low], to: [1, 1, high], divisions: [divisions, divisions, 1] });
const guided = (on) => support({ on, ux: 0, uy: 0 });
const down = (on) => load({ on, traction: [0, 0, -2] });
const heights = (result, on) => range(result, "displacement", "z", on);
const total = (result, component, on) => result.probe({ field: "reaction", component, on, reduce: "sum" });

describe.each(FORMULATIONS)("%s", (_, contact) => {
  test.each([
    ["both", 1, 1, 0.15],
    ["slave", 1, -1, 0.25],
    ["master", -1, 1, 0.2],
    ["none", -1, -1, 0.3],
  ])(
    "with the thickness of %s, a plate falls onto another whichever way they face",
    async (thickness, up, base, fall) => {
      const mesh = join([level("top", 0.3, 3, "QUAD8", up), level("base", 0, 2, "TRIA6", base)]);
      const result = await solve(mesh, [
        sheet("top"),
        sheet("base", { thickness: 0.2 }),
        clamp("base"),
        guided("top"),
        down("top"),
        contact({ slave: "top", master: "base", thickness }),
      ]);
      expect(heights(result, "top")).toEqual(both(-fall, 6));
      expect(range(result, "gap", undefined, "top")).toEqual(both(0, 6));
      expect(total(result, "z", "base")).toBeCloseTo(2, 6);
    },
  );

  test.each(CELLS)("a %s shell presses on a solid evenly, as slave and as master", async (cell) => {
    const mesh = join([level("top", 0.06, 2, cell), block("base", -1, 0, 2)]);
    for (const [slave, master] of [
      ["top", "base.zMax"],
      ["base.zMax", "top"],
    ]) {
      const result = await solve(mesh, [
        sheet("top", { thickness: 0.1 }),
        solid({ on: "base", material: cork }),
        support({ on: "base.zMin", ux: 0, uy: 0, uz: 0 }),
        guided("top"),
        slave === "top" ? down("top") : support({ on: "top", uz: -0.012 }),
        contact({ slave, master }),
      ]);
      expect(heights(result, "base.zMax")).toEqual(both(-0.002, 5));
      expect(heights(result, "top")).toEqual(both(-0.012, 5));
      expect(range(result, "contactPressure", undefined, slave)).toEqual(both(2, 2));
    }
  });

  test("a plate is dragged over a rigid surface against Coulomb's friction", async () => {
    const floor = translate(plate("QUAD4", [3, 3], 2, "floor"), { by: [-1, -1, 0] });
    const result = await solve(
      join([level("top", 0.05, 2), floor]),
      [
        sheet("top", { kinematics: "large-rotation" }),
        support({ on: "top.xMax", ux: ({ t }) => 0.8 * t, uy: 0 }),
        down("top"),
        contact({ slave: "top", master: "floor", friction: 0.3 }),
      ],
      { times: [0, { to: 1, steps: 4 }] },
    );
    expect(total(result, "x", "top.xMax")).toBeCloseTo(0.6, 5);
    expect(heights(result, "top")).toEqual(both(0, 6));
  });

  test("a leaf spring shares its load with the one beneath, in large rotation", async () => {
    const leaf = (name, z, count) => translate(plate("QUAD8", [1, 0.1], [count, 1], name), { by: [0, 0, z] });
    const thin = { thickness: 0.004, kinematics: "large-rotation" };
    const force = (scale) => load({ on: "top.xMax", traction: [0, 0, ({ t }) => -scale * 1e-5 * t] });
    const times = [0, { to: 1, steps: 4 }];
    const alone = await solve(leaf("top", 0, 10), [sheet("top", thin), clamp("top.xMin"), force(1)], { times });
    const result = await solve(
      join([leaf("top", 0.004, 10), leaf("base", 0, 8)]),
      [
        sheet(["top", "base"], thin),
        clamp(["top.xMin", "base.xMin"]),
        force(2),
        contact({ slave: "top", master: "base" }),
      ],
      { times },
    );
    const sag = (solved, on) => mean(solved, "displacement", "z", on);
    expect(sag(alone, "top.xMax")).toBeLessThan(-0.4);
    expect(sag(result, "base.xMax") / sag(alone, "top.xMax")).toBeCloseTo(1, 1.2);
  });

  test("a thickness that varies is met where it stands out", async () => {
    const mesh = join([level("top", 0.2, 2), level("floor", 0, 1, "QUAD4")]);
    const wedge = sheet("top", { thickness: ({ x }) => 0.1 + 0.002 * x });
    const result = await solve(mesh, [wedge, guided("top"), down("top"), contact({ slave: "top", master: "floor" })]);
    expect(heights(result, "top")).toEqual([-0.15, -0.149].map((height) => expect.closeTo(height, 4.3)));
  });

  test("removeOverlap takes in the thickness", async () => {
    const mesh = join([level("top", 0.02, 2), level("floor", 0, 1, "QUAD4")]);
    const zone = contact({ slave: "top", master: "floor", removeOverlap: true });
    expect(heights(await solve(mesh, [sheet("top"), guided("top"), down("top"), zone]), "top")).toEqual(both(0, 7));
  });

  test("the tangent of two curved shells that rub is exact", () => {
    const shape = { angle: 0.6, length: 1 };
    const mesh = join([
      arc("QUAD8", { ...shape, radius: 2 }, 1, "base"),
      translate(arc("QUAD8", { angle: 0.3, length: 0.5, radius: 2.09 }, 1, "top"), { by: [0.2, 0.2, -0.02] }),
    ]);
    const part = sheet(["top", "base"], { kinematics: "large-rotation", material: steel });
    const model = createModel(mesh, [part, contact({ slave: "top", master: "base", friction: 0.3 })]);
    const random = seededRandom(3);
    const check = checkTangent(model, {
      values: valuesOf(model, () => [0, 0, 0, 0, 0, 0].map(() => 0.003 * random())),
    });
    expect(check.error, check.worst).toBeLessThan(1e-3);
  });
});

const pinched = (zones, onWarning) =>
  solve(
    join([block("die", -1.05, -0.05, 2), level("blank", 0, 3), block("punch", 0.06, 1.06, 4)]),
    [
      sheet("blank"),
      solid({ on: ["die", "punch"], material: cork }),
      guided("blank"),
      support({ on: "die.zMin", ux: 0, uy: 0, uz: 0 }),
      support({ on: "punch.zMax", ux: 0, uy: 0, uz: -0.014 }),
      ...zones,
    ],
    { onWarning },
  );

test.each([
  ["slave", [lacContact({ slave: "blank", master: ["die.zMax", "punch.zMin"] })]],
  ["master", [lacContact({ slave: ["die.zMax", "punch.zMin"], master: "blank" })]],
  ...FORMULATIONS.map(([name, contact]) => [
    `${name} in two zones`,
    ["die.zMax", "punch.zMin"].map((master) => contact({ slave: "blank", master })),
  ]),
])("a shell is pinched from both sides: %s", async (_, zones) => {
  const result = await pinched(zones);
  expect(total(result, "z", "die.zMin")).toBeCloseTo(2, 1.5);
  expect(mean(result, "displacement", "z", "blank")).toBeCloseTo(-0.002, 4);
});

test("the other formulations warn of a second side in one zone", async () => {
  const warnings = [];
  await pinched([discreteContact({ slave: "blank", master: ["die.zMax", "punch.zMin"] })], (text) =>
    warnings.push(text),
  );
  expect(warnings.join()).toMatch(/element \d+ faces the second side of a shell.*give each side a zone/);
});

test("a stack of thin plates and a block finds its own contact", async () => {
  const levels = [level("a", 0.011, 2), level("b", 0.032, 3, "TRIA6", -1), level("c", 0.053, 4)];
  const given = join([block("base", -0.02, 0, 2), ...levels]);
  const { mesh, zones } = findContact(given, { solids: "base", shells: ["a", "b", "c"], rigid: [] });
  const result = await solve(mesh, [
    sheet(["a", "b", "c"], { thickness: 0.02 }),
    solid({ on: "base", material: cork }),
    support({ on: "base.zMin", ux: 0, uy: 0, uz: 0 }),
    guided(["a", "b", "c"]),
    down("c"),
    ...zones.map(lacContact),
  ]);
  expect(zones.map(({ name }) => name).sort()).toEqual(["a", "b", "base", "c"]);
  for (const [k, on] of ["a", "b", "c"].entries())
    expect(mean(result, "displacement", "z", on)).toBeCloseTo(-0.001 * (k + 1) - 4e-5, 4);
});

test("shells find their contact without any solid", async () => {
  const { mesh, zones } = findContact(join([level("top", 0.3, 3), level("base", 0, 2, "TRIA6")]), {
    shells: ["top", "base"],
  });
  const result = await solve(mesh, [
    sheet(["top", "base"]),
    clamp("base"),
    guided("top"),
    down("top"),
    ...zones.map(lacContact),
  ]);
  expect(heights(result, "top")).toEqual(both(-0.2, 6));
});

test("a rigid sphere meets the skin of a plate, from either side", async () => {
  for (const side of [1, -1]) {
    const master = { shape: "sphere", centre: [0.5, 0.5, 4.06 * side], radius: 4, uz: -0.03 * side };
    const result = await solve(level("top", 0, 12), [
      sheet("top"),
      clamp(["top.xMin", "top.xMax"]),
      lacContact({ slave: "top", master }),
    ]);
    expect(mean(result, "displacement", "z", { at: [0.5, 0.5, 0] }) * side).toBeCloseTo(-0.02, 2.7);
  }
});

test("a tube that is pinched touches itself, a wall's thickness apart", async () => {
  const half = arc("QUAD8", { radius: 1, angle: Math.PI, length: 0.2 }, [40, 1], "tube");
  const result = await solve(
    join([half, mirror(half, { normal: [1, 0, 0] })], { weld: true }),
    [
      sheet("tube", { thickness: 0.04, kinematics: "large-rotation" }),
      clamp("tube.xMax"),
      guided("tube.xMin"),
      load({ on: "tube.xMin", traction: [0, 0, ({ t }) => -0.06 * t] }),
      lacContact({ slave: "tube", master: "tube", friction: 0.2 }),
    ],
    { times: [0, { to: 1, steps: 6 }] },
  );
  expect(mean(result, "displacement", "z", "tube.xMin")).toBeCloseTo(-1.96, 2);
  expect(result.probe({ field: "contact.normalForce" })).toBeGreaterThan(0.002);
  expect(result.stats.steps).toBe(6);
});

test("a check measures from skin to skin", async () => {
  const mesh = join([level("top", 0.3, 2), level("base", 0, 3)]);
  const parts = [sheet(["top", "base"]), clamp(["top", "base"])];
  const result = await solve(mesh, [...parts, contactCheck({ slave: "top", master: "base" })]);
  expect(range(result, "gap", undefined, "top")).toEqual(both(0.2, 9));
});

test("a shell that is tied onto a solid passes a uniform pressure", async () => {
  const result = await solve(join([level("top", 0.05, 3), block("base", -1, 0, 2)]), [
    sheet("top"),
    solid({ on: "base", material: cork }),
    support({ on: "base.zMin", ux: 0, uy: 0, uz: 0 }),
    down("top"),
    tieLink({ slave: "top", master: "base.zMax" }),
  ]);
  expect(heights(result, ["top", "base.zMax"])).toEqual(both(-0.002, 9));
});
