import { referenceCell } from "./cells/reference-cell.ts";
import { indices, isRising, joined, sortedSet } from "./index-sets.ts";
import { CELL_TYPES, type CellType, type Mesh } from "./mesh.ts";
import { withRoom } from "./room.ts";

/** Groups that are being filled, in any order and with repeats. */
export class Groups {
  private readonly members = new Map<string, { readonly single: number[]; readonly lists: Int32Array[] }>();

  /** The list to push a group's members to. Asking for it creates the group. */
  named(name: string): number[] {
    return this.group(name).single;
  }

  /** Adds many members at once. The group may keep the list itself. */
  add(name: string, members: Int32Array): void {
    this.group(name).lists.push(members);
  }

  /** Adds the members from `first` up to `end`. */
  addRange(name: string, first: number, end: number): void {
    const { single, lists } = this.group(name);
    if (end - first > 64) lists.push(indices(end - first, first));
    else for (let member = first; member < end; member++) single.push(member);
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
    return new Map(
      Array.from(this.members, ([name, { single, lists }]) => {
        const all = joined([new Int32Array(single), ...lists]);
        return [name, isRising(all) ? all : sortedSet(all)];
      }),
    );
  }

  private group(name: string) {
    const group = this.members.get(name) ?? { single: [], lists: [] };
    this.members.set(name, group);
    return group;
  }
}

/** Gathers a mesh piece by piece. It checks nothing: its callers know how to word what is wrong. */
export class MeshBuilder {
  nodeCount = 0;
  cellCount = 0;
  readonly nodeGroups = new Groups();
  readonly cellGroups = new Groups();
  private coordinates: Float64Array = new Float64Array();
  private cellTypes: Uint8Array = new Uint8Array();
  private cellOffsets: Int32Array = new Int32Array(1);
  private cellNodes: Int32Array = new Int32Array();

  /** An empty builder takes these as the room for its coordinates and the nodes of its cells, with what they hold. */
  adopt(coordinates: Float64Array, cellNodes: Int32Array): void {
    if (this.nodeCount + this.cellCount === 0) [this.coordinates, this.cellNodes] = [coordinates, cellNodes];
  }

  /** Returns the new node's index. */
  addNode(x: number, y: number, z: number): number {
    const start = 3 * this.nodeCount;
    if (start === this.coordinates.length) this.coordinates = withRoom(this.coordinates, start, start + 3, 3);
    this.coordinates[start] = x;
    this.coordinates[start + 1] = y;
    this.coordinates[start + 2] = z;
    return this.nodeCount++;
  }

  /**
   * Adds nodes, at the origin unless their room was adopted. Returns their coordinates for the caller to write, until
   * anything else is added.
   */
  addNodes(count: number): Float64Array {
    const start = 3 * this.nodeCount;
    this.nodeCount += count;
    this.coordinates = withRoom(this.coordinates, start, 3 * this.nodeCount, 3);
    return this.coordinates.subarray(start, 3 * this.nodeCount);
  }

  /** Copies `nodes`, and returns the new cell's index. */
  addCell(type: CellType, nodes: ArrayLike<number>): number {
    const start = this.extend(type, 1, nodes.length);
    for (let a = 0; a < nodes.length; a++) this.cellNodes[start + a] = nodes[a];
    return this.cellCount - 1;
  }

  /** Adds cells of one type. Returns their nodes for the caller to write, until anything else is added. */
  addCells(type: CellType, count: number): Int32Array {
    const start = this.extend(type, count, referenceCell(type).nodeCount);
    return this.cellNodes.subarray(start, this.cellOffsets[this.cellCount]);
  }

  /** The view lasts until the next cell is added. */
  nodesOf(cell: number): Int32Array {
    return this.cellNodes.subarray(this.cellOffsets[cell], this.cellOffsets[cell + 1]);
  }

  /** Its arrays are views of the builder's. Their spare room has never been written, and so takes no memory. */
  build(): Mesh {
    return {
      coordinates: this.coordinates.subarray(0, 3 * this.nodeCount),
      cellTypes: this.cellTypes.subarray(0, this.cellCount),
      cellOffsets: this.cellOffsets.subarray(0, this.cellCount + 1),
      cellNodes: this.cellNodes.subarray(0, this.cellOffsets[this.cellCount]),
      nodeGroups: this.nodeGroups.build(),
      cellGroups: this.cellGroups.build(),
    };
  }

  /** Returns where the nodes of the new cells start. */
  private extend(type: CellType, count: number, width: number): number {
    const first = this.cellCount;
    const [start, end] = [this.cellOffsets[first], first + count];
    if (end > this.cellTypes.length) this.cellTypes = withRoom(this.cellTypes, first, end);
    if (end >= this.cellOffsets.length) this.cellOffsets = withRoom(this.cellOffsets, first + 1, end + 1);
    if (start + count * width > this.cellNodes.length)
      this.cellNodes = withRoom(this.cellNodes, start, start + count * width);
    const { cellTypes, cellOffsets } = this;
    for (let cell = first, code = CELL_TYPES.indexOf(type); cell < end; cell++) {
      cellTypes[cell] = code;
      cellOffsets[cell + 1] = cellOffsets[cell] + width;
    }
    this.cellCount = end;
    return start;
  }
}
