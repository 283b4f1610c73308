import { checkFormulation } from "@fe/contact-kit";
import { expect, test } from "vitest";
import { continuousContact } from "../src/index.ts";

const seeds = (first, count) => Array.from({ length: count }, (_, k) => first + k);
const check = (options, stated, seed, traits) =>
  checkFormulation({ contact: (zone) => continuousContact({ ...zone, ...options }), ...stated }, [seed], traits);

// The kit takes its means by a rule of its own, which is not cut at the master's edges and is off by about 1e-3.
// Its weights also blend the tractions of neighbouring multipliers, each of which has a cone about its own normal.
const IN_THE_MEAN = { measure: "weighted", admissible: { gap: 0.01, slip: 0.01, force: 1e-3 } };

test.each(seeds(3, 12))("the default meets the contact conditions in the mean, on problem %i", async (seed) => {
  expect(await check({}, IN_THE_MEAN, seed)).toEqual([]);
});

test.each(
  ["augmented", "stabilised", "standard"].flatMap((algorithm, k) =>
    seeds(100 + 10 * k, 4).map((seed) => [algorithm, seed]),
  ),
)("%s meets them at the nodes under the nodal rule, on problem %i", async (algorithm, seed) => {
  const traits = seed % 2 ? { space: "plane-strain" } : { space: "3d", slaveCell: "HEXA8" };
  expect(await check({ algorithm, quadrature: { rule: "nodes" } }, { measure: "node" }, seed, traits)).toEqual([]);
});

test.each(seeds(200, 4))("the penalty meets them but for its springs, on problem %i", async (seed) => {
  const stated = { measure: "weighted", admissible: { ...IN_THE_MEAN.admissible, gap: 0.05, slip: 0.05 } };
  expect(
    await check({ algorithm: "penalty" }, stated, seed, { space: seed % 2 ? "plane-strain" : "axisymmetric" }),
  ).toEqual([]);
});
