import { cellCount, cellOf, type Mesh } from "@fe/mesh";
import { type Neighbours, neighboursOf } from "./neighbours.ts";

/** Cells whose centres lie beyond a share of the model along an axis are taken away. */
export interface Cut {
  readonly axis: number;
  readonly share: number;
  readonly flipped: boolean;
}

/** What is known of a mesh once and for all. */
export class Outline {
  readonly neighbours: Neighbours;
  readonly low = [Infinity, Infinity, Infinity];
  readonly high = [-Infinity, -Infinity, -Infinity];
  /** The groups that are not merely the skin of others. */
  readonly parts: string[];
  private readonly centres: Float64Array;

  /** The `mesh` may be replaced by an equal one. */
  constructor(public mesh: Mesh) {
    const { coordinates, cellNodes, cellOffsets } = mesh;
    this.neighbours = neighboursOf(mesh);
    this.centres = new Float64Array(3 * cellCount(mesh));
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const count = cellOffsets[cell + 1] - cellOffsets[cell];
      for (let k = cellOffsets[cell]; k < cellOffsets[cell + 1]; k++)
        for (let i = 0; i < 3; i++) {
          const x = coordinates[3 * cellNodes[k] + i];
          this.centres[3 * cell + i] += x / count;
          if (x < this.low[i]) this.low[i] = x;
          if (x > this.high[i]) this.high[i] = x;
        }
    }
    const isDrawn = (cell: number) => !this.neighbours.isCover[cell] && cellOf(mesh, cell).dimension > 0;
    this.parts = [...mesh.cellGroups].filter(([, cells]) => cells.some(isDrawn)).map(([name]) => name);
  }

  get centre(): number[] {
    return this.low.map((x, i) => (x + this.high[i]) / 2);
  }

  get size(): number {
    return Math.hypot(...this.low.map((x, i) => this.high[i] - x)) || 1;
  }

  get isPlane(): boolean {
    return this.low[2] === this.high[2];
  }

  /** Flags the cells that are neither in a hidden part nor cut away. */
  visible(hidden: Iterable<string>, cut?: Cut): Uint8Array {
    const flags = new Uint8Array(cellCount(this.mesh)).fill(1);
    for (const name of hidden) for (const cell of this.mesh.cellGroups.get(name) ?? []) flags[cell] = 0;
    if (!cut) return flags;
    const { axis, share, flipped } = cut;
    const plane = this.low[axis] + share * (this.high[axis] - this.low[axis]);
    for (let cell = 0; cell < flags.length; cell++)
      if (this.centres[3 * cell + axis] > plane !== flipped) flags[cell] = 0;
    return flags;
  }
}
