import type { Zone } from "@fe/contact";
import { Configuration, type Extra, nodesOfFaces } from "@fe/contact/internal";
import { nodeCount } from "@fe/mesh";
import type { Context } from "@fe/model";
import type { Face } from "@fe/model/internal";

/**
 * Where the surfaces of a zone are. Whatever moves a point of them is a carrier, and is numbered like a node: the
 * mesh's nodes, then a rigid shape, then the bubbles.
 */
export class Surfaces {
  /** In the trial state, in the last converged one, and when the faces were paired. */
  readonly now: Configuration;
  readonly before: Configuration;
  readonly paired: Configuration;
  /** The carrier of the rigid shape, if there is one. */
  readonly shape: number;
  private readonly bubbles: ReadonlyMap<number, number>;
  private readonly carriers = new Map<Face, readonly number[]>();

  constructor(
    readonly context: Context,
    readonly zone: Zone,
    shape?: Extra,
  ) {
    const faces = [...zone.slaveFaces, ...zone.masterFaces];
    const bulging = new Map(faces.flatMap(({ cell, bubble }) => (bubble ? [[cell, { unknowns: bubble }]] : [])));
    const extras = [...(shape ? [shape] : []), ...bulging.values()];
    const nodes = nodesOfFaces(faces);
    [this.now, this.before, this.paired] = [0, 1, 2].map(() => new Configuration(context, nodes, extras));
    this.shape = nodeCount(context.mesh);
    this.bubbles = new Map(Array.from(bulging.keys(), (cell, b) => [cell, this.shape + (shape ? 1 : 0) + b]));
  }

  /** The nodes of a face, then its bubble if it has one. */
  carriersOf(face: Face): readonly number[] {
    const known = this.carriers.get(face);
    if (known) return known;
    const bubble = this.bubbles.get(face.cell);
    const carriers = bubble === undefined ? [...face.nodes] : [...face.nodes, bubble];
    this.carriers.set(face, carriers);
    return carriers;
  }
}
