import { load } from "@fe/elements";
import { line } from "@fe/mesh";
import { createModel, displacement, StepFailure } from "@fe/model";

/** One unknown, held by the force `resist(u)` of slope `slope(u)`, under `force`. A step longer than `stride` fails. */
export function oneSpring({ resist, slope, force, stride = Infinity }) {
  const spring = {
    name: "spring",
    declare(plan) {
      plan.addUnknowns(displacement, [1], [0]);
      return () => ({
        tangent: { constant: false, symmetric: true },
        assemble({ values: [u], previous }, residual, tangent) {
          if (Math.abs(u - previous[0]) > stride) throw new StepFailure("the stride is too long");
          residual[0] += resist(u);
          tangent?.add([0], [slope(u)]);
        },
      });
    },
  };
  return createModel(line({ name: "s", to: [1, 0], divisions: 1 }), [
    spring,
    load({ on: "s.end", force: [force, 0, 0] }),
  ]);
}

export const stretch = { field: "displacement", component: "x", on: "s.end" };
export const hardening = { resist: Math.sinh, slope: Math.cosh };
