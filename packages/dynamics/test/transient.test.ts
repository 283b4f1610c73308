import { bar, beam, cable } from "@fe/beams";
import { load, planeStress, solid } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { box, line, rectangle } from "@fe/mesh";
import { support } from "@fe/model";
import { plate, shell } from "@fe/shells";
import { describe, expect, test } from "vitest";
import {
  BOB,
  clamp,
  energy,
  expectNear,
  history,
  move,
  oneNode,
  oscillator,
  rubber,
  SWING,
  TAU,
  until,
} from "./support.ts";

const SCHEMES = [{ type: "newmark" }, { type: "hht", alpha: -0.2 }, { type: "theta" }];
const kick = { initialVelocity: [{ on: BOB, value: [1, 0, 0] }] };

describe.each(SCHEMES)("$type", (scheme) => {
  test("is of second order on a damped oscillator under a load", async () => {
    // 2 u″ + 1.6 u′ + 8 u = 4 + 8 t, from u = 0.5 and u′ = 1.
    const rate = 2 * Math.sqrt(0.96);
    const exact = 2.3 + Math.exp(-0.8) * (0.2 * Math.cos(2 * rate) + (0.08 / rate) * Math.sin(2 * rate));
    const terms = [...oscillator(1.6), load({ on: BOB, force: [({ t }) => 4 + 8 * t, 0, 0] })];
    const start = { ...kick, initialDisplacement: [{ on: BOB, value: [0.5, 0, 0] }] };
    const errorOf = async (steps) =>
      (await move(oneNode, terms, { scheme, times: until(2, steps), ...start })).probe(SWING) - exact;
    expectNear((await errorOf(40)) / (await errorOf(80)), 4, 0.03);
  });

  test("is of second order on a stretched cable, which is not linear", async () => {
    const mesh = line({ name: "rod", to: [2, 0, 0], divisions: 2 });
    const middle = { at: [1, 0, 0] };
    const terms = [
      cable({ on: "rod", material: rubber(), section: { shape: "general", area: 1 }, tension: 1 }),
      support({ on: ["rod.start", "rod.end"], ux: 0, uy: 0, uz: 0 }),
    ];
    const options = { scheme, tolerance: { relative: 1e-10 }, initialVelocity: [{ on: middle, value: [0, 1, 0] }] };
    const found = [];
    for (const steps of [40, 80, 160])
      found.push(
        (await move(mesh, terms, { ...options, times: until(1, steps) })).probe({
          ...SWING,
          component: "y",
          on: middle,
        }),
      );
    expectNear((found[0] - found[1]) / (found[1] - found[2]), 4, 0.05);
  });

  test("factors a linear model once", async () => {
    const mesh = box({ name: "b", to: [4, 1, 1], divisions: [4, 1, 1] });
    const material = rubber({ damping: { mass: 0.1, stiffness: 0.01 } });
    const terms = [solid({ on: "b", material }), support({ on: "b.xMin", ux: 0, uy: 0, uz: 0 })];
    const { stats } = await move(mesh, [...terms, load({ gravity: [0, 1, 0] })], { scheme, times: until(3.3, 37) });
    expect(stats).toMatchObject({ steps: 37, factorizations: 1 });
  });
});

test("HHT damps what the steps cannot resolve by its spectral radius, and the trapezoidal rule damps nothing", async () => {
  const totals = async (scheme) => {
    const result = await move(oneNode, oscillator(), { scheme, times: until(1e5, 100), ...kick });
    return energy(result, "kinetic").map((kinetic, k) => kinetic + 4 * history(result, SWING)[k] ** 2);
  };
  expect((await totals({ type: "newmark" })).at(-1)).toBeCloseTo(1, 8);
  const damped = await totals({ type: "hht", alpha: -0.1 });
  expectNear((damped[60] / damped[40]) ** (1 / 40), 0.9 / 1.1, 0.03);
});

test.each([
  ["mass", 0.1 * 2 * 5 * Math.PI],
  ["stiffness", (0.1 * 2) / (5 * Math.PI)],
])(
  "Rayleigh damping on the %s gives a rod its logarithmic decrement, and the energy is accounted for",
  async (kind, factor) => {
    const mesh = line({ name: "rod", to: [1, 0, 0], divisions: 30 });
    const terms = [
      bar({ on: "rod", material: rubber({ damping: { [kind]: factor } }), section: { shape: "general", area: 1 } }),
      support({ on: "rod", uy: 0, uz: 0 }),
      support({ on: "rod.start", ux: 0 }),
    ];
    const initialDisplacement = [{ on: "rod", value: [({ x }) => Math.sin((Math.PI * x) / 2), 0, 0] }];
    const result = await move(mesh, terms, { times: until(0.4 / Math.sqrt(0.99), 200), initialDisplacement });
    const decay = Math.exp((-TAU * 0.1) / Math.sqrt(0.99));
    expectNear(result.probe(SWING), decay, 1e-3);
    expectNear(energy(result, "dissipated").at(-1), ((100 * Math.PI ** 2) / 16) * (1 - decay ** 2), 2e-3);
    expect(energy(result, "numerical").at(-1)).toBeCloseTo(0, 8);
  },
);

describe("a strip that is let go from its static sag swings at its first frequency", () => {
  const strip = (cell) => rectangle({ name: "s", to: [1, 0.1], divisions: [12, 1], cell });
  const common = { on: "s", material: rubber(), thickness: 0.01 };
  const rod = line({ name: "s", to: [1, 0, 0], divisions: 8 });
  const period = TAU / (1.8751 ** 2 * Math.sqrt((100 * 0.01 ** 2) / 12));
  test.each([
    ["shell", strip("QUAD8"), shell(common), "s.xMin", "consistent"],
    ["shell", strip("QUAD8"), shell(common), "s.xMin", "lumped"],
    ["turning shell", strip("QUAD8"), shell({ ...common, kinematics: "large-rotation" }), "s.xMin", "consistent"],
    ["plate", strip("QUAD4"), plate({ ...common, formulation: "dkt" }), "s.xMin", "lumped"],
    [
      "beam",
      rod,
      beam({ on: "s", material: rubber(), section: { shape: "rectangle", sizeY: 0.1, sizeZ: 0.01 } }),
      "s.start",
      "consistent",
    ],
  ])("as a %s", async (_, mesh, part, root, mass) => {
    const weight = load({ gravity: [0, 0, ({ t }) => (t > 0 ? 0 : 1e-6)] });
    const result = await move(mesh, [part, clamp(root), weight], {
      times: until(0.3 * period, 150),
      preload: true,
      mass,
    });
    const sag = history(result, { field: "displacement", component: "z", on: { at: [1, 0, 0] } });
    expectNear(sag[0], (1.5 * 1e-6) / (100 * 0.01 ** 2), 0.01);
    // The higher modes hold about a hundredth of the sag.
    expectNear(
      sag.findIndex((z) => z < 0),
      126,
      0.02,
    );
  });
});

test("a block that is pulled past its yield dissipates its plastic work", async () => {
  const mesh = rectangle({ name: "b", to: [1, 1], divisions: 2 });
  const material = vonMises({ young: 100, poisson: 0.3, density: 1e-4, hardening: "isotropic", yield: 1 });
  const terms = [
    planeStress({ on: "b", material }),
    support({ on: "b.xMin", ux: 0 }),
    support({ on: "b.yMin", uy: 0 }),
    support({ on: "b.xMax", ux: ({ t }) => 0.05 * t * t }),
  ];
  const result = await move(mesh, terms, { times: until(1, 100), scheme: { type: "hht" } });
  expectNear(
    ["strain", "dissipated", "external"].map((kind) => energy(result, kind).at(-1)),
    [0.005, 0.04, 0.045],
    0.01,
  );
});

test("a support that shakes a mass bears its inertia", async () => {
  const shaken = [...oscillator(), support({ on: BOB, ux: ({ t }) => 1.5 * t * t })];
  const result = await move(oneNode, shaken, { times: until(1, 50), scheme: { type: "hht", alpha: -0.3 } });
  expectNear(result.probe({ ...SWING, field: "reaction" }), 2 * 3 + 8 * 1.5, 0.01);
});

test("a free shell that tumbles keeps its shape, its rate of turn and its energy", async () => {
  const mesh = rectangle({ name: "s", from: [-1, -0.2], to: [1, 0.2], divisions: [4, 1], cell: "QUAD8" });
  const part = shell({ on: "s", material: rubber({ young: 1e6 }), thickness: 0.1, kinematics: "large-rotation" });
  const initialVelocity = [{ on: "s", value: [0, 0, ({ x }) => -x], rotation: [0, 1, 0] }];
  const result = await move(mesh, [part], { times: until(1.25 * TAU, 320), initialVelocity });
  const tip = (component) => result.probe({ field: "displacement", component, on: { at: [1, 0, 0] } });
  expectNear([tip("x"), tip("z")], [-1, -1], 0.005);
  expectNear(energy(result, "kinetic").at(-1), (0.08 * (4 + 0.01)) / 24, 0.002);
});

test.each([
  [{ scheme: { type: "hht", alpha: 0.1 } }, /scheme: alpha is 0.1/],
  [{ scheme: { type: "theta", theta: 0.3 } }, /theta is 0.3/],
  [{ mass: "diagonal" }, /mass/],
  [{ initialVelocity: [{ on: BOB, value: [1, 0] }] }, /initialVelocity\[0\]: a vector has 2 components/],
  [{ initialVelocity: [{ on: BOB, rotation: [1, 0, 0] }] }, /has a rotation/],
  [{ preload: true, initialDisplacement: [] }, /does not go with a preload/],
])("%j is refused", async (options, message) => {
  await expect(move(oneNode, oscillator(), { times: [0, 1], ...options })).rejects.toThrow(message);
});

test("a model without mass is refused", async () => {
  await expect(move(oneNode, oscillator().slice(1), { times: [0, 1] })).rejects.toThrow(/nothing has mass/);
});
