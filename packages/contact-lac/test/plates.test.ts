import { load } from "@fe/elements";
import { join, rectangle, translate } from "@fe/mesh";
import { createModel, support } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { plate } from "@fe/shells";
import { describe, expect, test } from "vitest";
import { lacContact } from "../src/index.ts";
import { material, near, range } from "./support.ts";

const level = (name, z, from, to) => translate(rectangle({ name, from, to, divisions: 2 }), { by: [0, 0, z] });

// The plate's faces lie 0.08 above its mesh and 0.02 below, and the wall 0.2 away on either side.
describe.each([
  ["upper", 1, 0.12],
  ["lower", -1, -0.18],
])("a plate with an offset stops with its %s face", (_, side, travel) => {
  async function push(walls, master) {
    const model = createModel(join([level("sheet", 0, [0, 0], [1, 1]), ...walls]), [
      plate({ on: "sheet", material, thickness: 0.1, offset: 0.03 }),
      support({ on: "sheet", ux: 0, uy: 0, rx: 0, ry: 0, rz: 0 }),
      load({ on: "sheet", traction: [0, 0, 0.01 * side] }),
      lacContact({ slave: "sheet", master }),
    ]);
    const result = await solveStatic(model);
    expect(range(result, "displacement", { component: "z", on: "sheet" })).toEqual(near([travel, travel], 6));
    expect(range(result, "gap")).toEqual(near([0, 0], 6));
  }

  test("on a rigid plane", () => push([], { shape: "plane", through: [0, 0, 0.2 * side], normal: [0, 0, -side] }));
  test("between two meshed walls", () =>
    push([level("floor", -0.2, [-1, -1], [2, 2]), level("roof", 0.2, [-1, -1], [2, 2])], ["floor", "roof"]));
});
