import { cellCount, nodeCount, nodeLabel, positionOf } from "../access.ts";
import { cosineAndSine } from "../angles.ts";
import { MeshError } from "../error.ts";
import { indices } from "../index-sets.ts";
import type { Mesh } from "../mesh.ts";
import { OptionChecker, type Point } from "../options.ts";
import { withCellsReversed } from "../orientation.ts";
import { dot, turned } from "../vector.ts";

/**
 * Moves each node to what `map` makes of its `[x, y, z]`; if it returns two coordinates, z is zero. Cells keep their
 * node order, so a map that reflects leaves them in mirror order. A result that is not finite is a `MeshError`.
 */
export function mapNodes(mesh: Mesh, map: (point: Point, node: number) => readonly number[]): Mesh {
  const coordinates = new Float64Array(mesh.coordinates.length);
  for (let node = 0; node < nodeCount(mesh); node++) {
    const image = map(positionOf(mesh, node), node);
    if (!Array.isArray(image) || image.length < 2 || image.length > 3 || !image.every(Number.isFinite)) {
      const origin = `node ${nodeLabel(mesh, node)} at [${positionOf(mesh, node).join(", ")}]`;
      throw new MeshError(`mapNodes: ${origin} is sent to [${image}], which is not two or three finite coordinates.`);
    }
    coordinates.set(image, 3 * node);
  }
  return { ...mesh, coordinates };
}

/** Shifts a mesh by the vector `by`. */
export function translate(mesh: Mesh, options: { readonly by: readonly number[] }): Mesh {
  const by = new OptionChecker("translate", options, ["by"]).point("by", options.by);
  return mapNodes(mesh, (point) => point.map((x, k) => x + by[k]));
}

/** Turns a mesh by `angle` degrees, right-handed about `axis` (default z) `through` a point (default the origin). */
export function rotate(
  mesh: Mesh,
  options: { readonly angle: number; readonly axis?: readonly number[]; readonly through?: readonly number[] },
): Mesh {
  const check = new OptionChecker("rotate", options, ["angle", "axis", "through"]);
  if (!Number.isFinite(options.angle)) throw check.invalid("angle", "a number of degrees", options.angle);
  const axis = check.direction("axis", options.axis ?? [0, 0, 1]);
  const turn = cosineAndSine(options.angle);
  // Rodrigues: r' = (a·r) a + cos θ (r − (a·r) a) + sin θ a × r.
  return mapAround(mesh, check.point("through", options.through ?? [0]), (r) => turned(r, axis, turn));
}

/** Stretches a mesh `by` a positive factor, or one for each axis, away from `centre` (default the origin). */
export function scale(
  mesh: Mesh,
  options: { readonly by: number | readonly number[]; readonly centre?: readonly number[] },
): Mesh {
  const check = new OptionChecker("scale", options, ["by", "centre"]);
  const { by } = options;
  const factors = check.perDirection("by", by, Array.isArray(by) && by.length === 2 ? 2 : 3, "number");
  return mapAround(mesh, check.point("centre", options.centre ?? [0]), (r) => r.map((x, k) => x * (factors[k] ?? 1)));
}

/**
 * Reflects a mesh in the plane with this `normal`, `through` a point (default the origin). Every cell's node order is
 * reversed too, so that Jacobians stay positive and normals outward. Groups keep their names, `.xMin` included.
 */
export function mirror(
  mesh: Mesh,
  options: { readonly normal: readonly number[]; readonly through?: readonly number[] },
): Mesh {
  const check = new OptionChecker("mirror", options, ["normal", "through"]);
  const normal = check.direction("normal", options.normal);
  const image = mapAround(mesh, check.point("through", options.through ?? [0]), (r) =>
    r.map((x, k) => x - 2 * dot(normal, r) * normal[k]),
  );
  return withCellsReversed(image, indices(cellCount(mesh)));
}

function mapAround(mesh: Mesh, centre: Point, map: (offset: number[]) => number[]): Mesh {
  return mapNodes(mesh, (point) => map(point.map((x, k) => x - centre[k])).map((x, k) => x + centre[k]));
}
