/** Every kind of cell. A mesh stores a cell's kind as its index in this list. */
export const CELL_TYPES = [
  "POI1",
  "SEG2",
  "SEG3",
  "SEG4",
  "TRIA3",
  "TRIA6",
  "TRIA7",
  "QUAD4",
  "QUAD8",
  "QUAD9",
  "TETRA4",
  "TETRA10",
  "PENTA6",
  "PENTA15",
  "PENTA18",
  "PYRAM5",
  "PYRAM13",
  "HEXA8",
  "HEXA20",
  "HEXA27",
] as const;

export type CellType = (typeof CELL_TYPES)[number];

/** A mesh as plain data. Nodes and cells are counted from zero. Functions return new meshes and never change one. */
export interface Mesh {
  /** x, y, z of each node; z is zero in a plane mesh. */
  readonly coordinates: Float64Array;
  /** For each cell, an index into `CELL_TYPES`. */
  readonly cellTypes: Uint8Array;
  /** The nodes of cell `c` are `cellNodes[cellOffsets[c]]` up to, but without, `cellNodes[cellOffsets[c + 1]]`. */
  readonly cellOffsets: Int32Array;
  readonly cellNodes: Int32Array;
  /** Sorted node indices by name. */
  readonly nodeGroups: ReadonlyMap<string, Int32Array>;
  /** Sorted cell indices by name. A group may hold cells of several dimensions. */
  readonly cellGroups: ReadonlyMap<string, Int32Array>;
  /** What the mesh's file calls each node, for messages. Without it, nodes count from 1. */
  readonly nodeLabels?: ArrayLike<number | string>;
  /** What the mesh's file calls each cell, for messages. Without it, cells count from 1. */
  readonly cellLabels?: ArrayLike<number | string>;
}
