import { expect, test } from "vitest";
import { elastic, materialPoint, orthotropic, vonMisesStress } from "../src/index.ts";
import { inPlaneStress, inUniaxialStress } from "../src/internal.ts";

const respond = (material, strain) => {
  const point = materialPoint(material);
  point.strain.set(strain);
  material.respond(point);
  return point;
};
const steel = elastic({ young: 200, poisson: 0.25 });

test("a bar that contracts freely carries E ε, and shear carries G γ", () => {
  const { stress } = respond(steel, [1, -0.25, -0.25, 0, 2, 0]);
  [200, 0, 0, 0, 160, 0].forEach((value, i) => void expect(stress[i]).toBeCloseTo(value, 10));
});

test("plane stress has the textbook stiffness, and thins the sheet", () => {
  const { stress, strain, tangent } = respond(inPlaneStress(steel), [1, 0, 0, 0, 0, 0]);
  const modulus = 200 / (1 - 0.25 ** 2);
  expect(stress[0]).toBeCloseTo(modulus, 10);
  expect(stress[2]).toBeCloseTo(0, 10);
  expect(strain[2]).toBeCloseTo(-1 / 3, 12);
  expect(tangent[1]).toBeCloseTo(0.25 * modulus, 10);
  expect(tangent[21]).toBeCloseTo(80, 10);
});

test("in uniaxial stress, both free directions contract by Poisson's ratio", () => {
  const { stress, strain } = respond(inUniaxialStress(steel), [1, 0, 0, 0, 0, 0]);
  expect(stress[0]).toBeCloseTo(200, 10);
  for (const k of [1, 2]) expect(strain[k]).toBeCloseTo(-0.25, 12);
});

test("in plane stress, a linear law with a state keeps that of the strain which was found", () => {
  const recording = {
    linear: true,
    stateSize: 1,
    respond(point) {
      steel.respond(point);
      point.state[0] = point.strain[2];
    },
  };
  expect(respond(inPlaneStress(recording), [1, 0, 0, 0, 0, 0]).state[0]).toBeCloseTo(-1 / 3, 12);
});

test("an orthotropic expansion takes three numbers", () => {
  const moduli = { youngX: 1, youngY: 1, youngZ: 1, shearXY: 1, shearXZ: 1, shearYZ: 1 };
  const options = { ...moduli, poissonXY: 0, poissonXZ: 0, poissonYZ: 0 };
  for (const expansion of [1e-5, [1e-5, 1e-5]])
    expect(() => orthotropic({ ...options, expansion })).toThrow("expansion takes three numbers");
});

test("the von Mises stress ignores pressure", () => {
  expect(vonMisesStress([12, 5, 5, 0, 0, 0])).toBeCloseTo(7, 12);
  expect(vonMisesStress([5, 5, 5, 0, 2, 0])).toBeCloseTo(2 * Math.sqrt(3), 12);
});

test.each([
  [{ young: 0, poisson: 0.3 }, "young is 0"],
  [{ young: 1, poisson: 0.5 }, "poisson is 0.5"],
  [{ young: 1, poisson: Number.NaN }, "poisson is NaN"],
  [{ young: 1, poisson: 0, density: -1 }, "density is -1"],
])("%o is refused", (options, message) => expect(() => elastic(options)).toThrow(message));
