import { sortedSet } from "./index-sets.ts";
import { CELL_TYPES, type CellType, type Mesh } from "./mesh.ts";

/** Groups that are being filled, in any order and with repeats. */
export class Groups {
  private readonly members = new Map<string, number[]>();

  /** The list to push a group's members to. Asking for it creates the group. */
  named(name: string): number[] {
    const members = this.members.get(name) ?? [];
    this.members.set(name, members);
    return members;
  }

  /** Adds to these groups the members of others, renumbered; a negative number drops the member. */
  include(groups: ReadonlyMap<string, ArrayLike<number>>, renumber = (member: number) => member): void {
    for (const [name, members] of groups) {
      const target = this.named(name);
      for (let i = 0; i < members.length; i++) {
        const member = renumber(members[i]);
        if (member >= 0) target.push(member);
      }
    }
  }

  build(): Map<string, Int32Array> {
    return new Map(Array.from(this.members, ([name, members]) => [name, sortedSet(members)]));
  }
}

/** Gathers a mesh piece by piece. It checks nothing: its callers know how to word what is wrong. */
export class MeshBuilder {
  nodeCount = 0;
  cellCount = 0;
  readonly nodeGroups = new Groups();
  readonly cellGroups = new Groups();
  private coordinates = new Float64Array(3 * 64);
  private cellTypes = new Uint8Array(64);
  private cellOffsets = new Int32Array(64 + 1);
  private cellNodes = new Int32Array(256);

  /** Returns the new node's index. */
  addNode(x: number, y: number, z: number): number {
    const start = 3 * this.nodeCount;
    if (start === this.coordinates.length) this.coordinates = copied(this.coordinates, new Float64Array(2 * start));
    this.coordinates[start] = x;
    this.coordinates[start + 1] = y;
    this.coordinates[start + 2] = z;
    return this.nodeCount++;
  }

  /** Adds a node for every three coordinates. */
  addNodes(coordinates: ArrayLike<number>): void {
    for (let i = 0; i < coordinates.length; i += 3)
      this.addNode(coordinates[i], coordinates[i + 1], coordinates[i + 2]);
  }

  /** Copies `nodes`, and returns the new cell's index. */
  addCell(type: CellType, nodes: ArrayLike<number>): number {
    const cell = this.cellCount++;
    if (cell === this.cellTypes.length) {
      this.cellTypes = copied(this.cellTypes, new Uint8Array(2 * cell));
      this.cellOffsets = copied(this.cellOffsets, new Int32Array(2 * cell + 1));
    }
    const start = this.cellOffsets[cell];
    const end = start + nodes.length;
    if (end > this.cellNodes.length) this.cellNodes = copied(this.cellNodes, new Int32Array(2 * end));
    for (let a = 0; a < nodes.length; a++) this.cellNodes[start + a] = nodes[a];
    this.cellTypes[cell] = CELL_TYPES.indexOf(type);
    this.cellOffsets[cell + 1] = end;
    return cell;
  }

  /** The view lasts until the next cell is added. */
  nodesOf(cell: number): Int32Array {
    return this.cellNodes.subarray(this.cellOffsets[cell], this.cellOffsets[cell + 1]);
  }

  build(): Mesh {
    return {
      coordinates: this.coordinates.slice(0, 3 * this.nodeCount),
      cellTypes: this.cellTypes.slice(0, this.cellCount),
      cellOffsets: this.cellOffsets.slice(0, this.cellCount + 1),
      cellNodes: this.cellNodes.slice(0, this.cellOffsets[this.cellCount]),
      nodeGroups: this.nodeGroups.build(),
      cellGroups: this.cellGroups.build(),
    };
  }
}

function copied<Target extends Float64Array | Int32Array | Uint8Array>(source: ArrayLike<number>, target: Target) {
  target.set(source);
  return target;
}
