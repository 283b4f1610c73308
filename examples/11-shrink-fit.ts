// Heat and contact in turn: a hot hub is slipped over a shaft, cools, and grips it. Units are mm, N, s and °C.
import { lacContact } from "@fe/contact-lac";
import { planeStress } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, ring } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveCoupled } from "@fe/nonlinear";
import { conduction, contactConduction, heatLoad } from "@fe/thermal";
import { save } from "./support/save.ts";

const [bore, radius, rim, interference, young] = [10, 25, 50, 0.04, 210e3];
const sector = { angles: [0, 10], cell: "QUAD8" } as const;
const mesh = join([
  ring({ name: "shaft", radii: [bore, radius + interference], divisions: [6, 2], ...sector }),
  ring({ name: "hub", radii: [radius, rim], divisions: [8, 3], ...sector }),
]);
const [on, seat] = [["shaft", "hub"], { name: "seat", slave: "hub.inner", master: "shaft.outer" }];

const heat = createModel(mesh, [
  conduction({ on, space: "plane", material: { conductivity: 45, heatCapacity: 3.6 } }),
  heatLoad({ on: "hub.outer", convection: { coefficient: 0.5, temperature: 20 } }),
  // Air conducts across the gap and the roughness, and the metal ever better as it is pressed.
  contactConduction({ ...seat, conductance: ({ gap, pressure }) => 0.03 / (gap + 0.01) + 0.2 * pressure }),
]);
const mechanics = createModel(mesh, [
  planeStress({ on, material: elastic({ young, poisson: 0.3, expansion: 12e-6, referenceTemperature: 20 }) }),
  support({ on: ["shaft.start", "shaft.end", "hub.start", "hub.end"], normal: 0 }),
  lacContact(seat),
]);

const result = await solveCoupled([heat, mechanics], {
  times: [0, { to: 30, steps: 6 }, { to: 3000, steps: 15 }],
  first: { type: "transient", theta: 1, initial: [{ temperature: 20 }, { on: "hub", temperature: 250 }] },
  onStep({ time, probe }) {
    const [warmth, pressure] = ["temperature", "contactPressure"].map((field) =>
      probe({ field, on: "hub.inner", reduce: "mean" }),
    );
    if (time <= 30)
      console.log(`After ${time} s the seat is at ${warmth.toFixed(0)} °C and ${pressure.toFixed(1)} MPa.`);
  },
});

const stiffening = (inner: number, outer: number) => (outer ** 2 + inner ** 2) / (outer ** 2 - inner ** 2);
const lame = (young * interference) / radius / (stiffening(radius, rim) + stiffening(bore, radius));
const pressure = result.probe({ field: "contactPressure", on: "hub.inner", reduce: "mean" });
console.log(`Pressure when cold: ${pressure.toFixed(1)} MPa; closed form: ${lame.toFixed(1)} MPa`);
save(mechanics, result);
