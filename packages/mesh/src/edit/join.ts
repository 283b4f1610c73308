import { cellCount, cellOf, extent, nodeCount, nodesOf, positionOf } from "../access.ts";
import { MeshBuilder } from "../builder.ts";
import { flagged } from "../index-sets.ts";
import type { Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { withoutRepeatedCells } from "../repeated-cells.ts";
import { keepNodes } from "./keep-nodes.ts";

/** How far apart welded nodes may be by default, as a fraction of the mesh's extent. */
const WELD_TOLERANCE = 1e-9;

/**
 * Several meshes as one, with their nodes and cells in the order given. Groups of one name are united, and labels are
 * dropped. Bodies stay apart, as contact needs, unless `weld` is set: then all nodes that coincide (`true`), or lie
 * within that distance, become one, inside each mesh too, and so do the cells that are then repeated.
 */
export function join(meshes: readonly Mesh[], options: { readonly weld?: boolean | number } = {}): Mesh {
  const check = new OptionChecker("join", options, ["weld"]);
  if (!Array.isArray(meshes)) throw check.error("the meshes must be given as one list.");
  const { weld = false } = options;
  if (typeof weld !== "boolean" && !(Number.isFinite(weld) && weld > 0)) {
    throw check.invalid("weld", "true, false or a positive distance", weld);
  }
  const joined = concatenate(meshes);
  if (weld === false) return joined;
  const originals = findOriginals(joined, weld === true ? WELD_TOLERANCE * extent(joined) : weld);
  const kept = flagged(Uint8Array.from(originals, (original, node) => Number(original === node)));
  return withoutRepeatedCells(keepNodes(joined, kept, originals));
}

function concatenate(meshes: readonly Mesh[]): Mesh {
  const builder = new MeshBuilder();
  for (const mesh of meshes) {
    const { nodeCount: firstNode, cellCount: firstCell } = builder;
    builder.addNodes(nodeCount(mesh)).set(mesh.coordinates);
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const nodes = nodesOf(mesh, cell).map((node) => firstNode + node);
      builder.addCell(cellOf(mesh, cell).type, nodes);
    }
    builder.nodeGroups.include(mesh.nodeGroups, (node) => firstNode + node);
    builder.cellGroups.include(mesh.cellGroups, (cell) => firstCell + cell);
  }
  return builder.build();
}

/** For each node, an earlier one within `tolerance` that stays, or else itself. Nodes are hashed by their bucket. */
function findOriginals(mesh: Mesh, tolerance: number): Int32Array {
  const originals = new Int32Array(nodeCount(mesh));
  const lastInBucket = new Int32Array(2 * originals.length + 1).fill(-1);
  const previous = new Int32Array(originals.length);
  // Buckets are several tolerances wide, and centred on round coordinates, so that most searches stay in one.
  const bucketOf = (x: number) => Math.round(x / (8 * tolerance || 1));
  const slotOf = (i: number, j: number, k: number) =>
    ((Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ Math.imul(k, 83492791)) >>> 0) % lastInBucket.length;
  const bucketsNear = (x: number) => new Set([bucketOf(x - tolerance), bucketOf(x + tolerance)]);

  const earlierNodeAt = ([x, y, z]: readonly number[]) => {
    for (const i of bucketsNear(x)) {
      for (const j of bucketsNear(y)) {
        for (const k of bucketsNear(z)) {
          for (let other = lastInBucket[slotOf(i, j, k)]; other >= 0; other = previous[other]) {
            const there = positionOf(mesh, other);
            if (Math.hypot(there[0] - x, there[1] - y, there[2] - z) <= tolerance) return other;
          }
        }
      }
    }
    return undefined;
  };
  for (let node = 0; node < originals.length; node++) {
    const [x, y, z] = positionOf(mesh, node);
    originals[node] = earlierNodeAt([x, y, z]) ?? node;
    if (originals[node] !== node) continue;
    const slot = slotOf(bucketOf(x), bucketOf(y), bucketOf(z));
    previous[node] = lastInBucket[slot];
    lastInBucket[slot] = node;
  }
  return originals;
}
