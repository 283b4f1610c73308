import { load, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import { addNodeGroup, box, createMesh, join, mapNodes, rectangle } from "@fe/mesh";
import { rigidLink, support } from "@fe/model";
import { describe, expect, test } from "vitest";
import { shell } from "../src/index.ts";
import { arc, CELLS, clamp, cork, mean, plate, range, solve, turned } from "./support.ts";

const sheet = (options) =>
  shell({ on: "sheet", material: cork, thickness: 0.01, kinematics: "large-rotation", ...options });
const bending = (1000 * 0.01 ** 3) / 12;
const steps = (count) => ({ times: [0, { to: 1, steps: count }], keep: "all" });
const vectorOf = (result, field, on, time) => ["x", "y", "z"].map((axis) => mean(result, field, axis, on, time));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe.each(CELLS)("%s", (cell) => {
  const strip = plate(cell, [1, 0.05], [cell === "QUAD8" ? 20 : 32, 1]);

  test("an end moment rolls a strip up twice, and the rotation is continued past each turn", async () => {
    const moment = load({ on: "sheet.xMax", distributedMoment: [0, ({ t }) => -4 * Math.PI * bending * t, 0] });
    const result = await solve(strip, [sheet({ tiedTriangles: true }), clamp(), moment], steps(16));
    for (const t of [0.25, 0.625, 1]) {
      const angle = 4 * Math.PI * t;
      const exact = [Math.sin(angle) / angle - 1, 0, (1 - Math.cos(angle)) / angle];
      expect(vectorOf(result, "displacement", "sheet.xMax", t)).toEqual(near(exact, 1.7));
      expect(mean(result, "rotation", "y", "sheet.xMax", t) / -angle).toBeCloseTo(1, 1.7);
    }
  });

  test("an end force bends a strip into the elastica", async () => {
    const force = load({ on: "sheet.xMax", traction: [0, 0, ({ t }) => 10 * bending * t] });
    const result = await solve(strip, [sheet(), clamp(), force], steps(4));
    // From the elliptic integrals, for P L² / E I = 10.
    expect(vectorOf(result, "displacement", "sheet.xMax")).toEqual(near([-0.555, 0, 0.81061], 2.7));
  });

  test("a strip whose root is turned three times about a skew axis follows without strain", async () => {
    const rotation = [2, -3, 6].map((part) => (part / 7) * 6.3 * Math.PI);
    const at = (t) => rotation.map((part) => part * t || 1e-300);
    const root = support({
      on: "sheet.xMin",
      ...Object.fromEntries(
        ["x", "y", "z"].flatMap((axis, i) => [
          [`u${axis}`, ({ x, y, z, t }) => turned([x, y, z], at(t))[i] - [x, y, z][i]],
          [`r${axis}`, ({ t }) => at(t)[i]],
        ]),
      ),
    });
    const result = await solve(plate(cell, [1, 0.5], [2, 1]), [sheet({ thickness: 0.1 }), root], steps(24));
    const end = { at: [1, 0, 0] };
    expect(vectorOf(result, "displacement", end)).toEqual(
      near(
        turned([1, 0, 0], rotation).map((x, i) => x - (i ? 0 : 1)),
        6,
      ),
    );
    expect(vectorOf(result, "rotation", end)).toEqual(near(rotation, 6));
    expect(range(result, "vonMisesTop")).toEqual(near([0, 0], 4));
  });

  test("a follower pressure inflates a tube as its hoop strain demands", async () => {
    const result = await solve(
      arc(cell, { radius: 1, angle: Math.PI / 2, length: 0.2 }, [10, 1]),
      [
        sheet(),
        support({ on: "sheet.xMin", ux: 0, ry: 0, rz: 0 }),
        support({ on: "sheet.xMax", uz: 0, rx: 0, ry: 0 }),
        support({ on: "sheet.yMin", uy: 0 }),
        load({ on: "sheet", pressure: ({ t }) => -4 * t, follower: true }),
      ],
      steps(2),
    );
    // E h (λ² − 1) / 2 = p R
    expect(mean(result, "displacement", "z", "sheet.xMin")).toBeCloseTo(Math.sqrt(1.8) - 1, 3);
  });
});

test("a hinged cylindrical roof is followed through its snap-back by arc length", async () => {
  const centre = { at: [0, 0, 2540] };
  const result = await solve(
    arc("QUAD8", { radius: 2540, angle: 0.1, length: 254 }, 6),
    [
      sheet({ material: elastic({ young: 3102.75, poisson: 0.3 }), thickness: 6.35 }),
      support({ on: "sheet.xMin", ux: 0, ry: 0, rz: 0 }),
      support({ on: "sheet.yMin", uy: 0, rx: 0, rz: 0 }),
      support({ on: "sheet.xMax", ux: 0, uy: 0, uz: 0 }),
      load({ on: centre, force: [0, 0, -1 / 4] }),
    ],
    { ...steps(60), control: { type: "arc-length", length: 24 } },
  );
  const path = result.steps.map(({ time }) => ({
    force: result.probe({ field: "loadFactor", time }),
    sag: -mean(result, "displacement", "z", centre, time),
  }));
  const back = path.filter(({ sag }, k) => sag < path[k - 1]?.sag);
  // Sze, Liu and Lo (2004): limit loads of about 585 and −385, and a sag that goes back from 17 to 14.
  const forces = path.filter(({ sag }) => sag < 22).map(({ force }) => force);
  expect(Math.max(...forces) / 585).toBeCloseTo(1, 1.3);
  expect(Math.min(...forces) / -385).toBeCloseTo(1, 1.3);
  expect(back[0].sag).toBeGreaterThan(16.5);
  expect(back.at(-1).sag).toBeLessThan(14.7);
  expect(path.at(-1).force).toBeGreaterThan(600);
});

describe("a rigid link holds at any angle", () => {
  const handle = (place) =>
    createMesh({ nodes: [place], cells: [{ type: "POI1", nodes: [0] }], nodeGroups: { handle: [0] } });

  test("on the end of a strip, which it rolls up once and a half", async () => {
    const mesh = join([plate("QUAD8", [1, 0.05], [16, 1]), handle([1, 0.025, 0.1])]);
    const moment = load({ on: { at: [1, 0.025, 0] }, moment: [0, ({ t }) => -3 * Math.PI * 0.05 * bending * t, 0] });
    const terms = [sheet(), clamp(), rigidLink({ on: ["sheet.xMax", "handle"] }), moment];
    const result = await solve(mesh, terms, steps(12));
    const [end, arm] = ["sheet.xMax", "handle"].map((on) => vectorOf(result, "displacement", on));
    const angle = mean(result, "rotation", "y", "sheet.xMax");
    expect(angle / (-3 * Math.PI)).toBeCloseTo(1, 1.7);
    expect(arm.map((part, i) => part - end[i])).toEqual(
      near([0.1 * Math.sin(angle), 0, 0.1 * Math.cos(angle) - 0.1], 7),
    );
  });

  test("on the end of a solid bar, which is twisted by half a turn", async () => {
    const mesh = box({ name: "bar", from: [0, -0.5, -0.5], to: [20, 0.5, 0.5], divisions: [12, 1, 1], cell: "HEXA20" });
    const [up, side] = [({ t }) => 0.5 * Math.sin(Math.PI * t), ({ t }) => 0.5 * Math.cos(Math.PI * t) - 0.5];
    const result = await solve(
      mesh,
      [
        solid({ on: "bar", material: cork, kinematics: "large-rotation" }),
        support({ on: "bar.xMin", ux: 0, uy: 0, uz: 0 }),
        rigidLink({ on: "bar.xMax" }),
        support({ on: { at: [20, 0.5, 0] }, uy: side, uz: up }),
        support({ on: { at: [20, -0.5, 0] }, uy: (place) => -side(place), uz: (place) => -up(place) }),
      ],
      steps(8),
    );
    expect(vectorOf(result, "displacement", { at: [20, 0.5, 0.5] }).slice(1)).toEqual(near([-1, -1], 6));
    // The two supports do not pull at each other through the link.
    const [, radial, around] = vectorOf(result, "reaction", { at: [20, 0.5, 0] });
    expect(Math.abs(radial)).toBeLessThan(Math.abs(around));
  });

  test("but not between supports that pull it apart", async () => {
    const terms = [sheet(), clamp(), rigidLink({ on: "sheet" }), support({ on: "sheet.xMax", ux: 0.1 })];
    await expect(solve(plate("QUAD8", [1, 1], 1), terms)).rejects.toThrow(/link/);
  });
});

test("a cylinder that is pulled apart at two points needs no cut step, even with four cells to a quarter turn", async () => {
  const radius = 4.953;
  const pullOut = async (cells) => {
    const divisions = [4 * cells, 1.5 * cells];
    const flat = rectangle({ name: "sheet", from: [0, -5.175], to: [2 * Math.PI, 5.175], divisions, cell: "QUAD8" });
    const tube = join([mapNodes(flat, ([angle, z]) => [radius * Math.cos(angle), radius * Math.sin(angle), z])], {
      weld: true,
    });
    const planes = ["ux", "uy", "uz"];
    const mesh = planes.reduce(
      (some, name, i) => addNodeGroup(some, { name, where: (at) => Math.abs(at[i]) < 1e-9 }),
      tube,
    );
    const terms = [
      sheet({ material: elastic({ young: 10.5e6, poisson: 0.3125 }), thickness: 0.094 }),
      ...planes.map((on) => support({ on, [on]: 0 })),
      ...[1, -1].map((side) => load({ on: { at: [side * radius, 0, 0] }, force: [({ t }) => 16e3 * side * t, 0, 0] })),
    ];
    const result = await solve(mesh, terms, steps(20));
    expect(result.stats.steps).toBe(20);
    return mean(result, "displacement", "x", { at: [radius, 0, 0] });
  };
  expect((await pullOut(4)) / (await pullOut(8))).toBeCloseTo(1, 1.4);
});
