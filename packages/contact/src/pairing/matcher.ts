import { type Context, valueAt } from "@fe/model";
import { dot, nodalNormals } from "@fe/model/internal";
import type { Configuration } from "../geometry/configuration.ts";
import { type Foot, MasterSurface } from "../search/master-surface.ts";
import { checkSides } from "../zone/sides.ts";
import { halfAt } from "../zone/thickness.ts";
import type { Zone } from "../zone/zone.ts";
import { isAverted, slackOf } from "./choose-face.ts";
import { concaveCorners } from "./concave-corners.ts";
import { type Finder, finderFor } from "./finders.ts";
import { contactNormals, measuresDistance } from "./normals.ts";
import { type Match, succeed } from "./pair.ts";
import { interpolate, normalOf, placeOf, type SlavePoint } from "./slave-point.ts";

/** The search of a zone: it matches every slave point with master faces, as both lie now. Gaps know no skin. */
export class Matcher {
  readonly master: MasterSurface;
  private readonly finder: Finder;

  constructor(
    private readonly context: Context,
    private readonly zone: Zone,
    private readonly configuration: Configuration,
    private readonly points: readonly SlavePoint[],
    /** Whether a point can take a force from each face of a concave corner. */
    private readonly corners: boolean,
  ) {
    this.master = new MasterSurface(zone.masterFaces, configuration.positions);
    this.finder = finderFor(this.master, zone.options);
  }

  /** `earlier` is empty the first time. While `iterating`, a new overlap is an overshoot that will be taken back. */
  match(earlier: readonly Match[], time: number, iterating: boolean): Match[] {
    const { context, configuration, master, finder, zone } = this;
    const { edgeExtension = 0.5, searchDistance = Infinity } = zone.options;
    master.refit();
    finder.refit?.();
    const slaveNormals = nodalNormals(zone.slaveFaces, configuration.positions);
    const normalAt = contactNormals(zone, configuration.positions);
    const cornersHold = this.corners && measuresDistance(zone);

    // Nodal rules put a point at a node for each of its faces, and one search serves them all.
    const atNodes = new Map<number, Match>();

    return this.points.map((slave, s): Match => {
      const node = slave.nodes.length === 1 ? slave.nodes[0] : -1 - s;
      const twin = atNodes.get(node);
      if (twin) return twin;
      const before: Match | undefined = earlier[s];
      const [point, slaveNormal] = [interpolate(slave, configuration.positions), normalOf(slave, slaveNormals)];
      const nearest = (iterating && this.entry(point, before)) || finder.find(point, slaveNormal, before);
      const off = nearest.outside > edgeExtension + 10 * slackOf(before) && master.onBorder(nearest);
      // A point that has sunk in while it was paired is not let go, however deep it is.
      const sunk = !!before?.pairs.length && dot(nearest.normal, nearest.offset) < 0;
      const distance = this.distanceOf(s, nearest);
      const far = searchDistance < Infinity && !sunk && distance - this.skinAt(s, time) > searchDistance;
      const feet = off || far || isAverted(nearest, slaveNormal) ? [] : [nearest];
      if (feet.length > 0 && cornersHold) feet.push(...concaveCorners(master, point, nearest, before));

      const pairs = succeed(
        before?.pairs ?? [],
        feet.slice(0, context.dimension).map((foot) => {
          const normal = normalAt(foot, slaveNormal, () => placeOf(slave, context.mesh.coordinates, time));
          const [nodes, weights] = [
            [...slave.nodes, ...zone.masterFaces[foot.face].nodes],
            [...slave.shape, ...foot.shape.map((share) => -share)],
          ];
          const thickness = this.thicknessAt(s, foot);
          return { foot, nodes, weights, normal, thickness, gap: dot(normal, foot.offset) - thickness };
        }),
      );
      const [had, has] = [before?.pairs ?? pairs, pairs].map((some) => some[0]?.foot.face ?? -1);
      const stays =
        had === has &&
        (zone.options.pairing !== "nearest-node" || `${nearest.xi}` === `${before?.nearest.xi ?? nearest.xi}`);
      const left = before?.left ?? [];
      const gap = pairs.length > 0 ? Math.min(...pairs.map((pair) => pair.gap)) : distance;
      const match = { pairs, gap, nearest, left: stays ? left : [...left, had] };
      if (node >= 0) atNodes.set(node, match);
      return match;
    });
  }

  /** From the surface at a point to that at a foot, which need not lie below it. */
  distanceOf(s: number, foot: Foot): number {
    return foot.distance - this.thicknessAt(s, foot);
  }

  skinAt(s: number, time: number): number {
    const { skin = 0 } = this.zone.options;
    return skin === 0 ? 0 : valueAt(skin, placeOf(this.points[s], this.context.mesh.coordinates, time));
  }

  /** Complains of a zone that could never act as it stands: its first matches show that. */
  checkSides(matches: readonly Match[]): void {
    const { context, zone } = this;
    const pairs = matches.flatMap((match) => match.pairs);
    const normals = nodalNormals(zone.slaveFaces, this.configuration.positions);
    const isGiven = Array.isArray(zone.options.normal) && pairs.length > 0;
    checkSides(context, {
      pulled: isGiven && pairs.every(({ normal, foot }) => dot(normal, foot.normal) <= 0),
      averted: matches.every(({ nearest }, s) => isAverted(nearest, normalOf(this.points[s], normals))),
    });
  }

  private thicknessAt(s: number, { face, shape }: Foot): number {
    const { slaveHalves, masterFaces } = this.zone;
    const { nodes, shape: shares } = this.points[s];
    const ofMaster = halfAt(masterFaces[face], shape);
    if (slaveHalves.size === 0) return ofMaster;
    return nodes.reduce((sum, node, a) => sum + shares[a] * (slaveHalves.get(node) ?? 0), ofMaster);
  }

  /** The face through which an open node has just sunk in. Seen from inside, another may be nearer. */
  private entry(point: ArrayLike<number>, before: Match | undefined): Foot | undefined {
    const { pairing, direction } = this.zone.options;
    if (pairing === "nearest-node" || direction || !before?.pairs.every(({ gap, force }) => gap > 0 && force === 0))
      return undefined;
    const foot = before.pairs.length > 0 ? this.master.project(point, before.nearest.face) : undefined;
    return foot && foot.outside < 0.1 && dot(foot.normal, foot.offset) < 0 ? foot : undefined;
  }
}
