import { type CellType, cellCount, cellOf, type Mesh, referenceCell } from "@fe/mesh";
import { type Neighbours, SIDES } from "./neighbours.ts";

/** What can be seen of some cells. Each face has vertices of its own, so that it can have a value of its own. */
export interface Surface {
  /** Of each vertex. */
  readonly nodes: Int32Array;
  readonly cells: Int32Array;
  /** The cell that lies on its face, or else its own. */
  readonly covers: Int32Array;
  /** −1 or 1 on the two skins of a shell, and otherwise 0. */
  readonly levels: Int8Array;
  /** By vertex. */
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
  /** Pairs of vertices along beams and other lines, and along the rims of faces, which show values that no face can. */
  readonly lines: Uint32Array;
  readonly rims: Uint32Array;
}

const TRIANGLES: Partial<Record<CellType, string>> = {
  TRIA3: "012",
  TRIA6: "035 314 542 345",
  TRIA7: "036 316 146 426 256 506",
  QUAD4: "012 023",
  QUAD8: "047 415 526 637 456 467",
  QUAD9: "048 418 158 528 268 638 378 708",
};

const digitsOf = (text = "") => Array.from(text.replaceAll(" ", ""), Number);

/** The ends of the pieces of a line, whose own ends come first among its nodes. */
function piecesOf([start, end, ...inner]: readonly number[]): number[] {
  const along = [start, ...inner, end];
  return along.slice(1).flatMap((node, k) => [along[k], node]);
}

function patternOf(type: CellType) {
  const { sides, dimension, nodeCount } = referenceCell(type);
  const all = Array.from({ length: nodeCount }, (_, a) => a);
  const rims = dimension === 2 ? sides.map(({ nodes }) => piecesOf(nodes)) : dimension === 1 ? [piecesOf(all)] : [];
  return { all, rims, outline: rims.flat(), triangles: digitsOf(TRIANGLES[type]) };
}

const patterns: Partial<Record<CellType, ReturnType<typeof patternOf>>> = {};

/** `visible` flags cells, and `thickness` is by node. Quadratic faces are split at their nodes. */
export function surfaceOf(
  mesh: Mesh,
  { across, covers: coverOf, isCover }: Neighbours,
  visible: Uint8Array,
  thickness?: Float64Array,
): Surface {
  const [nodes, cells, covers, levels, triangles, edges, lines, rims]: number[][] = Array.from({ length: 8 }, () => []);
  const pattern = (type: CellType) => {
    patterns[type] ??= patternOf(type);
    return patterns[type];
  };
  const nodeOf = (cell: number, a: number) => mesh.cellNodes[mesh.cellOffsets[cell] + a];
  const append = (list: number[], start: number, locals: readonly number[]) => {
    for (const a of locals) list.push(start + a);
  };
  const addVertices = (cell: number, locals: readonly number[], cover: number, level = 0) => {
    for (const a of locals) {
      nodes.push(nodeOf(cell, a));
      cells.push(cell);
      covers.push(cover);
      levels.push(level);
    }
    return nodes.length - locals.length;
  };
  const addFace = (type: CellType, start: number) => {
    append(triangles, start, pattern(type).triangles);
    append(edges, start, pattern(type).outline);
  };

  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (!visible[cell]) continue;
    const { type, dimension, sides } = cellOf(mesh, cell);
    const isBare = (side: number) => across[SIDES * cell + side] < 0 || !visible[across[SIDES * cell + side]];
    const coverAt = (side: number) => coverOf.get(SIDES * cell + side) ?? cell;
    if (dimension === 3) {
      for (let side = 0; side < sides.length; side++)
        if (isBare(side)) addFace(sides[side].type, addVertices(cell, sides[side].nodes, coverAt(side)));
      continue;
    }
    const { all, outline, rims: ownRims } = pattern(type);
    if (dimension === 2 && thickness && all.every((a) => thickness[nodeOf(cell, a)] > 0)) {
      const [low, high] = [-1, 1].map((level) => addVertices(cell, all, cell, level));
      for (const start of [low, high]) addFace(type, start);
      for (const rim of ownRims.filter((_, side) => isBare(side)))
        for (let k = 0; k < rim.length; k += 2)
          triangles.push(
            low + rim[k],
            low + rim[k + 1],
            high + rim[k + 1],
            low + rim[k],
            high + rim[k + 1],
            high + rim[k],
          );
    } else if (dimension === 1 && !isCover[cell]) append(lines, addVertices(cell, all, cell), outline);
    else if (dimension === 2 && !isCover[cell]) {
      addFace(type, addVertices(cell, all, cell));
      for (let side = 0; side < sides.length; side++)
        if (isBare(side))
          append(rims, addVertices(cell, sides[side].nodes, coverAt(side)), pattern(sides[side].type).outline);
    }
  }
  return {
    nodes: new Int32Array(nodes),
    cells: new Int32Array(cells),
    covers: new Int32Array(covers),
    levels: new Int8Array(levels),
    triangles: new Uint32Array(triangles),
    edges: new Uint32Array(edges),
    lines: new Uint32Array(lines),
    rims: new Uint32Array(rims),
  };
}
