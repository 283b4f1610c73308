/** A pad that yields is pressed on a base, and dragged there and back. */
export const sliding = (zone = {}) => ({
  mesh: [
    { shape: "rectangle", name: "pad", to: [2, 1], divisions: [4, 2] },
    { shape: "rectangle", name: "base", from: [-1, -1], to: [3, 0], divisions: [5, 2] },
  ],
  materials: {
    soft: {
      young: 1000,
      poisson: 0.3,
      density: 1,
      plasticity: { hardening: "kinematic", yield: 5, tangentModulus: 100 },
    },
  },
  parts: [{ on: ["pad", "base"], element: "plane-strain", material: "soft" }],
  supports: [
    { on: "base.yMin", ux: 0, uy: 0 },
    { on: "pad.yMax", ux: "0.2 * max(0, min(t - 1, 3 - t))", uy: "-0.03 * min(t, 1)" },
  ],
  contact: [{ slave: "pad.yMin", master: "base.yMax", friction: 0.3, ...zone }],
  analysis: { type: "static", times: [0, { to: 3, steps: 6 }] },
  probes: {
    drag: { field: "reaction", component: "x", on: "base.yMin", reduce: "sum" },
    early: { field: "displacement", component: "y", on: "base", reduce: "min", time: 0 },
  },
});

/** The same bodies swell against each other, and their contact conducts. */
export const heated = {
  mesh: sliding().mesh,
  materials: {
    warm: { young: 1000, poisson: 0.3, expansion: 1e-4, referenceTemperature: 0, conductivity: 2, heatCapacity: 1 },
  },
  parts: [{ on: ["pad", "base"], element: "plane-strain", material: "warm" }],
  supports: [
    { on: "pad.yMax", temperature: "100 * t" },
    { on: ["pad.yMax", "base.yMin"], ux: 0, uy: 0 },
  ],
  contact: [{ slave: "pad.yMin", master: "base.yMax", friction: 0.2, conductance: "1 + pressure" }],
  analysis: { type: "static", times: [0, { to: 1, steps: 4 }], heat: { type: "transient-heat" } },
};
