import { type Context, dot, nodalNormals, type Vector } from "@fe/model";
import { Configuration } from "../geometry/configuration.ts";
import { type Foot, MasterSurface } from "../search/master-surface.ts";
import { nodesOfFaces, type Zone } from "../zone.ts";
import { chooseFace, isAverted, slackOf } from "./choose-face.ts";
import { concaveCorners } from "./concave-corners.ts";
import type { Match, Pair } from "./pair.ts";

/** Pairs the slave nodes of a zone with master faces, as the two surfaces move. */
export class NodePairing {
  readonly configuration: Configuration;
  /** For each of the zone's slave nodes, in the trial state. */
  matches: readonly Match[] = [];
  /** The same, in the last converged state. */
  committed: readonly Match[];
  private readonly master: MasterSurface;

  constructor(
    context: Context,
    private readonly zone: Zone,
  ) {
    const nodes = new Set([...zone.slaveNodes, ...nodesOfFaces([...zone.slaveFaces, ...zone.masterFaces])]);
    this.configuration = new Configuration(context, Int32Array.from(nodes));
    this.master = new MasterSurface(zone.masterFaces, this.configuration.positions);
    this.update(new Float64Array(context.unknowns.count));
    this.committed = this.matches;
  }

  /** Pairs the nodes anew for the values of all unknowns. */
  update(values: Float64Array): void {
    const { configuration, master, zone } = this;
    const { edgeExtension = 0.5, smoothNormals } = zone.options;
    configuration.move(values);
    master.refit();
    const slaveNormals = nodalNormals(zone.slaveFaces, configuration.positions);
    const masterNormals = smoothNormals ? nodalNormals(zone.masterFaces, configuration.positions) : undefined;

    this.matches = Array.from(zone.slaveNodes, (node, s): Match => {
      const before: Match | undefined = this.matches[s];
      const point = configuration.of(node);
      const foot = chooseFace(master, point, slaveNormals.get(node), before);
      const off = foot.outside > edgeExtension + 10 * slackOf(before) && master.onBorder(foot);
      const feet = off || isAverted(foot, slaveNormals.get(node)) ? [] : [foot];
      if (feet.length > 0 && !smoothNormals) feet.push(...concaveCorners(master, point, foot, before));
      const pairs = feet.map((one) => this.pair(node, one, masterNormals));
      handOnForces(before?.pairs ?? [], pairs);

      const [had, has] = [before?.pairs ?? pairs, pairs].map((some) => some[0]?.foot.face ?? -1);
      const left = before?.left ?? [];
      const gap = pairs.length > 0 ? Math.min(...pairs.map((pair) => pair.gap)) : foot.distance;
      return { pairs, gap, nearest: foot.face, left: had === has ? left : [...left, had] };
    });
  }

  commit(): void {
    this.committed = this.matches.map((match) => ({ ...match, left: [] }));
    this.rollback();
  }

  rollback(): void {
    this.matches = this.committed;
  }

  private pair(node: number, foot: Foot, masterNormals: ReadonlyMap<number, Vector> | undefined): Pair {
    const { nodes } = this.zone.masterFaces[foot.face];
    const normal = masterNormals ? interpolate(masterNormals, nodes, foot) : foot.normal;
    const weights = [1, ...foot.shape.map((share) => -share)];
    return { foot, nodes: [node, ...nodes], weights, normal, gap: dot(normal, foot.offset), force: 0 };
  }
}

function interpolate(normals: ReadonlyMap<number, Vector>, nodes: Int32Array, foot: Foot): Vector {
  const [x, y, z] = [0, 1, 2].map((i) =>
    foot.shape.reduce((sum, share, a) => sum + share * (normals.get(nodes[a])?.[i] ?? 0), 0),
  );
  const length = Math.hypot(x, y, z);
  return length > 1e-8 ? [x / length, y / length, z / length] : foot.normal;
}

/** A force stays with its face or, if that has let go, passes to the nearest one. */
function handOnForces(before: readonly Pair[], pairs: readonly Pair[]): void {
  for (const { foot, force } of before) {
    const heir = pairs.find((pair) => pair.foot.face === foot.face) ?? pairs[0];
    if (heir) heir.force += force;
  }
}
