import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  elastic,
  materialPoint,
  mooneyRivlin,
  neoHookean,
  orthotropic,
  transverselyIsotropic,
  vonMises,
  vonMisesStress,
} from "../src/index.ts";
import { inPlace, inPlaneStress, principalStrains, StrainMap } from "../src/internal.ts";

/** Takes one point through a list of strains, and returns it. */
function follow(material, strains, surroundings = {}) {
  const point = { ...materialPoint(material), ...surroundings };
  for (const strain of strains) {
    point.previous.set(point.state);
    point.strain.set(strain);
    material.respond(point);
  }
  return point;
}
const expectClose = (actual, expected, digits = 9) =>
  expected.forEach((value, i) => void expect(actual[i]).toBeCloseTo(value, digits));
const strains = fc.array(
  fc.integer({ min: -5, max: 5 }).map((k) => k / 100),
  { minLength: 6, maxLength: 6 },
);

test("principal strains rebuild the strain, also where they coincide", () => {
  const property = fc.property(strains, (strain) => {
    const [values, axes] = [new Float64Array(6), new Float64Array(9)];
    principalStrains(Float64Array.from(strain), values, axes);
    new StrainMap().rotation(axes, true).strain(values, values);
    expectClose(values, strain, 14);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe("von Mises", () => {
  const steel = { young: 260, poisson: 0.3, yield: Math.sqrt(3) };
  const sheared = (law, ...path) =>
    follow(
      law,
      path.map((shear) => [0, 0, 0, shear, 0, 0]),
    ).stress[3];
  // In shear the modulus is 100, the yield stress 1, and the plastic slope a third of that in tension, which is 130.
  const slope = 1 / (1 / 100 + 3 / 130);
  const peak = 1 + 0.04 * slope;

  test("isotropic hardening yields again at its peak, and kinematic hardening after twice the yield stress", () => {
    const law = (hardening) => vonMises({ ...steel, hardening, tangentModulus: 260 / 3 });
    expect(sheared(law("isotropic"), 0.05)).toBeCloseTo(peak, 10);
    expect(sheared(law("isotropic"), 0.05, -0.05)).toBeCloseTo(-peak - (0.1 - peak / 50) * slope, 10);
    expect(sheared(law("kinematic"), 0.05, -0.05)).toBeCloseTo(-peak, 10);
  });

  test("perfect plasticity stays on its surface, keeps the volume and dissipates", () => {
    const law = vonMises({ ...steel, hardening: "isotropic" });
    const property = fc.property(fc.array(strains, { minLength: 1, maxLength: 4 }), (path) => {
      const { stress, state, previous } = follow(law, path);
      expect(vonMisesStress(stress)).toBeLessThan(steel.yield * (1 + 1e-9));
      expect(state[0] + state[1] + state[2]).toBeCloseTo(0, 14);
      expect(stress.reduce((sum, s, i) => sum + s * (state[i] - previous[i]), 0)).toBeCloseTo(
        steel.yield * (state[6] - previous[6]),
        10,
      );
    });
    fc.assert(property, { seed: 2 });
  });

  test("plane stress vanishes along any path, also when nearly incompressible", () => {
    for (const poisson of [0, 0.3, 0.4999]) {
      const law = inPlaneStress(vonMises({ ...steel, poisson, hardening: "kinematic", tangentModulus: 1 }));
      const planar = strains.map(([xx, yy, , xy]) => [xx, yy, 0, xy, 0, 0]);
      fc.assert(
        fc.property(
          fc.array(planar, { maxLength: 4 }),
          (path) => void expect(follow(law, path).stress[2]).toBeCloseTo(0, 10),
        ),
        { seed: 3 },
      );
    }
  });

  test("a key that is undefined counts as absent", () => {
    const common = { young: 260, poisson: 0.3, hardening: "isotropic" };
    for (const own of [
      { yield: 2.6, curve: undefined },
      { yield: undefined, curve: [[0.01, 2.6]] },
    ]) {
      const law = vonMises({ ...common, ...own });
      const point = materialPoint(law);
      point.strain[3] = 1;
      law.respond(point);
      expect(point.stress[3]).toBeCloseTo(2.6 / Math.sqrt(3), 10);
    }
  });

  test.each([
    [{ yield: 0 }, "yield is 0"],
    [{ yield: 1, after: "linear" }, "after needs a curve"],
    [{ curve: [[0.01, 2.6]], after: "straight" }, 'after must be "constant" or "linear"'],
    [{ yield: 1, tangentModulus: 260 }, "tangentModulus is 260"],
    [
      {
        curve: [
          [0, 1],
          [0.1, 2],
        ],
      },
      "starts at the yield point",
    ],
    [
      {
        curve: [
          [0.01, 2.6],
          [0.011, 5],
        ],
      },
      "slope below young",
    ],
    [
      {
        curve: [
          [0.01, 2.6],
          [0.1, 2],
        ],
      },
      "not below the one before",
    ],
  ])("%j is refused", (options, message) => {
    expect(() => vonMises({ young: 260, poisson: 0.3, hardening: "isotropic", ...options })).toThrow(message);
  });
});

describe("anisotropic elasticity", () => {
  const wood = {
    youngX: 100,
    youngY: 20,
    youngZ: 10,
    poissonXY: 0.3,
    poissonXZ: 0.4,
    poissonYZ: 0.5,
    shearXY: 7,
    shearXZ: 5,
    shearYZ: 3,
  };
  const turnedAboutX = Float64Array.of(1, 0, 0, 0, 0.6, 0.8, 0, -0.8, 0.6);

  test("the constants mean what their names say", () => {
    expectClose(follow(orthotropic(wood), [[1, -0.3, -0.4, 1, 1, 1]]).stress, [100, 0, 0, 7, 3, 5]);
    expectClose(follow(orthotropic(wood), [[-0.06, 1, -0.5, 0, 0, 0]]).stress, [0, 20, 0, 0, 0, 0]);
    expect(() => orthotropic({ ...wood, poissonYZ: 1.5 })).toThrow("poisson ratios are too large");
  });

  test("fibres along y, in a model, stiffen and expand along y", () => {
    const law = inPlace(orthotropic({ ...wood, expansion: [1, 0, 0] }), true);
    const axes = Float64Array.of(0, 1, 0, 0, 0, 1, 1, 0, 0);
    expectClose(follow(law, [[-0.4, 3, -0.3, 1, 0, 0]], { axes, temperatureRise: 2 }).stress, [0, 100, 0, 5, 0, 0]);
  });

  test("transverse isotropy does not feel a turn about its axis", () => {
    const law = transverselyIsotropic(wood);
    expectClose(follow(inPlace(law, true), [[]], { axes: turnedAboutX }).tangent, follow(law, [[]]).tangent);
  });
});

describe("rubber", () => {
  test("begins as linear elasticity", () => {
    expectClose(
      follow(neoHookean({ shear: 80, bulk: 400 / 3 }), [[]]).tangent,
      follow(elastic({ young: 200, poisson: 0.25 }), [[]]).tangent,
    );
  });

  test("follows the Mooney-Rivlin curve in tension at constant volume", () => {
    const stretch = 2.5;
    const { stress } = follow(mooneyRivlin({ c10: 3, c01: 1, bulk: 1e4 }), [
      [1, -0.5, -0.5].map((k) => k * Math.log(stretch)),
    ]);
    expect(stress[0] - stress[1]).toBeCloseTo(2 * (stretch ** 2 - 1 / stretch) * (3 + 1 / stretch), 9);
  });
});
