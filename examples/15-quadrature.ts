// How the rule of integration shows in the contact pressure: one ring is squeezed onto another, which then turns inside
// it. The problem is that of P. C. T. Pereira's report on adaptive integration for contact in large sliding (École
// Polytechnique).
import { mkdirSync, writeFileSync } from "node:fs";
import type { QuadratureOptions } from "@fe/contact-continuous";
import { type Curve, plot } from "./support/plot.ts";
import { CLOSED_FORM, errorOf, turnInnerRing } from "./support/two-rings.ts";

const RULES: QuadratureOptions[] = [
  { rule: "nodes" },
  { rule: "gauss", order: 3 },
  { rule: "simpson", order: 2 },
  { rule: "newton-cotes", order: 5 },
  { rule: "subdivided" },
];

const panels = new Map<string, Curve[]>();
let last = 0;
for (const cell of ["QUAD4", "QUAD8"] as const) {
  const curves: Curve[] = [];
  for (const quadrature of RULES) {
    const pressures = await turnInnerRing(cell, quadrature, 8);
    curves.push({ label: `${quadrature.rule}`, values: pressures.map(errorOf) });
    console.log(
      `${cell}, ${quadrature.rule}: off by up to ${(100 * Math.max(...pressures.map(errorOf))).toFixed(1)} %`,
    );
    last = pressures[3].mean;
  }
  panels.set(`Largest error of the pressure, ${cell}`, curves);
}
console.log(
  `Subdivided QUAD8, mid-turn: ${(last / 1e6).toFixed(3)} MPa; closed form: ${(CLOSED_FORM / 1e6).toFixed(3)} MPa`,
);

mkdirSync("results", { recursive: true });
writeFileSync("results/15-quadrature.svg", plot(panels, "the inner ring turns by one cell"));
console.log("Open results/15-quadrature.svg in a browser.");
