import { type NodePairing, nodeStiffness, type Sites } from "@fe/contact";
import { cornerFace, nodalAreas } from "@fe/contact/internal";
import type { Context } from "@fe/model";
import type { Face } from "@fe/model/internal";
import type { QuadratureOptions } from "./rules.ts";

/** The multipliers that have a share in a point, by index, and their shares. */
export interface Shares {
  readonly indices: readonly number[];
  readonly shares: readonly number[];
}

/**
 * The face whose shape functions interpolate the pressure. A multiplier weighs the gap by its function, so that must
 * have a positive area, which the corners of a QUAD8 or a TRIA6 lack: there the pressure is linear. So it is under the
 * subdivided rule, which would otherwise show every ripple of two faceted surfaces.
 */
export function pressureFace(face: Face, { rule = "subdivided" }: QuadratureOptions): Face {
  const { type } = face.reference;
  if (rule !== "subdivided" && type !== "QUAD8" && type !== "TRIA6") return face;
  return cornerFace(face);
}

/** The slave nodes as the sites of a field of tractions. */
export class Multipliers implements Sites {
  readonly table: Int32Array;
  readonly areas: readonly number[];
  readonly stiffnesses: readonly number[];
  private readonly indexOf: ReadonlyMap<number, number>;
  /** Nodes whose gap supports and links decide, or that have no area on an axis. Their neighbours stand in for them. */
  private readonly redundant: readonly boolean[];

  constructor(
    context: Context,
    private readonly nodes: NodePairing,
    private readonly quadrature: QuadratureOptions,
    readonly unknowns: Sites["unknowns"],
  ) {
    this.table = nodes.table;
    const { slaveNodes, slaveFaces } = nodes.zone;
    const around = nodalAreas(
      slaveFaces.map((face) => pressureFace(face, quadrature)),
      context.mesh.coordinates,
      context.axisymmetric,
    );
    const stiffnessAt = nodeStiffness(context, nodes);
    this.indexOf = new Map(Array.from(slaveNodes, (node, s) => [node, s]));
    this.areas = Array.from(
      slaveNodes,
      (node) => (around.get(node)?.around ?? 0) / (around.get(node)?.faces[0].nodes.length ?? 1),
    );
    this.stiffnesses = this.areas.map((area, s) => stiffnessAt(s) / (area || 1));
    const weightless = (s: number) =>
      quadrature.rule !== "nodes" && (around.get(slaveNodes[s])?.area ?? 0) < 0.02 * this.areas[s];
    this.redundant = nodes.initial.map(
      ({ pairs }, s) => weightless(s) || (pairs.length > 0 && nodes.isDecided(pairs[0])),
    );
  }

  sizeOf(s: number): number {
    return this.nodes.sizeAt(s);
  }

  nodesOf(s: number): number[] {
    return [this.nodes.zone.slaveNodes[s]];
  }

  /** At reference coordinates of the slave face with index `f`. */
  sharesAt(f: number, xi: ArrayLike<number>): Shares {
    const { reference, nodes } = pressureFace(this.nodes.zone.slaveFaces[f], this.quadrature);
    const shape = new Float64Array(nodes.length);
    reference.shape(xi, shape);
    const all = Array.from(nodes, (node, a) => ({ s: this.indexOf.get(node) ?? -1, share: shape[a] })).filter(
      ({ s }) => s >= 0,
    );
    const kept = all.filter(({ s }) => !this.redundant[s]);
    const handedOn = all.reduce((sum, { s, share }) => sum + (this.redundant[s] ? share : 0), 0) / kept.length;
    const sharing = kept.filter(({ share }) => Math.abs(share + handedOn) > 1e-12);
    return { indices: sharing.map(({ s }) => s), shares: sharing.map(({ share }) => share + handedOn) };
  }
}
