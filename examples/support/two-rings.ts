import { continuousContact, type QuadratureOptions } from "@fe/contact-continuous";
import { planeStress } from "@fe/elements";
import { elastic } from "@fe/materials";
import { type CellType, join, ring } from "@fe/mesh";
import { createModel, type Place, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";

const [bore, seam, rim, young, poisson, squeeze] = [0.2, 0.6, 1, 1e9, 0.2, 2e6];
const AROUND = 32;

// Lamé's solution for the two rings as one, under a pressure on the rim: σr = −A (1 − bore² / r²).
const A = (squeeze * rim ** 2) / (rim ** 2 - bore ** 2);
const widening = (r: number) => (-A / young) * ((1 - poisson) * r + ((1 + poisson) * bore ** 2) / r);
export const CLOSED_FORM = A * (1 - (bore / seam) ** 2);

/** The lowest, mean and highest contact pressure, at each step while the inner ring turns by one cell. */
export async function turnInnerRing(cell: CellType, quadrature: QuadratureOptions, steps: number) {
  const mesh = join([
    ring({ name: "inner", radii: [bore, seam], divisions: [4, AROUND], grading: [2, 1], cell }),
    ring({ name: "outer", radii: [seam, rim], divisions: [2, AROUND], cell }),
  ]);
  const moved = (radius: number, turn: number) => {
    const angle = ({ x, y, t }: Place) => Math.atan2(y, x) + turn * t;
    const length = radius + widening(radius);
    return {
      ux: (at: Place) => length * Math.cos(angle(at)) - at.x,
      uy: (at: Place) => length * Math.sin(angle(at)) - at.y,
    };
  };
  const model = createModel(mesh, [
    planeStress({ on: ["inner", "outer"], material: elastic({ young, poisson }), kinematics: "large-rotation" }),
    support({ on: "outer.outer", ...moved(rim, 0) }),
    support({ on: "inner.inner", ...moved(bore, (2 * Math.PI) / AROUND) }),
    continuousContact({ slave: "inner.outer", master: "outer.inner", smoothNormals: true, quadrature }),
  ]);
  const pressures: { low: number; mean: number; high: number }[] = [];
  await solveStatic(model, {
    times: [-1, 0, { to: 1, steps }],
    onStep(step) {
      const [low, mean, high] = (["min", "mean", "max"] as const).map((reduce) =>
        step.probe({ field: "contactPressure", reduce }),
      );
      if (step.requested && step.time >= 0) pressures.push({ low, mean, high });
    },
  });
  return pressures;
}

/** The largest error of the pressure at a node, as a share of the closed form. */
export function errorOf({ low, high }: { low: number; high: number }): number {
  return Math.max(high - CLOSED_FORM, CLOSED_FORM - low) / CLOSED_FORM;
}
