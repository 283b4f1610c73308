import { continuousContact } from "@fe/contact-continuous";
import { discreteContact, limit } from "@fe/contact-discrete";
import { lacContact } from "@fe/contact-lac";
import { axisymmetric, load, planeStrain } from "@fe/elements";
import { vonMises } from "@fe/materials";
import { join, line, rectangle } from "@fe/mesh";
import { support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { BOB, energy, expectNear, history, move, oneNode, oscillator, rubber, SWING, until } from "./support.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const rod = (name, from, divisions) => rectangle({ name, from: [from, 0], to: [from + 1, 0.1], divisions });
const mechanical = (result) => energy(result, "kinetic").map((kinetic, k) => kinetic + energy(result, "strain")[k]);

describe.each([
  ["discrete", discreteContact],
  ["continuous", continuousContact],
  ["lac", lacContact],
])("%s contact", (_, contact) => {
  /**
   * Waves run at 10, so that the rods touch from 0.01 to 0.21, under a pressure of 0.5. Then they have swapped speeds.
   */
  const collide = (scheme) =>
    move(
      join([rod("left", -1.001, [30, 2]), rod("right", 0, [30, 1])]),
      [
        planeStrain({ on: ["left", "right"], material: rubber() }),
        contact({ slave: "left.xMax", master: "right.xMin" }),
      ],
      { scheme, times: until(0.3, 90), initialVelocity: [{ on: "left", value: [0.1, 0] }] },
    );
  const momentumOf = (on) => ({ field: "momentum", component: "x", on, reduce: "sum" });

  test("stops a Taylor bar as a support does", async () => {
    const copper = { young: 117e3, poisson: 0.35, density: 8.93e-9, yield: 400, tangentModulus: 100 };
    const material = vonMises({ ...copper, hardening: "isotropic" });
    const bar = rectangle({ name: "bar", to: [3.2, 32.4], divisions: [5, 16], grading: [1, 2] });
    const shortening = async (stop) => {
      const result = await move(
        join([bar, line({ name: "wall", from: [20, 0], to: [-1, 0], divisions: 1 })]),
        [
          axisymmetric({ on: "bar", material, kinematics: "large-strain", integration: "reduced" }),
          support({ on: "bar.xMin", ux: 0 }),
          stop,
        ],
        {
          scheme: { type: "theta", theta: 0.55 },
          times: until(70e-6, 50),
          initialVelocity: [{ on: "bar", value: [0, -227e3] }],
        },
      );
      return result.probe({ field: "displacement", component: "y", on: { at: [0, 32.4] } });
    };
    const touching = await shortening(contact({ slave: "bar.yMin", master: "wall" }));
    expect(Math.abs(touching / (await shortening(support({ on: "bar.yMin", uy: 0 }))) - 1)).toBeLessThan(0.03);
  });

  test.each([undefined, { type: "hht", alpha: -0.3 }])(
    "keeps the momentum through a collision with the scheme %j",
    async (scheme) => {
      const result = await collide(scheme);
      for (const momentum of history(result, momentumOf(["left", "right"]))) expect(momentum).toBeCloseTo(0.01, 8);
      expectNear(result.probe(momentumOf("right")), 0.01, 0.04);
    },
  );

  test("takes an impact without chatter, and its impulses are the momentum that it passes", async () => {
    const result = await collide();
    const impulses = history(result, { ...momentumOf("right"), field: "contactImpulse" });
    expectNear(sum(impulses), result.probe(momentumOf("right")), 1e-5);
    expectNear(impulses.slice(10, 55), Array(45).fill((0.5 * 0.1 * 0.3) / 90), 0.25);
    expect(Math.max(...mechanical(result))).toBeLessThan(5e-4 * (1 + 1e-6));
    expect(mechanical(result).at(-1)).toBeGreaterThan(0.95 * 5e-4);
    expect(energy(result, "numerical").at(-1) / 5e-4).toBeCloseTo(0, 4);
  });

  test("brakes a sliding block by Coulomb's law, and dissipates its energy", async () => {
    const mesh = join([
      rod("block", 0, [3, 1]),
      rectangle({ name: "floor", from: [-1, -1], to: [3, 0], divisions: 1 }),
    ]);
    const terms = [
      planeStrain({ on: "block", material: rubber({ young: 1e5 }) }),
      contact({ slave: "block.yMin", master: "floor.yMax", friction: 0.2 }),
      load({ gravity: [0, -10] }),
    ];
    const options = { times: until(0.7, 70), initialVelocity: [{ on: "block", value: [1, 0] }] };
    const result = await move(mesh, terms, options);
    expectNear(result.probe({ ...momentumOf("block"), time: 0.25 }), 0.05, 0.01);
    expectNear(result.probe({ field: "displacement", component: "x", on: "block", reduce: "mean" }), 0.25, 0.01);
    expectNear(energy(result, "dissipated").at(-1), 0.05, 0.01);
  });

  test("a block that starts from its static solution stays there", async () => {
    const mesh = join([
      rod("block", 0, [3, 1]),
      rectangle({ name: "floor", from: [-1, -1], to: [3, 0], divisions: 1 }),
    ]);
    const terms = [
      planeStrain({ on: "block", material: rubber() }),
      contact({ slave: "block.yMin", master: "floor.yMax" }),
      support({ on: "block.xMin", ux: 0 }),
      load({ gravity: [0, -10] }),
    ];
    const result = await move(mesh, terms, { times: until(0.1, 10), preload: true });
    const sag = history(result, { field: "displacement", component: "y", on: "block.yMax", reduce: "min" });
    expectNear(sag, Array(11).fill(-5e-4), 1e-4);
  });
});

test("an elastic rod gains no energy over 1,000 bounces with the default scheme", async () => {
  // It rattles between two walls. Steps of an odd length meet them at any moment.
  const mesh = join([rod("rod", 0, [4, 1]), rod("left", -1.002, 1), rod("right", 1.002, 1)]);
  const terms = [
    planeStrain({ on: "rod", material: rubber() }),
    support({ on: "rod", uy: 0 }),
    discreteContact({ slave: "rod.xMin", master: "left.xMax" }),
    discreteContact({ slave: "rod.xMax", master: "right.xMin" }),
    // It is shaken, or each impact's loss would bring it to rest.
    load({ on: "rod", bodyForce: [({ t }) => 0.5 * Math.cos(10 * t), 0] }),
  ];
  const found = [];
  const onStep = (step) =>
    found.push({
      push: step.probe({ field: "contactImpulse", component: "x", on: "rod", reduce: "sum" }),
      own:
        sum(["kinetic", "strain"].map((kind) => step.probe({ field: `energy.${kind}` }))) -
        step.probe({ field: "energy.external" }),
    });
  await move(mesh, terms, {
    times: until(320, 9973),
    keep: "last",
    onStep,
    initialVelocity: [{ on: "rod", value: [0.1, 0] }],
  });
  const walls = found.map(({ push }) => Math.sign(push)).filter(Boolean);
  expect(walls.filter((wall, k) => wall !== walls[k - 1]).length).toBeGreaterThan(1000);
  expect(Math.max(...found.slice(1).map(({ own }, k) => own - found[k].own))).toBeLessThan(1e-6 * 5e-4);
}, 120_000);

test("a mass that meets a limit stops there, and its kinetic energy is the loss", async () => {
  const terms = [...oscillator(), limit({ on: BOB, sum: { ux: 1 }, atMost: 0.3 })];
  const result = await move(oneNode, terms, {
    times: until(0.4, 400),
    initialVelocity: [{ on: BOB, value: [1, 0, 0] }],
  });
  expect(Math.max(...history(result, SWING))).toBeCloseTo(0.3, 9);
  expectNear(energy(result, "dissipated").at(-1), 1 - 4 * 0.3 ** 2, 0.005);
});
