import { bar, beam, cable } from "@fe/beams";
import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { lacContact } from "@fe/contact-lac";
import { load, planeStrain, pointMass, solid, spring } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { box, join, line, rectangle } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { plate, shell } from "@fe/shells";
import { describe, expect, test } from "vitest";
import { solveHarmonic, solveModal } from "../src/index.ts";
import { BOB, clamp, expectNear, frequencies, oneNode, oscillator, rubber, SWING, TAU } from "./support.ts";

const vibrate = (mesh, terms, options) => solveModal(createModel(mesh, terms), options);
const rod = (divisions) => line({ name: "rod", to: [1, 0, 0], divisions });
const section = { shape: "general", area: 1 };
const axial = (material = rubber()) => [
  bar({ on: "rod", material, section }),
  support({ on: "rod", uy: 0, uz: 0 }),
  support({ on: "rod.start", ux: 0 }),
];
const round = { on: "rod", material: rubber(), section: { shape: "circle", radius: 0.002 }, formulation: "euler" };

describe("a rod with a fixed end has the frequencies 2.5, 7.5, 12.5 and so on", () => {
  test.each([
    [{ modes: 3 }, [2.5, 7.5, 12.5]],
    [{ modes: 3, mass: "lumped" }, [2.5, 7.5, 12.5]],
    [{ modes: 2, near: 10.3 }, [7.5, 12.5]],
    [{ modes: 1, near: 10.05 }, [12.5]],
    [{ band: [5, 20] }, [7.5, 12.5, 17.5]],
    [{ band: [3, 4] }, []],
  ])("%j", async (options, exact) => {
    expectNear(frequencies(await vibrate(rod(200), axial(), { ...options, onWarning() {} })), exact, 2e-4);
  });

  test("its modes have the effective masses 8 / (nπ)²", async () => {
    const result = await vibrate(rod(200), axial(), { modes: 2 });
    const read = (field) => [1, 2].map((mode) => result.probe({ field, mode }));
    expectNear(read("effectiveMassX"), [8 / Math.PI ** 2, 8 / (3 * Math.PI) ** 2], 1e-3);
    expectNear(read("participationX")[0], (2 * Math.SQRT2) / Math.PI, 1e-3);
  });

  test.each([
    ["mass", Math.SQRT2],
    ["stiffness", Math.SQRT2 / (5 * Math.PI)],
    ["largest", 1],
    ["euclidean", 1 / Math.sqrt(100.5)],
  ])("normalised by %s", async (normalise, tip) => {
    const result = await vibrate(rod(200), axial(), { modes: 1, normalise });
    expectNear(result.probe(SWING), tip, 1e-4);
    expectNear(result.probe({ ...SWING, field: "reaction", on: "rod.start" }), -50 * Math.PI * tip, 1e-4);
  });
});

test("a free round beam has six rigid motions, and then each frequency twice", async () => {
  const found = frequencies(await vibrate(rod(20), [beam(round)], { modes: 10 }));
  expect(Math.max(...found.slice(0, 6).map(Math.abs))).toBeLessThan(1e-3 * found[6]);
  expectNear(
    found.slice(6),
    [4.73004, 4.73004, 7.8532, 7.8532].map((k) => (k * k * 0.01) / TAU),
    1e-3,
  );
});

test("a free cube has six rigid motions, and its symmetry repeats the others", async () => {
  const mesh = box({ name: "b", to: [1, 1, 1], divisions: 3 });
  const found = frequencies(await vibrate(mesh, [solid({ on: "b", material: rubber() })], { band: [0, 5.3] }));
  expect(found.filter((frequency) => Math.abs(frequency) < 1e-4)).toHaveLength(6);
  expectNear(found[6], found[7], 1e-8);
});

test("nodes without mass only follow, and a model has no more modes than masses", async () => {
  const terms = [spring({ on: "rod", stiffness: [40, 0, 0] }), pointMass({ on: BOB, mass: 2 }), ...axial().slice(1)];
  const warnings = [];
  const result = await vibrate(rod(5), terms, { modes: 3, onWarning: (message) => warnings.push(message) });
  expectNear(frequencies(result), [2 / TAU], 1e-10);
  expectNear(result.probe({ ...SWING, on: { at: [0.4, 0, 0] } }), 0.4 / Math.SQRT2, 1e-9);
  expect(warnings).toEqual([expect.stringContaining("only 1")]);
});

test.each([
  ["shell", "QUAD8", 8, (options) => shell(options)],
  ["dkt", "QUAD4", 24, (options) => plate({ ...options, formulation: "dkt" })],
  ["dst", "TRIA3", 24, (options) => plate({ ...options, formulation: "dst" })],
])("a simply supported %s has Navier's frequencies", async (_, cell, divisions, part) => {
  const mesh = rectangle({ name: "s", to: [1, 1], divisions, cell });
  const terms = [
    part({ on: "s", material: rubber(), thickness: 0.005 }),
    support({ on: ["s.xMin", "s.xMax", "s.yMin", "s.yMax"], ux: 0, uy: 0, uz: 0 }),
  ];
  const exact = [2, 5, 5].map((n) => (n * Math.PI * 0.05) / (2 * Math.sqrt(12)));
  expectNear(frequencies(await vibrate(mesh, terms, { modes: 3 })), exact, 0.01);
});

describe("a preload", () => {
  test("that is too heavy fails at the share of it that a rod can bear", async () => {
    const material = vonMises({ young: 100, poisson: 0, density: 1, hardening: "isotropic", yield: 1 });
    const terms = [...axial(material), load({ on: BOB, force: [2.5, 0, 0] })];
    const error = await vibrate(rod(1), terms, { modes: 1, preload: true }).catch((reason) => reason);
    expect(error.message).toContain("no equilibrium to start from was found after 40% of the loads of time 1.");
    expect(error.result.stats.steps).toBe(0);
    expect(() => error.result.probe(SWING)).toThrow("there is no result");
  });

  test("tunes a string", async () => {
    const terms = [
      cable({ on: "rod", material: rubber({ young: 1e6 }), section }),
      support({ on: "rod", uz: 0 }),
      support({ on: "rod.start", ux: 0, uy: 0 }),
      support({ on: BOB, uy: 0 }),
      load({ on: BOB, force: [4, 0, 0] }),
    ];
    expectNear(frequencies(await vibrate(rod(100), terms, { modes: 2, preload: true })), [1, 2], 1e-3);
  });

  test.each([0.75, -3])("of %d times Euler's load changes a strut's frequency", async (share) => {
    const euler = (Math.PI ** 3 * 100 * 0.002 ** 4) / 4;
    const terms = [
      beam(round),
      support({ on: "rod.start", ux: 0, uy: 0, uz: 0, rx: 0 }),
      support({ on: BOB, uy: 0, uz: 0 }),
      load({ on: BOB, force: [-share * euler, 0, 0] }),
    ];
    const exact = (Math.sqrt(1 - share) * Math.PI * 0.01) / 2;
    expectNear(frequencies(await vibrate(rod(16), terms, { modes: 1, preload: true })), [exact], 1e-3);
  });

  describe.each([
    ["discrete", discreteContact],
    ["continuous", continuousContact],
    ["lac", lacContact],
  ])("with %s contact", (_, contact) => {
    test.each([
      ["closed", 1e-3, 5],
      ["open", -1e-3, 2.5],
    ])("holds the end of a rod that is %s", async (_, push, exact) => {
      const mesh = join([
        rectangle({ name: "rod", to: [1, 0.1], divisions: [60, 1] }),
        rectangle({ name: "wall", from: [1, -1], to: [2, 1], divisions: 1 }),
      ]);
      const terms = [
        planeStrain({ on: "rod", material: rubber() }),
        support({ on: "rod", uy: 0 }),
        support({ on: "rod.xMin", ux: push }),
        contact({ slave: "rod.xMax", master: "wall.xMin" }),
      ];
      expectNear(frequencies(await vibrate(mesh, terms, { modes: 1 })), [exact], 1e-3);
    });
  });
});

describe("damped modes", () => {
  test("of an oscillator", async () => {
    const result = await vibrate(oneNode, oscillator(1.6), { modes: 1, damped: true });
    expectNear(
      [frequencies(result)[0], result.probe({ field: "dampingRatio" })],
      [(2 * Math.sqrt(0.96)) / TAU, 0.2],
      1e-9,
    );
  });

  test("under Rayleigh damping stay real", async () => {
    const material = rubber({ damping: { mass: 1, stiffness: 1e-3 } });
    const result = await vibrate(rod(100), axial(material), { modes: 3, damped: true });
    const ratios = [1, 3, 5].map((n) => 1 / (10 * Math.PI * n) + 2.5e-3 * Math.PI * n);
    expectNear(
      result.modes.map((mode) => mode.probe({ field: "dampingRatio" })),
      ratios,
      1e-3,
    );
    expect(result.probe({ field: "displacementImaginary", component: "x", reduce: "max", mode: 2 })).toBeCloseTo(0, 6);
  });
});

describe("the harmonic response", () => {
  const at = (result, field, time) => result.probe({ ...SWING, field, time });

  test("of a damped oscillator has its amplitude and its phase", async () => {
    const model = createModel(oneNode, [...oscillator(1.6), load({ on: BOB, force: [4, 0, 0] })]);
    const result = await solveHarmonic(model, { frequencies: [1 / TAU, 2 / TAU, 5 / TAU] });
    for (const rate of [1, 2, 5]) {
      const [real, imaginary] = [8 - 2 * rate * rate, 1.6 * rate];
      expectNear(at(result, "displacementAmplitude", rate / TAU), 4 / Math.hypot(real, imaginary), 1e-9);
      expectNear(at(result, "displacementPhase", rate / TAU), (-360 * Math.atan2(imaginary, real)) / TAU, 1e-9);
    }
  });

  test("of a rod to a shaken end is a standing wave", async () => {
    const terms = [...axial().slice(0, 2), support({ on: "rod.start", ux: 1 })];
    const result = await solveHarmonic(createModel(rod(200), terms), { frequencies: [4] });
    expectNear(at(result, "displacement"), 1 / Math.cos(0.4 * TAU), 1e-3);
    expectNear(result.probe({ ...SWING, field: "reaction", on: "rod.start" }), -40 * TAU * Math.tan(0.4 * TAU), 1e-3);
  });

  test("is cancelled by a signal from a timer", async () => {
    const stop = new AbortController();
    setTimeout(() => stop.abort(new Error("enough")));
    const model = createModel(oneNode, [...oscillator(1.6), load({ on: BOB, force: [4, 0, 0] })]);
    const options = { frequencies: [{ to: 1, steps: 20_000 }], signal: stop.signal };
    await expect(solveHarmonic(model, options)).rejects.toThrow("enough");
  });

  test("is refused at an undamped resonance", async () => {
    const model = createModel(oneNode, [...oscillator(), load({ on: BOB, force: [4, 0, 0] })]);
    await expect(solveHarmonic(model, { frequencies: [2 / TAU] })).rejects.toThrow(/resonates/);
  });
});

test.each([
  [{}, /either modes or a band/],
  [{ modes: 1.5 }, /positive whole number/],
  [{ band: [2, 1] }, /no band/],
  [{ band: [1, 2], near: 1 }, /near/],
  [{ modes: 1, damped: true }, /need damping/],
])("%j is refused", async (options, message) => {
  await expect(vibrate(rod(2), [beam(round), clamp("rod.start")], options)).rejects.toThrow(message);
});
