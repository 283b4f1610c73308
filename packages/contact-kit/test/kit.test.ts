import { discreteContact } from "@fe/contact-discrete";
import { selectNodes } from "@fe/mesh";
import { displacement, StepFailure } from "@fe/model";
import { describe, expect, test } from "vitest";
import { checkFormulation, checkProblem, randomProblem } from "../src/index.ts";

const honest = (zone) => discreteContact({ ...zone, algorithm: "lagrangian" });
const atNodes = (contact, admissible) => ({ contact, measure: "node", cornersOnly: ["QUAD8"], admissible });

/** A formulation whose term `spoil` has changed. It is given the term's own `assemble`, and the unknowns of a group. */
const tampered = (spoil) => (zone, problem) => ({
  name: "contact",
  declare(plan) {
    const build = honest(zone).declare(plan);
    return (context) => {
      const term = build(context);
      const table = context.unknowns.table(displacement);
      const unknownsOf = (group, i) => Array.from(selectNodes(context.mesh, group), (node) => table[3 * node + i]);
      return Object.assign(term, spoil({ term, assemble: term.assemble.bind(term), unknownsOf, problem }));
    };
  },
});

const withoutReaction = tampered(({ assemble, unknownsOf }) => {
  const master = new Set([0, 1, 2].flatMap((i) => unknownsOf("master", i)));
  return {
    assemble(state, residual, tangent) {
      const own = new Float64Array(residual.length);
      const add = (unknowns, block) =>
        tangent.add(
          unknowns,
          Array.from(block, (entry, k) => (master.has(unknowns[Math.floor(k / unknowns.length)]) ? 0 : entry)),
        );
      assemble(state, own, tangent && { add });
      for (const [unknown, force] of own.entries()) if (!master.has(unknown)) residual[unknown] += force;
    },
  };
});

const dragging = tampered(({ assemble, unknownsOf, problem }) => ({
  assemble(state, residual, tangent) {
    assemble(state, residual, tangent);
    for (const unknown of unknownsOf("slave.yMin", 0))
      residual[unknown] -= (1e-4 * problem.force * (state.values[unknown] - state.previous[unknown])) / problem.travel;
  },
}));

const boasting = tampered(({ term }) => ({
  outputs: term.outputs.map(({ quantity, contribute }) => ({
    quantity,
    contribute: (state, add) =>
      contribute(state, (node, values) =>
        add(
          node,
          values.map((value) => 1.01 * value),
        ),
      ),
  })),
}));

const stalling = tampered(({ assemble }) => ({
  assemble(state, residual, tangent) {
    if (state.time > 3) throw new StepFailure("it has stalled");
    assemble(state, residual, tangent);
  },
}));

const withSkin = (share) => (zone, problem) => honest({ ...zone, skin: share * problem.travel });
const withFriction = (factor) => (zone) => honest({ ...zone, friction: factor * zone.friction });

describe.each(["plane-strain", "axisymmetric", "3d"])("in %s, the kit", (space) => {
  const given = { space, control: "displacement", friction: 0.1, stiffnessRatio: 2 };
  const conditionsOf = async (contact) =>
    new Set((await checkFormulation(atNodes(contact), [4], given)).map(({ condition }) => condition));

  test("passes a sound formulation", async () => expect(await conditionsOf(honest)).toEqual(new Set()));

  test.each([
    ["lets nodes through", withSkin(-1e-4), "penetration"],
    ["pushes across a gap", withSkin(1e-4), "complementarity"],
    ["pulls", (zone) => honest({ ...zone, bilateral: true }), "tension"],
    ["has too much friction", withFriction(1.01), "cone"],
    ["slides inside the cone", withFriction(0.99), "sliding"],
    ["pushes along the slip", (zone, problem) => dragging({ ...zone, friction: 0 }, problem), "dissipation"],
    ["leaves the master without reaction", withoutReaction, "balance"],
    ["reports forces that it does not exert", boasting, "report"],
    ["finds no equilibrium", stalling, "convergence"],
  ])("catches one that %s", async (_, contact, condition) => expect(await conditionsOf(contact)).toContain(condition));
});

test("the kit catches a body that floats above its master", async () => {
  const violations = await checkFormulation(atNodes(withSkin(0.01)), [4], { space: "plane-strain", control: "force" });
  expect(violations.map(({ condition }) => condition)).toContain("detachment");
});

describe("a violation", () => {
  const given = { space: "plane-strain", control: "displacement" };

  test.each([
    [1e-3, 1e11],
    [1e3, 1e-2],
  ])("has a place, and the same size at a width of %d and a modulus of %d", async (width, young) => {
    const problem = randomProblem(4, { ...given, width, young });
    const [first] = (await checkProblem(atNodes(withSkin(-0.01)), problem)).violations;
    expect(first).toMatchObject({ condition: "penetration", seed: 4, step: 1, time: 1, admissible: 1e-6 });
    expect(first.size).toBeCloseTo(0.01, 7);
    expect(selectNodes(problem.mesh, problem.zone.slave)).toContain(first.node);
  });

  test("is none where the formulation admits it", async () => {
    expect(await checkFormulation(atNodes(withSkin(-0.01), { gap: 0.011 }), [4], given)).toEqual([]);
  });

  test("cannot be hidden by a claim that makes no sense", async () => {
    await expect(checkFormulation(atNodes(honest, { gap: Infinity }), [4])).rejects.toThrow("admissible gap");
    await expect(checkFormulation(atNodes(honest, { gaps: 1 }), [4])).rejects.toThrow("gaps");
    await expect(checkFormulation({ contact: honest, measure: "mean" }, [4])).rejects.toThrow("measure");
  });
});
