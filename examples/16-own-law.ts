// A material law of your own: Maxwell's viscoelastic solid, whose stress relaxes while a bar is held stretched.
import { planeStress } from "@fe/elements";
import { elastic, type Material, materialPoint } from "@fe/materials";
import { rectangle } from "@fe/mesh";
import { checkTangent, createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

/** The viscous strain v creeps towards the total one: dv/dt = (ε − v) / relaxationTime, by backward Euler. */
function maxwell(young: number, poisson: number, relaxationTime: number): Material {
  const spring = elastic({ young, poisson });
  const inner = materialPoint(spring);
  return {
    stateSize: 6,
    variables: [{ name: "viscousStrain", at: 0, kind: "strain" }],
    respond({ strain, previous, timeStep, state, stress, tangent }) {
      const kept = 1 / (1 + timeStep / relaxationTime);
      for (let i = 0; i < 6; i++) {
        inner.strain[i] = kept * (strain[i] - previous[i]);
        state[i] = strain[i] - inner.strain[i];
      }
      spring.respond(inner);
      stress.set(inner.stress);
      for (let k = 0; k < 36; k++) tangent[k] = kept * inner.tangent[k];
    },
  };
}

// The law is three-dimensional and knows nothing of cells. Plane stress, or any kinematics, comes from the element.
const model = createModel(rectangle({ name: "bar", to: [100, 10], divisions: [4, 1] }), [
  planeStress({ on: "bar", material: maxwell(2000, 0.35, 60) }),
  support({ on: "bar.xMin", ux: 0 }),
  support({ on: "bar.yMin", uy: 0 }),
  support({ on: "bar.xMax", ux: 1 }),
]);
console.log(`The tangent is right to ${checkTangent(model).error.toExponential(0)}.`);

const result = await solveStatic(model, { times: [0, { to: 60, steps: 200 }] });
const stress = result.probe({ field: "stress", component: "xx", reduce: "mean" });
console.log(`Stress after a minute: ${stress.toFixed(2)} MPa; closed form: ${(20 / Math.E).toFixed(2)} MPa`);
save(model, result);
