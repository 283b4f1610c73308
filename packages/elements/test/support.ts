import { elastic, mooneyRivlin, neoHookean, orthotropic, transverselyIsotropic, vonMises } from "@fe/materials";
import { box, CELL_TYPES, mapNodes, rectangle, referenceCell } from "@fe/mesh";
import { axisymmetric, planeStrain, planeStress, solid } from "../src/index.ts";

export const dimensionOf = (cell) => referenceCell(cell).dimension;

export const ELEMENTS = { solid, planeStrain, planeStress, axisymmetric };

/** Every element on every cell that it takes, with each integration that differs. */
export const VARIANTS = CELL_TYPES.flatMap((cell) => {
  const elements = [[], [], ["planeStrain", "planeStress", "axisymmetric"], ["solid"]][dimensionOf(cell)];
  const integrations = ["QUAD4", "QUAD8", "HEXA8", "HEXA20"].includes(cell) ? ["full", "reduced"] : ["full"];
  return elements.flatMap((element) => integrations.map((integration) => ({ cell, element, integration })));
});

/** The unit square or cube from x = 1, in the group "body". */
export function unitBody(cell, divisions) {
  const options = { name: "body", divisions, cell };
  return dimensionOf(cell) === 2
    ? rectangle({ ...options, from: [1, 0], to: [2, 1] })
    : box({ ...options, from: [1, 0, 0], to: [2, 1, 1] });
}

/** Two divisions of the unit body, with its middle corner pulled aside and all edges still straight. */
export function distortedBody(cell) {
  const hat = (s) => 1 - Math.abs(2 * s - 1);
  const linear = unitBody(cell, 2);
  const pulled = mapNodes(linear, ([x, y, z]) => {
    const pull = hat(x - 1) * hat(y) * (dimensionOf(cell) === 3 ? hat(z) : 1);
    return [x + 0.11 * pull, y - 0.07 * pull, dimensionOf(cell) === 3 ? z + 0.09 * pull : 0];
  });
  const { coordinates, cellNodes, cellOffsets, cellTypes } = pulled;
  cellTypes.forEach((type, c) => {
    const node = (a) => 3 * cellNodes[cellOffsets[c] + a];
    referenceCell(CELL_TYPES[type]).parents.forEach((parents, a) => {
      for (let i = 0; i < 3; i++)
        coordinates[node(a) + i] = parents.reduce((sum, p) => sum + coordinates[node(p) + i], 0) / parents.length;
    });
  });
  return pulled;
}

export const boundaryOf = (mesh) => [...mesh.cellGroups.keys()].filter((name) => name.startsWith("body."));

/** The largest difference between a field and a function of position that gives its components. */
export function fieldError({ mesh, field }, name, exact) {
  const { values, components } = field(name);
  const width = components.length || 1;
  let worst = 0;
  for (let node = 0; node * width < values.length; node++) {
    const [x, y, z] = mesh.coordinates.subarray(3 * node, 3 * node + 3);
    for (const [k, value] of exact({ x, y, z }).entries())
      worst = Math.max(worst, Math.abs(values[node * width + k] - value));
  }
  return worst;
}

/** Repeatable numbers in (−1, 1). */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

const steel = { young: 100, poisson: 0.3, expansion: 0.01 };
const fibred = { youngX: 150, youngY: 40, poissonXY: 0.3, poissonYZ: 0.4, shearXY: 20 };

/** One of each law. The plastic ones yield at a strain of 0.01. */
export const LAWS = {
  elastic: elastic(steel),
  orthotropic: orthotropic({
    ...fibred,
    youngZ: 70,
    poissonXZ: 0.2,
    shearXZ: 30,
    shearYZ: 15,
    expansion: [0.01, 0.02, 0],
  }),
  transverselyIsotropic: transverselyIsotropic({ ...fibred, expansion: [0, 0.01] }),
  perfect: vonMises({ ...steel, hardening: "isotropic", yield: 1 }),
  isotropic: vonMises({ ...steel, hardening: "isotropic", yield: 1, tangentModulus: 10 }),
  kinematic: vonMises({ ...steel, hardening: "kinematic", yield: 1, tangentModulus: 10 }),
  tabulated: vonMises({
    ...steel,
    hardening: "isotropic",
    curve: [
      [0.01, 1],
      [0.03, 1.8],
      [0.1, 2.5],
    ],
    after: "linear",
  }),
  neoHookean: neoHookean({ shear: 30, bulk: 200, expansion: 0.01 }),
  mooneyRivlin: mooneyRivlin({ c10: 12, c01: 4, bulk: 200, expansion: 0.01 }),
};
