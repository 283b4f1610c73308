import {
  type Dual,
  inner,
  type LocalEquations,
  type NodePairing,
  nodalAreas,
  nodeStiffness,
  REDUNDANCY,
  type SurfacePoint,
} from "@fe/contact";
import { selectNodes } from "@fe/mesh";
import type { Context } from "@fe/model";

/** The multipliers that have a share in a point: the index of each one's node, and that share. */
export interface Shares {
  readonly indices: readonly number[];
  readonly shares: readonly number[];
}

/**
 * The pressure, and the shear with friction, between the nodes of the slave. Each unknown is a traction over the
 * stiffness per area at its node, and so a length. Slot 0 of a node is its pressure, and the others are its shear.
 */
export class TractionField {
  /** For each slave node, a positive area of about its own, and the stiffness of the matter per that area. */
  readonly areas: readonly number[];
  readonly stiffnesses: readonly number[];
  private readonly indexOf: ReadonlyMap<number, number>;
  /** Nodes whose gap supports and links decide. A multiplier there would repeat them, so its neighbours stand in. */
  private readonly redundant: readonly boolean[];
  private readonly smooth: ReadonlySet<number>;

  constructor(
    context: Context,
    nodes: NodePairing,
    private readonly first: number,
    readonly slots: number,
  ) {
    const { slaveNodes, slaveFaces, options } = nodes.zone;
    const around = nodalAreas(slaveFaces, context.mesh.coordinates, context.axisymmetric);
    const stiffnessAt = nodeStiffness(context, nodes);
    this.indexOf = new Map(Array.from(slaveNodes, (node, s) => [node, s]));
    this.areas = Array.from(
      slaveNodes,
      (node) => (around.get(node)?.around ?? 0) / (around.get(node)?.faces[0].nodes.length ?? 1),
    );
    this.stiffnesses = this.areas.map((area, s) => stiffnessAt(s) / area);
    this.redundant = nodes.initial.map(({ pairs }) => pairs.length > 0 && nodes.isDecided(pairs[0]));
    this.smooth = new Set(selectNodes(context.mesh, options.excludeFriction ?? []));
  }

  unknown(s: number, slot: number): number {
    return this.first + s * this.slots + slot;
  }

  traction(s: number, slot: number, values: Float64Array): number {
    return slot < this.slots ? this.stiffnesses[s] * values[this.unknown(s, slot)] : 0;
  }

  /** Whether a node's pressure, or shear, is an unknown in its own right. */
  carries(s: number, node: number, shear: boolean): boolean {
    return shear ? !this.smooth.has(node) : !this.redundant[s];
  }

  /** The multipliers of the pressure, or the shear, at a point. */
  sharesAt({ nodes, shape }: SurfacePoint, shear: boolean): Shares {
    const all = nodes.flatMap((node, a) => {
      const s = this.indexOf.get(node);
      return s === undefined ? [] : { s, share: shape[a], kept: this.carries(s, node, shear) };
    });
    const kept = all.filter((entry) => entry.kept);
    const handedOn = shear ? 0 : all.reduce((sum, entry) => sum + (entry.kept ? 0 : entry.share), 0) / kept.length;
    return { indices: kept.map(({ s }) => s), shares: kept.map(({ share }) => share + handedOn) };
  }

  /** One slot of the field at a point. */
  at(local: LocalEquations, { indices, shares }: Shares, slot: number): Dual {
    const unknowns = indices.map((s) => local.unknown(slot < this.slots ? this.unknown(s, slot) : -1));
    return inner(
      unknowns,
      shares.map((share, k) => share * this.stiffnesses[indices[k]]),
    );
  }

  /** Adds ∫ ψ · misfit, a length, to the equations of one slot. */
  weigh(local: LocalEquations, { indices, shares }: Shares, slot: number, area: number, misfit: Dual): void {
    if (slot < this.slots)
      for (const [k, s] of indices.entries())
        local.add(this.unknown(s, slot), misfit, area * shares[k] * this.stiffnesses[s]);
  }

  /** Holds a multiplier that has no say at zero, and keeps the others from repeating one another. */
  anchor(local: LocalEquations, s: number, node: number): void {
    for (let slot = 0; slot < this.slots; slot++) {
      const value = local.unknown(this.unknown(s, slot));
      const held = this.carries(s, node, slot > 0) ? value.at(0).times(REDUNDANCY) : value;
      local.add(this.unknown(s, slot), held, -this.areas[s] * this.stiffnesses[s]);
    }
  }
}
