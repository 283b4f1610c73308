import { TOUCHING, View, type Zone } from "@fe/contact";
import { cellsBehind, extent, nodesOf } from "@fe/mesh";
import { type Context, dot, type Face } from "@fe/model";
import { bodiesOf } from "../bodies.ts";

/** No face of a real mesh is square to this direction, so two that look at one another differ along it. */
const ASKEW = [0.5311, 0.7773, 0.3373];

/** What a surface that is both slave and master must know of itself. */
export class Folds {
  private readonly bodies: Int32Array;
  /** For each face of both surfaces, by cell: its rank, and how deep it may at once be sunk into its own body. */
  private readonly shared = new Map<number, { readonly rank: number; readonly depth: number; readonly size: number }>();

  /** Nothing, unless the surfaces share faces. */
  static of(context: Context, { slaveFaces, masterFaces }: Zone): Folds | undefined {
    const masters = new Set(masterFaces.map(({ cell }) => cell));
    const faces = slaveFaces.filter(({ cell }) => masters.has(cell));
    return faces.length > 0 ? new Folds(context, faces) : undefined;
  }

  private constructor({ mesh, parts }: Context, faces: readonly Face[]) {
    const { coordinates } = mesh;
    const solids = Int32Array.from(parts.flatMap(({ solid, cells }) => (solid ? Array.from(cells) : [])));
    const behind = cellsBehind(
      mesh,
      Int32Array.from(faces, ({ cell }) => cell),
      solids,
    );
    const width = extent(mesh);
    this.bodies = bodiesOf(mesh, solids);
    faces.forEach((face, f) => {
      const { origin, direction, size } = new View(face, coordinates);
      const depthOf = (node: number) => dot(direction, origin) - dot(direction, coordinates.subarray(3 * node));
      const thickness = face.solids > 0 ? Math.max(...Array.from(nodesOf(mesh, behind.cell[f]), depthOf)) : 0;
      const rank = dot(ASKEW, direction) + dot(ASKEW, origin) / width;
      this.shared.set(face.cell, { rank, size, depth: 0.1 * Math.min(size, thickness) });
    });
  }

  /** Two faces that are each slave and master would be held apart twice, and lock. One of them leaves it to the other. */
  yields(slave: Face, master: Face): boolean {
    const [own, other] = [slave, master].map(({ cell }) => this.shared.get(cell)?.rank);
    return own !== undefined && other !== undefined && own < other;
  }

  /**
   * How deep a slave face may be found behind a face of its own body, and count as sunk in. Deeper, that face is the other
   * side of the wall. Undefined between two bodies.
   */
  depthWithin(slave: Face, master: Face): number | undefined {
    if (this.bodies[slave.nodes[0]] !== this.bodies[master.nodes[0]]) return undefined;
    const known = this.shared.get(slave.cell) ?? this.shared.get(master.cell);
    return known && (master.nodes.some((node) => slave.nodes.includes(node)) ? TOUCHING * known.size : known.depth);
  }
}
