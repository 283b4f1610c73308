import type { Zone } from "@fe/contact";
import { TOUCHING, View } from "@fe/contact/internal";
import { extent } from "@fe/mesh";
import type { Context } from "@fe/model";
import { bodiesOf, dot, type Face } from "@fe/model/internal";
import { depthsBehind } from "./depths.ts";

/** No face of a real mesh is square to this direction, so two that look at one another differ along it. */
const ASKEW = [0.5311, 0.7773, 0.3373];

const keyOf = ({ cell, sign }: Face) => sign * (cell + 1);

/** What a surface that is both slave and master must know of itself. */
export class Folds {
  private readonly bodies: Int32Array;
  /** For each side of both surfaces: its rank, and how deep it may at once be sunk into its own body. */
  private readonly shared = new Map<number, { readonly rank: number; readonly depth: number; readonly size: number }>();

  /** Nothing, unless the surfaces share faces. */
  static of(context: Context, { slaveFaces, masterFaces }: Zone): Folds | undefined {
    const masters = new Set(masterFaces.map(({ cell }) => cell));
    const faces = slaveFaces.filter(({ cell }) => masters.has(cell));
    return faces.length > 0 ? new Folds(context, faces) : undefined;
  }

  private constructor(context: Context, faces: readonly Face[]) {
    const { mesh, parts } = context;
    const [width, depths] = [extent(mesh), depthsBehind(context, faces)];
    this.bodies = bodiesOf(
      mesh,
      parts.flatMap(({ solid, sheet, cells }) => (solid || sheet ? Array.from(cells) : [])),
    );
    for (const face of faces) {
      const { origin, direction, size } = new View(face, mesh.coordinates);
      const rank = dot(ASKEW, direction) + dot(ASKEW, origin) / width;
      this.shared.set(keyOf(face), { rank, size, depth: 0.1 * Math.min(size, depths.get(face.cell) ?? 0) });
    }
  }

  /**
   * Two faces that are each slave and master would be held apart twice, and lock. One of them leaves it to the other.
   */
  yields(slave: Face, master: Face): boolean {
    const [own, other] = [slave, master].map((face) => this.shared.get(keyOf(face))?.rank);
    return own !== undefined && other !== undefined && own < other;
  }

  /**
   * How deep a slave face may be found behind a face of its own body, and count as sunk in. Deeper, that face is the
   * other side of the wall. Undefined between two bodies.
   */
  depthWithin(slave: Face, master: Face): number | undefined {
    if (this.bodies[slave.nodes[0]] !== this.bodies[master.nodes[0]]) return undefined;
    const known = this.shared.get(keyOf(slave)) ?? this.shared.get(keyOf(master));
    return known && (master.nodes.some((node) => slave.nodes.includes(node)) ? TOUCHING * known.size : known.depth);
  }
}
