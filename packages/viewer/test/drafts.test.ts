import { box, rectangle } from "@fe/mesh";
import { Triangle, Vector3 } from "three";
import { afterEach, expect, test, vi } from "vitest";
import { coarsen } from "../src/geometry/coarsen.ts";
import { Outline } from "../src/geometry/outline.ts";
import { positionsOf } from "../src/geometry/positions.ts";
import { surfaceOf } from "../src/geometry/surface.ts";
import { Pacer } from "../src/scene/pacer.ts";

test.each([
  ["box", box({ name: "b", to: [2, 3, 4], divisions: 30 }), 52],
  ["tiny sheet", rectangle({ name: "r", to: [2e-6, 3e-6], divisions: 80, grading: 5 }), 6e-12],
])("the draft of a %s has few triangles, and keeps its corners", (_, mesh, area) => {
  const outline = new Outline(mesh);
  const surface = surfaceOf(mesh, outline.neighbours, outline.visible([]));
  const positions = positionsOf(mesh, surface, outline.centre, { scale: 1 });
  const draft = coarsen(surface, positions, 500);
  const corner = (k) => new Vector3().fromArray(positions, 3 * draft[k]);
  let sum = 0;
  for (let k = 0; k < draft.length; k += 3) sum += new Triangle(corner(k), corner(k + 1), corner(k + 2)).getArea();
  expect(Math.abs(Math.log2(draft.length / 3 / 500))).toBeLessThan(1);
  expect(sum / area).toBeCloseTo(1, 2);
});

afterEach(() => void vi.useRealTimers().unstubAllGlobals());

test("slow frames give way to drafts until the hand lets go, and quick ones never do", async () => {
  vi.useFakeTimers().stubGlobal("requestAnimationFrame", (draw) => setTimeout(draw, 16));
  let [drawn, milliseconds] = ["", 400];
  const pacer = new Pacer({
    async drawFull() {
      drawn += "F";
      return milliseconds;
    },
    drawDraft() {
      drawn += "d";
    },
  });
  const after = async (act) => {
    drawn = "";
    act();
    await vi.advanceTimersByTimeAsync(2000);
    return drawn;
  };
  const redraw = () => pacer.redraw();
  expect([await after(redraw), await after(redraw)]).toEqual(["F", "dF"]);
  pacer.hold(true);
  expect([await after(redraw), await after(redraw)]).toEqual(["d", "d"]);
  milliseconds = 5;
  expect([await after(() => pacer.hold(false)), await after(redraw)]).toEqual(["F", "F"]);
});
