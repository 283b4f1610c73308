import { nodesOf, selectCells } from "@fe/mesh";
import { cellsAtNodes } from "@fe/mesh/internal";
import { displacement, rotation } from "./field.ts";
import type { Model } from "./model.ts";
import { anchorRows, type RigidRow, rigidRows } from "./rigid-motion.ts";
import { describeSelection } from "./selection.ts";
import { dot, largestMagnitude } from "./vector.ts";

export interface FreeMotion {
  /** Whether a whole body moves rigidly, rather than as a mechanism. */
  readonly rigid: boolean;
  readonly description: string;
}

/** Says in words which body is free to move and how, given motions (over all unknowns) that meet no stiffness. */
export function describeFreeMotion(model: Model, motions: readonly Float64Array[]): FreeMotion {
  const { nodeOf, isMotion, describe } = model.unknowns;
  const moving = motions[0].map((value, unknown) => (isMotion(unknown) ? Math.abs(value) : 0));
  const unknown = largestMagnitude(moving) > 0 ? indexOfLargest(moving) : indexOfLargest(motions[0].map(Math.abs));
  const { nodes, parts } = bodyAt(model, nodeOf[unknown]);
  if (parts.length === 0)
    return { rigid: true, description: `nothing holds ${describe(unknown)}, which is in no part` };

  const body = `the body in ${parts.join(" and ")}`;
  const field = model.unknowns.fields[model.unknowns.fieldOf[unknown]];
  if (field !== displacement && field !== rotation)
    return { rigid: true, description: `nothing sets the ${field.name} of ${body}. Give it a support or a link` };
  const rows = rigidRows(model, nodes);
  const rigid = echelon(motions.flatMap((motion) => fitRigid(rows, motion))).map(describeRigid);
  if (rigid.length === 0)
    return { rigid: false, description: `${body} is a mechanism: nothing holds ${describe(unknown)}` };
  const list = new Intl.ListFormat("en").format(rigid);
  return { rigid: true, description: `${body} is free to ${list}. Give it a support, a link or a spring` };
}

const indexOfLargest = (values: Float64Array) => values.indexOf(largestMagnitude(values));

/** The nodes that elements connect with a node, and the groups by which their parts were given. */
function bodyAt({ mesh, parts: all, partOf }: Model, start: number) {
  const { offsets, cells } = cellsAtNodes(mesh, Int32Array.from(all.flatMap((part) => Array.from(part.cells))));
  const nodes = new Set(start < 0 ? [] : [start]);
  const body = new Set<number>();
  for (const node of nodes) {
    for (const cell of cells.subarray(offsets[node], offsets[node + 1])) {
      body.add(cell);
      for (const other of nodesOf(mesh, cell)) nodes.add(other);
    }
  }
  const selections = [...new Set(Array.from(body, partOf))].flatMap((part) => part?.on ?? []);
  // "Everything" names no body, but the mesh's own groups may.
  const named = selections.every((on) => typeof on === "string") ? selections : [...mesh.cellGroups.keys()];
  const groups = named.filter((on) => selectCells(mesh, on).some((cell) => body.has(cell))).slice(0, 4);
  return { nodes: [...nodes], parts: (groups.length > 0 ? groups : selections).map(describeSelection) };
}

/**
 * The rigid motion, of unit size, that a motion is on these rows; nothing if it is not rigid or leaves them at rest.
 */
function fitRigid(rows: readonly RigidRow[], motion: Float64Array): number[][] {
  const observed = rows.map(({ unknown, scale }) => motion[unknown] * scale);
  const size = largestMagnitude(observed);
  if (size <= 1e-6 * largestMagnitude(motion)) return [];
  // Gram-Schmidt over the anchors: each one corrects the fit along a direction that the earlier ones do not feel.
  const fit = [0, 0, 0, 0, 0, 0];
  const directions: number[][] = [];
  for (const { modes, unknown, scale } of anchorRows(rows).anchors) {
    const direction = directions.reduce(
      (rest, d) => rest.map((r, m) => r - (dot(modes, d) / dot(d, d)) * d[m]),
      [...modes],
    );
    const amount = ((motion[unknown] * scale) / size - dot(modes, fit)) / dot(modes, direction);
    for (let m = 0; m < 6; m++) fit[m] += amount * direction[m];
    directions.push(direction);
  }
  return rows.every(({ modes }, r) => Math.abs(dot(modes, fit) - observed[r] / size) < 1e-3) ? [fit] : [];
}

/** A basis of the same motions in reduced echelon form, with pivots on rotations first, so translations come pure. */
function echelon(motions: number[][]): number[][] {
  const basis: number[][] = [];
  for (const column of [5, 4, 3, 2, 1, 0]) {
    motions.sort((a, b) => Math.abs(a[column]) - Math.abs(b[column]));
    const best = motions.at(-1);
    if (!best || Math.abs(best[column]) < 1e-3) continue;
    motions.pop();
    const pivot = best.map((value) => value / best[column]);
    for (const other of [...motions, ...basis]) {
      const multiple = other[column];
      for (let m = 0; m < 6; m++) other[m] -= multiple * pivot[m];
    }
    basis.unshift(pivot);
  }
  return basis;
}

function describeRigid(motion: readonly number[]): string {
  const turns = largestMagnitude(motion.slice(3)) > 1e-3;
  const vector = turns ? motion.slice(3) : motion.slice(0, 3);
  const unit = vector.map((value) => Number((value / Math.hypot(...vector)).toFixed(3)));
  const direction = "xyz"[unit.indexOf(1)] ?? `(${unit.join(", ")})`;
  return turns ? `turn about ${direction}` : `move along ${direction}`;
}
