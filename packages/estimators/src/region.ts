import { cellOf, type Mesh, nodesOf } from "@fe/mesh";
import { type CellsAtNodes, cellsAtNodes } from "@fe/mesh/internal";
import type { BrokenField } from "./broken-field.ts";

/** A cell, and its index in the field that has it. */
export interface Member {
  readonly cell: number;
  readonly field: BrokenField;
  readonly c: number;
}

/** Some cells with their fluxes, and how they meet. */
export class Region {
  readonly members = new Map<number, Member>();
  readonly width: number;
  private readonly around: CellsAtNodes;

  constructor(
    readonly mesh: Mesh,
    fields: readonly BrokenField[],
  ) {
    for (const field of fields)
      for (const [c, cell] of field.flux.cells.entries()) this.members.set(cell, { cell, field, c });
    this.width = fields[0].width;
    this.around = cellsAtNodes(mesh, Int32Array.from(this.members.keys()));
  }

  at(node: number): Member[] {
    const { offsets, cells } = this.around;
    return Array.from(cells.subarray(offsets[node], offsets[node + 1])).flatMap((cell) => this.members.get(cell) ?? []);
  }

  /** The sides of a cell by the mesh's nodes, each with the cell across it unless it lies on the boundary. */
  sidesOf(cell: number) {
    const { mesh } = this;
    const own = nodesOf(mesh, cell);
    return cellOf(mesh, cell).sides.map(({ type, nodes: local }) => {
      const nodes = Int32Array.from(local, (a) => own[a]);
      const across = this.at(nodes[0]).find(
        (other) => other.cell !== cell && nodes.every((node) => nodesOf(mesh, other.cell).includes(node)),
      );
      return { type, nodes, across };
    });
  }

  /** What a cell has at one of its nodes. */
  valueAt({ cell, field, c }: Member, node: number): Float64Array {
    const a = nodesOf(this.mesh, cell).indexOf(node);
    return field.of(c).subarray(a * this.width, (a + 1) * this.width);
  }
}
