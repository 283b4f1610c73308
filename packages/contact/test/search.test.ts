import { referenceCell } from "@fe/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { project } from "../src/geometry/projection.ts";
import { BoxTree } from "../src/search/box-tree.ts";

const uniform = (size) => fc.integer({ min: -1000, max: 1000 }).map((k) => (size * k) / 1000);
const numbers = (count, size) => fc.array(uniform(size), { minLength: count, maxLength: count });

describe.each(["SEG2", "SEG3", "TRIA3", "TRIA6", "TRIA7", "QUAD4", "QUAD8", "QUAD9"])(
  "projection on a warped %s",
  (type) => {
    const reference = referenceCell(type);
    const { dimension, nodeCount } = reference;
    const face = { reference, nodes: Int32Array.from({ length: nodeCount }, (_, a) => a), sign: 1 };
    const size = reference.family === "triangle" ? 0.5 : 1;

    test("is as near as any of a fine grid of the face's points, and square to the face inside it", () => {
      const property = fc.property(numbers(3 * nodeCount, 0.04 * size), numbers(3, 1.5 * size), (noise, [x, y, z]) => {
        const flat = (a, i) => (i < dimension ? reference.nodes[a * dimension + i] : 0);
        const positions = Float64Array.from(noise, (shift, k) =>
          k % 3 > dimension ? 0 : flat(Math.floor(k / 3), k % 3) + shift,
        );
        const point = dimension === 1 ? [x, y / 3, 0] : [x, y, z / 3];
        const { distance, offset, normal, outside } = project(point, face, positions);

        const shape = new Float64Array(nodeCount);
        let least = Infinity;
        for (let k = 0; k < 21 ** dimension; k++) {
          const xi = [k % 21, Math.floor(k / 21)].map((i) => (size === 1 ? i / 10 - 1 : i / 20));
          if (size < 1 && xi[0] + xi[1] > 1) continue;
          reference.shape(xi, shape);
          least = Math.min(
            least,
            Math.hypot(...point.map((p, i) => shape.reduce((rest, n, a) => rest - n * positions[3 * a + i], p))),
          );
        }
        expect(distance).toBeLessThan(least + 1e-12);
        expect(distance).toBeGreaterThan(least - 0.1);
        if (outside === 0)
          expect(Math.abs(offset.reduce((sum, d, i) => sum + d * normal[i], 0))).toBeCloseTo(distance, 12);
      });
      fc.assert(property, { seed: 3, numRuns: 150 });
    });
  },
);

describe("the tree of boxes", () => {
  const nearest = (tree, points, point) => {
    let [least, visits] = [Infinity, 0];
    tree.near(point, Infinity, (item) => {
      visits++;
      least = Math.min(least, Math.hypot(...point.map((p, i) => p - points[item][i])));
      return least;
    });
    return { least, visits };
  };
  const boxesOf = (points) => Float64Array.from(points.flatMap((point) => [...point, ...point]));

  test("finds the nearest item after the items have moved", () => {
    const property = fc.property(
      fc.array(numbers(6, 1), { minLength: 1, maxLength: 80 }),
      numbers(3, 2),
      (items, point) => {
        const moved = items.map((item) => item.slice(3));
        const tree = new BoxTree(boxesOf(items.map((item) => item.slice(0, 3))));
        tree.refit(boxesOf(moved));
        const distances = moved.map((item) => Math.hypot(...point.map((p, i) => p - item[i])));
        expect(nearest(tree, moved, point).least).toBeCloseTo(Math.min(...distances), 12);
      },
    );
    fc.assert(property, { seed: 5 });
  });

  test("visits a handful of ten thousand items", () => {
    const points = Array.from({ length: 10000 }, (_, k) => [k % 100, Math.floor(k / 100), 0]);
    expect(nearest(new BoxTree(boxesOf(points)), points, [41.3, 77.6, 0.5]).visits).toBeLessThan(8);
  });
});
