import { lacContact } from "@fe/contact-lac";
import { solid } from "@fe/elements";
import { directSolver } from "@fe/linalg";
import { elastic } from "@fe/materials";
import { box, join } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { expect, test } from "vitest";
import { solveStatic } from "../src/index.ts";

const model = createModel(
  join([
    box({ name: "slab", from: [-1, -1, -1], to: [2, 1, 0], divisions: [6, 4, 2] }),
    box({ name: "pad", from: [-0.6, -0.6, 0], to: [0.6, 0.6, 0.5], divisions: [4, 4, 2] }),
  ]),
  [
    solid({ on: ["slab", "pad"], material: elastic({ young: 1000, poisson: 0.3 }), kinematics: "large-rotation" }),
    support({ on: "slab.zMin", ux: 0, uy: 0, uz: 0 }),
    support({ on: "pad.zMax", ux: ({ t }) => 0.4 * Math.max(0, t - 1), uy: 0, uz: -0.02 }),
    lacContact({ slave: "pad.zMin", master: "slab.zMax", friction: 0.3 }),
  ],
);

/** A solver that claims a price for its factors, as it would for a large model. */
const priced = (priceInSolves) => ({
  analyse: (pattern) => Object.assign(directSolver().analyse(pattern), { priceInSolves }),
});

test("dear factors are reused, and the answer stays the same", async () => {
  const times = [0, 1, { to: 2, steps: 5 }];
  const [plain, ...others] = await Promise.all(
    [undefined, 3, 40].map((price) => solveStatic(model, { times, solver: priced(price) })),
  );
  const drag = (result) => result.probe({ field: "reaction", component: "x", on: "pad.zMax", reduce: "sum" });
  for (const result of others) expect(drag(result) / drag(plain)).toBeCloseTo(1, 6);
  expect(others[1].stats.factorizations).toBeLessThan(0.7 * plain.stats.factorizations);
});
