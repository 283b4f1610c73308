import { checkFormulation, checkProblem, randomProblem } from "@fe/contact-kit";
import { describe, expect, test } from "vitest";
import { discreteContact } from "../src/index.ts";

const projected = (preconditioner, lineSearch) => ({ algorithm: "projected-cg", preconditioner, lineSearch });
const EXACT = [
  { algorithm: "active-set" },
  projected("none", "projected"),
  projected("none", "admissible"),
  projected("dirichlet", "projected"),
  projected("dirichlet", "admissible"),
  { algorithm: "lagrangian" },
];
const named = (options) => [Object.values(options).join(", "), options];
const seeds = (first, count) => Array.from({ length: count }, (_, k) => first + k);

/**
 * An automatic spring gives by a hundredth of what its cell does, and a cell under a punch by about the whole travel.
 */
const SPRING = 0.05;

function formulation({ frictionAlgorithm, tangentStiffness, ...options }) {
  return {
    contact: (zone) =>
      discreteContact({ ...zone, ...options, ...(zone.friction ? { frictionAlgorithm, tangentStiffness } : {}) }),
    measure: "node",
    cornersOnly: ["QUAD8"],
    admissible: {
      gap: options.algorithm === "penalty" ? SPRING : undefined,
      slip: frictionAlgorithm === "penalty" ? SPRING : undefined,
    },
  };
}

/** The steps of a solution that meets the contact conditions. */
async function solved(options, problem) {
  const { violations, steps } = await checkProblem(formulation(options), problem);
  expect(violations).toEqual([]);
  return steps;
}

/** The largest difference in displacement, as a share of the travel. Unloaded, a floating body may lie anywhere. */
function difference(one, other, { times, travel, traits }) {
  const compared = times.slice(1, traits.control === "displacement" ? undefined : -1);
  const differences = compared.map((time) => {
    const [a, b] = [one, other].map((steps) => steps.find((step) => step.time === time).displacements);
    return a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
  });
  return Math.max(...differences) / travel;
}

// Every case has seeds of its own, so that together they see many more problems than each could afford.
describe.each([...EXACT, { algorithm: "penalty" }].map((options, k) => [...named(options), 100 * k]))(
  "%s holds the contact conditions",
  (_, options, first) => {
    test.each([
      ["lagrangian", first],
      ["penalty", first + 50],
    ])("with %s friction", async (frictionAlgorithm, from) => {
      expect(await checkFormulation(formulation({ ...options, frictionAlgorithm }), seeds(from, 6))).toEqual([]);
    });
  },
);

const SPACES = ["plane-strain", "axisymmetric", "3d"];

// Coulomb's problem may have several solutions where friction is high, so comparisons keep it moderate.
const comparisons = (first) =>
  SPACES.flatMap((space, k) => [0, 0.3].map((friction, j) => [space, friction, first + 2 * k + j]));

describe.each(comparisons(1000))("in %s with a friction of %d, the exact algorithms", (space, friction, seed) => {
  test("agree", async () => {
    const problem = randomProblem(seed, { space, friction });
    const reference = await solved(EXACT[0], problem);
    for (const options of EXACT.slice(1))
      expect(difference(await solved(options, problem), reference, problem), named(options)[0]).toBeLessThan(1e-6);
  });
});

describe.each(comparisons(2000))("in %s with a friction of %d, the penalty", (space, friction, seed) => {
  test("tends to the exact solution as one over its stiffness", async () => {
    const problem = randomProblem(seed, { space, friction });
    const reference = await solved({ algorithm: "lagrangian" }, problem);
    const errors = [];
    for (const factor of [1e3, 1e4, 1e5]) {
      const stiffness = (factor * problem.force) / problem.travel;
      const springs = { normalStiffness: stiffness, frictionAlgorithm: "penalty", tangentStiffness: stiffness };
      errors.push(difference(await solved({ algorithm: "penalty", ...springs }, problem), reference, problem));
    }
    expect(Math.log10(errors[0] / errors[1])).toBeCloseTo(1, 1);
    expect(Math.log10(errors[1] / errors[2])).toBeCloseTo(1, 1);
  });
});
