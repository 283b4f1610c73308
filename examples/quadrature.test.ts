import { expect, test } from "vitest";
import { errorOf, turnInnerRing } from "./support/two-rings.ts";

const errors = async (cell, quadrature) => (await turnInnerRing(cell, quadrature, 4)).map(errorOf);
const worst = async (cell, quadrature) => Math.max(...(await errors(cell, quadrature)));

test("on linear cells the pressure is right while the meshes match, and swings in between", async () => {
  const [start, quarter, half, , end] = await errors("QUAD4", { rule: "nodes" });
  expect(Math.max(start, end)).toBeLessThan(0.01);
  expect(Math.min(quarter, half)).toBeGreaterThan(0.5);
});

test("quadratic cells swing less, but the nodal rule stays far off on them, where finer rules come near", async () => {
  const nodal = await worst("QUAD8", { rule: "nodes" });
  expect(nodal).toBeLessThan((await worst("QUAD4", { rule: "nodes" })) / 3);
  expect(nodal).toBeGreaterThan(0.2);
  for (const quadrature of [
    { rule: "gauss", order: 10 },
    { rule: "simpson", order: 4 },
    { rule: "newton-cotes", order: 7 },
  ]) {
    expect(await worst("QUAD8", quadrature)).toBeLessThan(nodal / 3);
  }
});

test.each(["QUAD4", "QUAD8"])("the subdivided rule stays within 1 percent all the way round, on %s", async (cell) => {
  expect(await worst(cell, { rule: "subdivided" })).toBeLessThan(0.01);
});
