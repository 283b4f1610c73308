import { load } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { line, mapNodes } from "@fe/mesh";
import { support } from "@fe/model";
import { expect, test } from "vitest";
import { axisymmetricShell, planeStrainShell, planeStressShell } from "../src/index.ts";
import { clamp, mean, solve, steel } from "./support.ts";

const curve = (length, divisions, map) =>
  mapNodes(line({ name: "sheet", to: [length, 0, 0], divisions, cell: "SEG3" }), ([s]) => [...map(s), 0]);
const quarter = (divisions) => curve(Math.PI / 2, divisions, (s) => [Math.cos(s), Math.sin(s)]);
const [EQUATOR, POLE] = [{ at: [1, 0, 0] }, { at: [0, 1, 0] }];
const symmetry = [support({ on: EQUATOR, uy: 0, rz: 0 }), support({ on: POLE, ux: 0, rz: 0 })];
const part = (more) => ({ on: "sheet", material: steel, thickness: 0.01, ...more });

test("a pressed sphere shrinks as a membrane", async () => {
  const result = await solve(quarter(12), [axisymmetricShell(part()), ...symmetry, load({ on: "sheet", pressure: 1 })]);
  expect(mean(result, "displacement", "x", EQUATOR) / (-0.7 / (2 * 1000 * 0.01))).toBeCloseTo(1, 3);
  expect(mean(result, "stress", "zz", "sheet")).toBeCloseTo(-50, 1);
});

test("a clamped cylinder under pressure has the moment of its boundary layer", async () => {
  const terms = [axisymmetricShell(part({ shearFactor: 1e4 })), clamp(EQUATOR), load({ on: "sheet", pressure: -1 })];
  const result = await solve(
    curve(1, 40, (s) => [1, s]),
    terms,
  );
  const decay = (3 * 0.91) ** 0.25 / 0.1;
  expect(Math.abs(mean(result, "reactionMoment", "z", EQUATOR)) * 2 * decay ** 2).toBeCloseTo(1, 3);
  expect(mean(result, "displacement", "x", { at: [1, 1, 0] })).toBeCloseTo(0.1, 5);
});

test.each([
  [planeStressShell, 1, 1e-2],
  [planeStressShell, 1, 1e-4],
  [planeStrainShell, 0.91, 1e-4],
])("a quarter ring does not lock: %o, %f, %f", async (make, softness, thickness) => {
  const force = load({ on: POLE, force: [0, (1000 * thickness ** 3) / 12] });
  const result = await solve(quarter(4), [make(part({ thickness })), clamp(EQUATOR), force]);
  expect(mean(result, "displacement", "y", POLE) / ((softness * Math.PI) / 4)).toBeCloseTo(1, 2.5);
});

test("with the curved metric, a thick arch has Winkler's stresses", async () => {
  const arch = planeStressShell(part({ thickness: 0.6, curvedMetric: true, layers: 10 }));
  const result = await solve(quarter(16), [arch, clamp(EQUATOR), load({ on: POLE, moment: [0, 0, 1] })]);
  const neutral = 0.6 / Math.log(1.3 / 0.7);
  const stressAt = (radius) => (radius - neutral) / (0.6 * (1 - neutral) * radius);
  expect(mean(result, "stressBottom", "yy", EQUATOR) / stressAt(0.7)).toBeCloseTo(1, 2);
  expect(mean(result, "stressTop", "yy", EQUATOR) / stressAt(1.3)).toBeCloseTo(1, 2);
});

test.each([
  [planeStressShell, 1],
  [planeStrainShell, 2 / Math.sqrt(3)],
])("a plastic strip reaches its limit moment: %o", async (make, factor) => {
  const material = vonMises({ young: 1000, poisson: 0.3, hardening: "isotropic", yield: 0.01 });
  const terms = [
    make(part({ material, layers: 6 })),
    clamp({ at: [0, 0, 0] }),
    support({ on: EQUATOR, rz: ({ t }) => 0.2 * t }),
  ];
  const result = await solve(
    curve(1, 1, (s) => [s, 0]),
    terms,
    { times: [0, { to: 1, steps: 10 }] },
  );
  expect(mean(result, "reactionMoment", "z", EQUATOR) / ((factor * 0.01 * 0.01 ** 2) / 4)).toBeCloseTo(1, 3);
});
