import type { Sites } from "@fe/contact";
import { seriesStiffness, View } from "@fe/contact/internal";
import { valueAt } from "@fe/model";
import { type FacePoint, facePoints } from "@fe/model/internal";
import type { Master } from "../masters/master.ts";
import type { Surfaces } from "../surfaces.ts";

/** The slave faces as the sites of tractions that are uniform on each. */
export class Patches implements Sites {
  readonly table: Int32Array;
  /** Zero for a face with an excluded node, and for one that lies on the axis. */
  readonly areas: readonly number[];
  private readonly sizes: readonly number[];
  private readonly points: readonly (readonly FacePoint[])[];
  private known?: readonly number[];

  constructor(
    private readonly surfaces: Surfaces,
    private readonly master: Master,
    readonly unknowns: Sites["unknowns"],
  ) {
    const { mesh, axisymmetric } = surfaces.context;
    const { slaveFaces, slaveNodes } = surfaces.zone;
    const included = new Set(slaveNodes);
    this.table = surfaces.now.table;
    this.sizes = slaveFaces.map((face) => new View(face, mesh.coordinates).size);
    this.points = slaveFaces.map((face) => facePoints(face, mesh.coordinates, axisymmetric));
    this.areas = slaveFaces.map(({ nodes }, s) => {
      const area = this.points[s].reduce((sum, point) => sum + point.area, 0);
      const onAxis = axisymmetric && area < 1e-9 * this.sizes[s] ** 2;
      return !onAxis && nodes.every((node) => included.has(node)) ? area : 0;
    });
  }

  /** Not before the first `update`. */
  get stiffnesses(): readonly number[] {
    if (this.known) return this.known;
    const between = seriesStiffness(this.surfaces.context);
    this.known = this.surfaces.zone.slaveFaces.map(
      (face, s) => between(face.nodes, this.master.nodesNear(face)) / (this.areas[s] || 1),
    );
    return this.known;
  }

  sizeOf(s: number): number {
    return this.sizes[s];
  }

  nodesOf(s: number): Int32Array {
    return this.surfaces.zone.slaveFaces[s].nodes;
  }

  /** The mean skin of each face. */
  skinsAt(t: number): number[] {
    const { skin = 0 } = this.surfaces.zone.options;
    return this.points.map((points, s) => {
      if (skin === 0 || this.areas[s] === 0) return 0;
      const sum = points.reduce(
        (part, { position: [x, y, z], area }) => part + area * valueAt(skin, { x, y, z, t }),
        0,
      );
      return sum / this.areas[s];
    });
  }
}
