import { mapNodes, nodeCount } from "@fe/mesh";
import { checkTangent, createModel, displacement } from "@fe/model";
import { createSystem } from "@fe/model/internal";
import { describe, expect, test } from "vitest";
import { load } from "../src/index.ts";
import { boundaryOf, dimensionOf, ELEMENTS, LAWS, seededRandom, unitBody, VARIANTS } from "./support.ts";

const CELLS = [
  ...["planeStrain", "planeStress", "axisymmetric"].flatMap((element) => [
    { element, cell: "QUAD4" },
    { element, cell: "QUAD4", integration: "reduced" },
  ]),
  { element: "planeStrain", cell: "QUAD8", formulation: "mixed" },
  { element: "axisymmetric", cell: "TRIA6", formulation: "mixed" },
  { element: "solid", cell: "PENTA6" },
  { element: "solid", cell: "HEXA8", integration: "reduced" },
  { element: "solid", cell: "TETRA10", formulation: "mixed" },
];

const warped = (cell) => mapNodes(unitBody(cell, 1), ([x, y, z]) => [x + 0.2 * y, y + 0.1 * x * y, z * (1 + 0.1 * x)]);
const randomValues = (model, random, size = 0.03) =>
  Float64Array.from({ length: model.unknowns.count }, () => size * random());

describe.each(Object.keys(LAWS))("%s", (law) => {
  const material = LAWS[law];
  const kinds = material.logarithmic ? ["large-strain"] : ["small", "large-rotation", "large-strain"];

  describe.each(kinds)("in %s kinematics", (kinematics) => {
    const modelOf = ({ element, cell, ...options }, ...others) => {
      const axes = [
        [({ y }) => 1 + y, 0.5, dimensionOf(cell) - 2],
        [0, 1, 0],
      ];
      return createModel(warped(cell), [
        ELEMENTS[element]({ on: "body", material, kinematics, axes, ...options }),
        ...others,
      ]);
    };

    test.each(CELLS)("has its exact tangent after a random history, on %j", (variant) => {
      const model = modelOf(variant, load({ on: "body", temperatureRise: ({ x }) => x }));
      const random = seededRandom(20_260 + law.length);
      const history = [randomValues(model, random), randomValues(model, random)];
      expect(checkTangent(model, { history, values: randomValues(model, random) }).error).toBeLessThan(1e-6);
    });

    if (kinematics === "small") return;
    test.each(CELLS.filter(({ element }) => element !== "axisymmetric"))(
      "turns its forces and stress with it, on %j",
      (variant) => {
        const model = modelOf(variant);
        const { mesh, dimension, unknowns } = model;
        const [c, s] = [Math.cos(2.2), Math.sin(2.2)];
        const R =
          dimension === 2
            ? [
                [c, -s, 0],
                [s, c, 0],
                [0, 0, 1],
              ]
            : [
                [0, 0, 1],
                [c, -s, 0],
                [s, c, 0],
              ];
        const table = unknowns.table(displacement);
        const turn = (vector, origin) => {
          const turned = vector.slice();
          for (let k = 0; k < 3 * nodeCount(mesh); k++) {
            const at = (j) => origin * mesh.coordinates[k - (k % 3) + j] + (vector[table[k - (k % 3) + j]] ?? 0);
            if (table[k] >= 0)
              turned[table[k]] = R[k % 3].reduce((sum, r, j) => sum + r * at(j), -origin * mesh.coordinates[k]);
          }
          return turned;
        };
        const random = seededRandom(99);
        const [first, second] = [randomValues(model, random), randomValues(model, random)];
        const respond = (...path) => {
          const system = createSystem(model);
          const states = path.map((values) => ({ values, previous: values, time: 1, timeStep: 1, loadFactor: 1 }));
          const forces = states.map((state) => [system.residual(state).values, system.commit(state)][0]).at(-1);
          return { forces, stress: system.snapshot(states.at(-1), forces).field("stress").values };
        };

        const [still, turned] = [respond(first, second), respond(first, turn(second, 1))];
        turn(still.forces, 0).forEach((force, i) => void expect(turned.forces[i]).toBeCloseTo(force, 9));
        const [xx, yy, , xy] = still.stress;
        expect(turned.stress[dimension - 2]).toBeCloseTo(c * c * xx - 2 * c * s * xy + s * s * yy, 9);
      },
    );
  });
});

test.each(VARIANTS)(
  "every cell has its exact tangent in large plastic strain, under a follower pressure: %j",
  ({ cell, element, integration }) => {
    const mesh = warped(cell);
    const model = createModel(mesh, [
      ELEMENTS[element]({ on: "body", material: LAWS.isotropic, kinematics: "large-strain", integration }),
      load({ on: boundaryOf(mesh).slice(1), pressure: ({ y }) => 20 + 10 * y, follower: true }),
    ]);
    expect(checkTangent(model, { values: randomValues(model, seededRandom(4_711), 0.02) }).error).toBeLessThan(1e-6);
  },
);
