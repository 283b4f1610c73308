import { cellCount, cellLabel, cellOf, highestDimension, nodeCount, nodesOf, positionOf } from "../access.ts";
import { MeshBuilder } from "../builder.ts";
import { type ReferenceCell, referenceCell } from "../cells/reference-cell.ts";
import { flagsOf, indices } from "../index-sets.ts";
import type { CellType, Mesh } from "../mesh.ts";
import { OptionChecker } from "../options.ts";
import { fillsSpace, withCellsReversed } from "../orientation.ts";
import { selectCells } from "../selection.ts";
import { cellsBehind, centreJacobian } from "../topology.ts";
import { between, ticksOf } from "./spacing.ts";

export interface ExtrudeOptions {
  /** The vector from the bottom to the top. */
  readonly by: readonly number[];
  /** The number of layers. */
  readonly divisions: number;
  /** The last layer's thickness over the first's. Default 1. */
  readonly grading?: number;
}

/** What each cell sweeps out, and what it does instead beside a QUAD9, whose HEXA27 has nodes inside its faces. */
const SWEPT: Partial<Record<CellType, readonly CellType[]>> = {
  POI1: ["SEG2"],
  SEG2: ["QUAD4"],
  SEG3: ["QUAD8", "QUAD9"],
  TRIA3: ["PENTA6"],
  TRIA6: ["PENTA15", "PENTA18"],
  QUAD4: ["HEXA8"],
  QUAD8: ["HEXA20"],
  QUAD9: ["HEXA27"],
};

/**
 * Sweeps points into lines, lines into faces and faces into volumes, of the same order. Groups follow, and each group
 * `g` with cells of the highest dimension gains the caps `g.bottom` and `g.top`. Jacobians are positive and the
 * boundary's normals point outwards, whichever way `by` points. Volumes, SEG4 and TRIA7 are a `MeshError`.
 */
export function extrude(mesh: Mesh, options: ExtrudeOptions): Mesh {
  const check = new OptionChecker("extrude", options, ["by", "divisions", "grading"]);
  check.direction("by", options.by);
  const [ticks] = ticksOf(check, options, 1);
  const layers = ticks.length - 1;
  const cells = indices(cellCount(mesh));
  const builder = new MeshBuilder();
  const { nodeAt, columns } = levelNodes(mesh, builder, check.point("by", options.by), ticks);

  const sweepOf = sweeps(mesh, check);
  for (const cell of cells) {
    const { type, sources } = sweepOf(cell);
    const base = nodesOf(mesh, cell);
    for (let layer = 0; layer < layers; layer++) {
      const nodes = sources.map(({ node, level }) => nodeAt(base[node], 2 * layer + level));
      builder.addCell(type, nodes);
    }
  }
  const dimension = highestDimension(mesh, cells);
  const caps = [0, 2 * layers].map((level) =>
    cells.map((cell) => {
      const reference = cellOf(mesh, cell);
      if (reference.dimension < dimension) return -1;
      const nodes = nodesOf(mesh, cell).map((node) => nodeAt(node, level));
      return builder.addCell(reference.type, level === 0 ? nodes : reference.mirror.map((a) => nodes[a]));
    }),
  );

  for (const [name, members] of mesh.cellGroups) {
    const swept = builder.cellGroups.named(name);
    for (const cell of members) {
      for (let layer = 0; layer < layers; layer++) swept.push(cell * layers + layer);
      if (caps[0][cell] < 0) continue;
      builder.cellGroups.named(`${name}.bottom`).push(caps[0][cell]);
      builder.cellGroups.named(`${name}.top`).push(caps[1][cell]);
    }
  }
  for (const [name, members] of mesh.nodeGroups) {
    builder.nodeGroups.include(new Map([[name, [...members].flatMap((node) => columns[node])]]));
  }
  return turnedOutwards(builder.build(), dimension + 1, check);
}

/** Gives the copy of a node at a level, of which a layer has two, and adds it to the node's column on first use. */
function levelNodes(mesh: Mesh, builder: MeshBuilder, by: readonly number[], ticks: readonly number[]) {
  const levels = 2 * ticks.length - 1;
  const copies = new Int32Array(nodeCount(mesh) * levels).fill(-1);
  const columns = Array.from({ length: nodeCount(mesh) }, (): number[] => []);
  const nodeAt = (node: number, level: number) => {
    const slot = node * levels + level;
    if (copies[slot] < 0) {
      const height = between(ticks[level >> 1], ticks[(level + 1) >> 1], 0.5);
      const [x, y, z] = positionOf(mesh, node);
      copies[slot] = builder.addNode(x + height * by[0], y + height * by[1], z + height * by[2]);
      columns[node].push(copies[slot]);
    }
    return copies[slot];
  };
  // A node of no cell may stand in a group, which must not lose it.
  flagsOf(mesh.cellNodes, nodeCount(mesh)).forEach((used, node) => {
    if (!used) for (let level = 0; level < levels; level += 2) nodeAt(node, level);
  });
  return { nodeAt, columns };
}

/** Gives the type that a cell sweeps out and, for each of its nodes, the base's local node and the level, 0 to 2. */
function sweeps(mesh: Mesh, check: OptionChecker) {
  const bases = new Set(Array.from(mesh.cellTypes, (_, cell) => cellOf(mesh, cell)));
  const complete = bases.has(referenceCell("QUAD9"));
  const quadratic = [...bases].some(({ order }) => order === 2);
  const known = new Map<ReferenceCell, { type: CellType; sources: { node: number; level: number }[] }>();
  for (const base of bases) {
    const type = base.type === "POI1" && quadratic ? "SEG3" : SWEPT[base.type]?.at(complete ? -1 : 0);
    if (type) known.set(base, { type, sources: sourcesOf(base, referenceCell(type)) });
  }
  return (cell: number) => {
    const sweep = known.get(cellOf(mesh, cell));
    if (sweep) return sweep;
    throw check.error(`cell ${cellLabel(mesh, cell)} is a ${cellOf(mesh, cell).type}, which sweeps out no known cell.`);
  };
}

/** A swept reference cell is its base times −1 ≤ last coordinate ≤ 1. */
function sourcesOf(base: ReferenceCell, swept: ReferenceCell) {
  const { dimension } = base;
  const placeOf = (cell: ReferenceCell, a: number) =>
    cell.nodes.subarray(a * cell.dimension, a * cell.dimension + dimension).join();
  const places = base.parents.map((_, a) => placeOf(base, a));
  return swept.parents.map((_, a) => ({
    node: places.indexOf(placeOf(swept, a)),
    level: swept.nodes[a * swept.dimension + dimension] + 1,
  }));
}

function turnedOutwards(mesh: Mesh, dimension: number, check: OptionChecker): Mesh {
  if (!fillsSpace(mesh, dimension)) return mesh;
  const [faces, solids] = [dimension - 1, dimension].map((wanted) => selectCells(mesh, { all: true }, wanted));
  if (solids.some((cell) => centreJacobian(mesh, cell) === 0)) {
    throw check.error('"by" runs along the cells, so that they sweep out nothing.');
  }
  const { outward } = cellsBehind(mesh, faces, solids);
  const insideOut = solids.filter((cell) => centreJacobian(mesh, cell) < 0);
  return withCellsReversed(mesh, Int32Array.from([...insideOut, ...faces.filter((_, f) => outward[f] < 0)]));
}
