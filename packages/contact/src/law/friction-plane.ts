import { selectNodes } from "@fe/mesh";
import { type Context, displacement, type Vector } from "@fe/model";
import { addScaled, cross, dot, unitVector } from "@fe/model/internal";
import { blend, inner, normalised, numberOf, type Operands } from "../calculus/dual.ts";
import type { Pair } from "../pairing/pair.ts";
import type { ZoneOptions } from "../zone/options.ts";
import { type FrictionPoint, slipOf } from "./coulomb.ts";

/** A direction whose relative motion supports and links shrink below this share can no longer move. */
const BLOCKED = 1e-3;

/** The nodes in a relative motion. `table` gives their unknowns, where some are not the mesh's own. */
interface Shares extends Pick<Pair, "nodes" | "weights"> {
  readonly table?: Int32Array;
}

/** For each slave node that has some, the directions in which the user wants no friction. */
export function excludedDirections(
  { mesh }: Context,
  { excludeFrictionAlong = [] }: Pick<ZoneOptions, "excludeFrictionAlong">,
): Map<number, Vector[]> {
  const directions = new Map<number, Vector[]>();
  for (const { on, direction } of excludeFrictionAlong) {
    const unit = unitVector(direction, "a direction of excludeFrictionAlong");
    for (const node of selectNodes(mesh, on)) directions.set(node, [...(directions.get(node) ?? []), unit]);
  }
  return directions;
}

/**
 * The directions in which supports and links decide the relative motion Σ weight · displacement of some nodes, as on a
 * plane of symmetry. A point cannot stick along them as well.
 */
function blockedDirections(
  context: Context,
  { nodes, weights, table = context.unknowns.table(displacement) }: Shares,
): Vector[] {
  const axes = [0, 1, 2].slice(0, context.dimension);
  const movesFreely = (node: number, a: number) =>
    Math.abs(weights[a]) > BLOCKED && axes.every((i) => context.isUntied(table[3 * node + i]));
  if (nodes.some(movesFreely)) return [];
  const rows = axes.map((i) =>
    context.reduce(
      nodes.map((node) => table[3 * node + i]),
      weights,
    ),
  );
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  // Gram-Schmidt on the rows. Three further entries record which direction each combination stands for.
  const waiting = rows.map((row, i) => ({
    row: columns.map((column) => row.get(column) ?? 0),
    direction: [0, 0, 0].with(i, 1),
  }));
  while (waiting.length > 0) {
    waiting.sort((a, b) => dot(a.row, a.row) - dot(b.row, b.row));
    const longest = waiting[waiting.length - 1];
    const square = dot(longest.row, longest.row);
    if (square < BLOCKED ** 2) break;
    waiting.pop();
    for (const { row, direction } of waiting) {
      const share = -dot(row, longest.row) / square;
      addScaled(row, share, longest.row);
      addScaled(direction, share, longest.direction);
    }
  }
  return waiting.map(({ direction }) => unitVector(direction, "a blocked direction"));
}

/**
 * What supports and links leave of a pair's `motion`. Along the directions that they keep `still` there is no friction.
 * Where they drag the point along the master, friction is real, and they bear it: the point cannot stick.
 */
export function slidingFreedom(context: Context, shares: Shares, motion: readonly number[], resolution: number) {
  const blocked = blockedDirections(context, shares);
  const dragged = blocked.filter(
    (direction) => Math.abs(dot(direction, motion)) > 1e-6 * Math.hypot(...motion) + resolution,
  );
  const drags = (point: FrictionPoint) =>
    point.compliance === 0 &&
    dragged.some(
      (direction) => Math.abs(dot(direction, slipOf(point).map(numberOf))) > 0.1 * Math.abs(dot(direction, motion)),
    );
  return { still: blocked.filter((direction) => !dragged.includes(direction)), drags };
}

/** A remembered force, turned as its normal has turned since. */
export function turnedWith(force: Vector, old: Vector | undefined, normal: Vector): number[] {
  if (!old) return force;
  const axis = cross(old, normal);
  const once = cross(axis, force);
  const twice = cross(axis, once);
  return force.map((component, i) => component + once[i] + twice[i] / Math.max(1e-3, 1 + dot(old, normal)));
}

/** The normal, and unit vectors square to it that span the other directions as far as they leave it. */
export function withoutFriction(normal: Operands, directions: readonly Vector[]): Operands[] {
  const basis = [normal];
  for (const direction of directions) {
    const rest = blend([1, ...basis.map((known) => inner(direction, known).times(-1))], [direction, ...basis]);
    if (Math.hypot(...rest.map(numberOf)) > 0.1) basis.push(normalised(rest));
  }
  return basis;
}
