import { expect, test } from "vitest";
import { loadStudy, validateStudy } from "../src/index.ts";

/** Two blocks, pressed together to a stress of 1 if they just touch. */
const blocks = (start, rest) => ({
  mesh: [
    { shape: "rectangle", name: "base", from: [0, -1], to: [1, 0], divisions: 2 },
    { shape: "rectangle", name: "top", from: [0, start], to: [1, start + 1], divisions: 4 },
  ],
  materials: { soft: { young: 100, poisson: 0 } },
  parts: [{ on: ["top", "base"], element: "plane-strain", material: "soft" }],
  supports: [
    { on: "base.yMin", ux: 0, uy: 0 },
    { on: "top.yMax", ux: 0, uy: -0.02 },
  ],
  probes: { force: { field: "reaction", component: "y", on: "base.yMin", reduce: "sum" } },
  ...rest,
});
const zone = { slave: "top.yMin", master: "base.yMax" };
const load = async (data) => loadStudy(validateStudy(data));
const forceOf = async (data) => (await (await load(data)).solve()).probes.force;

test.each(["lac", "continuous", "discrete"])("%s pushes an overlap out, unless it is removed", async (formulation) => {
  expect(await forceOf(blocks(-0.04, { contact: [{ ...zone, formulation }] }))).toBeCloseTo(3, 2);
  expect(await forceOf(blocks(-0.04, { contact: [{ ...zone, formulation, removeOverlap: true }] }))).toBeCloseTo(1, 2);
});

test("automatic contact makes the finer body the slave, and says so", async () => {
  const study = await load(blocks(0, { contact: "auto" }));
  expect(study.notes[0]).toMatch(/^contact: "top" .* is slave to "base" and itself$/);
  expect((await study.solve()).probe({ field: "top.forceY" })).toBeCloseTo(1, 7);
  expect(await forceOf(blocks(-0.04, { contact: { auto: { removeOverlap: true, friction: 0.2 } } }))).toBeCloseTo(1, 7);
});

test("a tie glues, and automatic contact takes the tied blocks for one body", async () => {
  const data = blocks(0, { links: [{ type: "tie", ...zone }], contact: "auto" });
  expect((await load(data)).notes).toHaveLength(1);
  expect(await forceOf(data)).toBeCloseTo(1, 9);
});

test("a rigid shape takes expressions", async () => {
  const master = { shape: "plane", through: [0, 0], normal: [0, -1], uy: "-0.03 * t" };
  expect(await forceOf(blocks(1, { contact: [{ slave: "base.yMax", master }] }))).toBeCloseTo(3, 7);
});

test.each([
  ["automatic", 'contact: cannot be "automatic"'],
  [{ auto: { fricton: 1 } }, 'contact.auto: unknown key "fricton"'],
  [[{ ...zone, algorithm: "penalty" }], 'contact[0]: unknown key "algorithm"'],
  [[{ ...zone, master: { shape: "sphere", centre: [0, 0] } }], "contact[0].master.radius: is missing"],
  [[{ ...zone, master: { shape: "cone", centre: [0, 0], radius: 1 } }], 'contact[0].master.shape: cannot be "cone"'],
  [[{ ...zone, master: { of: "base", exept: "top" } }], 'contact[0].master: unknown key "exept"'],
])("the contact %j is refused", async (contact, message) => {
  await expect(load(blocks(0, { contact }))).rejects.toThrow(message);
});
