import { addNodeGroup, box, join, type Mesh, mapNodes, rectangle } from "@fe/mesh";
import type { Problem } from "./problem.ts";

const STEEL = { young: 210e3, poisson: 0.3 };

/** A cube of `size`³ hexahedra, clamped at its base and pressed on its top. */
export function block(size: number): Problem {
  return {
    name: `block ${size}`,
    mesh: withPoints(box({ name: "cube", to: [1, 1, 1], divisions: size }), { corner: [1, 1, 1] }),
    bodies: ["cube"],
    ...STEEL,
    stages: [1],
    fixed: [{ on: "cube.zMin", axes: ["x", "y", "z"] }],
    pressure: { on: "cube.zMax", value: 100 },
    answers: (["x", "z"] as const).map((axis) => ({ field: "displacement", on: "corner", axis })),
  };
}

/** The lowest 20 modes of that cube. */
export function vibratingBlock(size: number): Problem {
  const modes = { count: 20, density: 7.85e-9 };
  return { ...block(size), name: `20 modes of block ${size}`, modes, stages: [], pressure: undefined, answers: [] };
}

/** Some of the approach is an overlap in the mesh: CalculiX's matrix is singular if only a supported node touches. */
export const HERTZ = { radius: 50, side: 10, approach: 0.08, overlap: 0.005 };

/** A quarter of a ball's cap, pressed on a block without friction. The meshes are graded, and do not match. */
export function hertz(size: number): Problem {
  const { radius, side, overlap } = HERTZ;
  const layers = roundToEven(0.75 * size);
  const cube = (name: string, across: number, bottom: number) =>
    box({ name, from: [0, 0, bottom], to: [1, 1, bottom + 1], divisions: [across, across, layers] });
  // Cells are nearly alike around the point of contact, and grow away from it.
  const graded = (point: readonly number[]) => point.map((share) => (side * Math.sinh(3 * share)) / Math.sinh(3));
  const punch = mapNodes(cube("punch", size, 0), (point) => {
    const [x, y, z] = graded(point);
    const rise = radius - Math.sqrt(radius ** 2 - x ** 2 - y ** 2);
    return [x, y, z + rise * (1 - z / side) - overlap];
  });
  return hertzOn(`hertz ${size}`, join([punch, mapNodes(cube("base", roundToEven(0.85 * size), -1), graded)]));
}

/** On any mesh whose groups are named as those of two boxes. */
export function hertzOn(name: string, mesh: Mesh): Problem {
  return {
    name,
    mesh,
    bodies: ["punch", "base"],
    ...STEEL,
    stages: [1],
    fixed: [
      { on: "base.zMin", axes: ["x", "y", "z"] },
      { on: "punch.zMax", axes: ["x", "y"] },
      ...["punch", "base"].flatMap((body) =>
        (["x", "y"] as const).map((axis) => ({ on: `${body}.${axis}Min`, axes: [axis] })),
      ),
    ],
    moves: [{ on: "punch.zMax", axis: "z", values: [HERTZ.overlap - HERTZ.approach] }],
    contact: { slave: "punch.zMin", master: "base.zMax" },
    answers: [{ field: "reaction", on: "punch.zMax", axis: "z" }],
  };
}

/** A block that is pressed on a slab, and then dragged along it with friction, in large rotation. */
export function slide(size: number): Problem {
  const cells = (...shares: number[]) => shares.map((share) => roundToEven(share * size));
  return {
    name: `slide ${size}`,
    mesh: join([
      box({ name: "slider", from: [0.7, -0.5, 0], to: [1.7, 0.5, 0.5], divisions: cells(1, 1, 0.5) }),
      box({ name: "slab", from: [0, -1, -0.5], to: [3, 1, 0], divisions: cells(2.4, 1.6, 0.5) }),
    ]),
    bodies: ["slider", "slab"],
    young: 1000,
    poisson: 0.3,
    large: true,
    stages: [2, 18],
    fixed: [
      { on: "slab.zMin", axes: ["x", "y", "z"] },
      { on: "slider.zMax", axes: ["y"] },
    ],
    moves: [
      { on: "slider.zMax", axis: "z", values: [-0.01, -0.01] },
      { on: "slider.zMax", axis: "x", values: [0, 0.6] },
    ],
    contact: { slave: "slider.zMin", master: "slab.zMax", friction: 0.3 },
    answers: (["z", "x"] as const).map((axis) => ({ field: "reaction", on: "slider.zMax", axis })),
  };
}

/**
 * The open cylinder of Sze, Liu and Lo (2004), pulled apart at two points by 0.4 of their load, which is short of its
 * snap. It is meshed whole, with `size` cells to a quarter turn.
 */
export function roof(size: number): Problem {
  const [radius, length, pull] = [4.953, 10.35, 16e3];
  const divisions = [4 * size, 2 * roundToEven(0.65 * size)];
  const flat = rectangle({ name: "tube", from: [0, -0.5], to: [2 * Math.PI, 0.5], divisions, cell: "QUAD8" });
  const rolled = mapNodes(flat, ([angle, z]) => [radius * Math.cos(angle), radius * Math.sin(angle), length * z]);
  const points = { a: [radius, 0, 0], opposite: [-radius, 0, 0], b: [0, radius, 0], c: [0, radius, length / 2] };
  const axes = ["x", "y", "z"] as const;
  const mesh = axes.reduce(
    (tube, axis, i) => addNodeGroup(tube, { name: `plane.${axis}`, where: (point) => Math.abs(point[i]) < 1e-9 }),
    withPoints(join([rolled], { weld: true }), points),
  );
  return {
    name: `roof ${size}`,
    mesh,
    bodies: ["tube"],
    young: 10.5e6,
    poisson: 0.3125,
    thickness: 0.094,
    large: true,
    stages: [20],
    fixed: axes.map((axis) => ({ on: `plane.${axis}`, axes: [axis] })),
    forces: [
      { on: "a", axis: "x", values: [pull] },
      { on: "opposite", axis: "x", values: [-pull] },
    ],
    answers: [
      { field: "displacement", on: "a", axis: "x" },
      { field: "displacement", on: "b", axis: "y" },
      { field: "displacement", on: "c", axis: "y" },
    ],
  };
}

function withPoints(mesh: Mesh, points: Record<string, number[]>): Mesh {
  return Object.entries(points).reduce((named, [name, at]) => addNodeGroup(named, { name, of: { at } }), mesh);
}

/** Halves go to the even neighbour. */
function roundToEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
