import type { Mesh } from "@fe/mesh";
import { type InputError, type Place, type Value, valueAt } from "@fe/model";
import { requirePositive } from "@fe/model/internal";
import { cellFault } from "../faults.ts";
import { Scratch, slicer } from "../kernels.ts";
import { angleOf, SQUARE_TO_AXIS } from "../section/axis.ts";
import type { Rule } from "./rule.ts";
import { COSINE, D, D1, D2, dotAt, SHARE, SINE, Station, X, Y } from "./station.ts";

/**
 * The undeformed shape of one cell after another. Each has its own normals at its nodes, so shells may fold and branch.
 */
export class CellGeometry {
  readonly full: readonly Station[];
  readonly reduced: readonly Station[];
  readonly ties: readonly Station[];
  readonly nodes: readonly Station[];
  /** The positions of the rim's nodes, from the first, and then the normals at all nodes. */
  readonly nodal: Float64Array;
  /** For each full point, what its section must know. */
  readonly points: readonly { thickness: number; angle: number; readonly curvature: Float64Array }[];
  /**
   * All that a visit finds, at the start of some room. `resume` takes a copy of that start in place of another visit.
   */
  readonly record: Float64Array;
  readonly room: Float64Array;
  /** The thickness and the angle of each point. */
  private readonly settings: Float64Array;
  private readonly centre: Station;
  private readonly all: readonly Station[];
  private readonly edge = new Float64Array(3);
  private cell = -1;

  constructor(
    private readonly mesh: Mesh,
    readonly rule: Rule,
    readonly given: { readonly thickness: Value; readonly axis?: readonly Value[]; readonly tied?: boolean },
  ) {
    const scratch = new Scratch(`geometry of ${rule.cell.type}`);
    this.room = scratch.take(4096);
    const take = slicer(this.room);
    [this.full, this.reduced, this.ties, this.nodes] = [rule.full, rule.reduced, rule.ties, rule.nodes].map((some) =>
      some.map((one) => new Station(one, take, scratch)),
    );
    this.centre = new Station(rule.centre, scratch.take, scratch);
    this.all = [...this.nodes, ...this.reduced, ...this.ties, ...this.full];
    this.nodal = take(3 * (rule.rim + rule.cell.nodeCount));
    this.points = rule.full.map(() => ({ thickness: 0, angle: 0, curvature: take(3) }));
    this.settings = take(2 * rule.full.length);
    this.record = this.room.subarray(0, (take(0).byteOffset - this.room.byteOffset) / 8);
  }

  /** Throws an InputError if the cell, or its thickness, makes no shell. */
  visit(cell: number): void {
    const { nodal, centre, rule } = this;
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const start = cellOffsets[cell];
    this.cell = cell;
    for (let a = 0; a < rule.rim; a++)
      for (let i = 0; i < 3; i++)
        nodal[3 * a + i] = coordinates[3 * cellNodes[start + a] + i] - coordinates[3 * cellNodes[start] + i];
    centre.measure(nodal);
    for (const station of this.all) {
      station.measure(nodal);
      if (!(station.area * dotAt(station.normal, 0, centre.normal, 0) > 1e-9 * centre.area))
        throw this.fault("is folded or collapsed, or curves through half a turn");
      station.align(centre.tangents);
    }
    for (let a = 0; a < this.nodes.length; a++) nodal.set(this.nodes[a].normal, 3 * (rule.rim + a));
    for (const station of this.reduced) station.blendDirectors(nodal, D);
    for (let q = 0; q < this.full.length; q++) this.describe(q);
    if (this.ties.length > 0) this.prepareTies();
    for (const [q, { thickness, angle }] of this.points.entries()) this.settings.set([thickness, angle], 2 * q);
  }

  resume(cell: number, record: Float64Array): void {
    this.cell = cell;
    this.room.set(record);
    for (let q = 0; q < this.points.length; q++) {
      this.points[q].thickness = this.settings[2 * q];
      this.points[q].angle = this.settings[2 * q + 1];
    }
  }

  /** Of a full point. */
  placeOf(q: number, t: number): Place {
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const { rimShape } = this.rule.full[q];
    const along = (i: number) =>
      rimShape.reduce(
        (sum, share, a) => sum + share * this.nodal[3 * a + i],
        coordinates[3 * cellNodes[cellOffsets[this.cell]] + i],
      );
    return { x: along(0), y: along(1), z: along(2), t };
  }

  /** The area that a full point stands for. */
  areaOf(q: number): number {
    return this.full[q].area * this.rule.full[q].weight;
  }

  /** The longest side over the thickness. */
  slenderness(): number {
    const { nodal, points, rule } = this;
    let longest = 0;
    for (let a = 0, b = rule.cell.cornerCount - 1; a < rule.cell.cornerCount; b = a++) {
      const squared = dotAt(nodal, 3 * a, nodal, 3 * a) + dotAt(nodal, 3 * b, nodal, 3 * b);
      longest = Math.max(longest, squared - 2 * dotAt(nodal, 3 * a, nodal, 3 * b));
    }
    return Math.sqrt(longest) / points[0].thickness;
  }

  /** Weighs and places the stations, and turns the first axis of each tie along its edge. */
  private prepareTies(): void {
    const { centre, edge, nodal } = this;
    for (const stations of [this.reduced, this.full]) {
      const area = stations.reduce((sum, one) => sum + one.area * one.tabulated.weight, 0);
      for (const station of stations) station.tie[SHARE] = (station.area * station.tabulated.weight) / area;
    }
    const { tangents: t } = centre;
    const length = dotAt(t, 0, t, 0);
    for (const station of this.all) {
      const { offset } = station.tabulated;
      station.tie[X] = offset[0] + (offset[1] * dotAt(t, 0, t, 3)) / length;
      station.tie[Y] = (offset[1] * centre.area) / length;
    }
    this.ties.forEach((station, e) => {
      const { tieDirections } = this.rule;
      for (let i = 0; i < 3; i++)
        edge[i] = tieDirections[2 * e] * station.tangents[i] + tieDirections[2 * e + 1] * station.tangents[3 + i];
      const size = Math.sqrt(dotAt(edge, 0, edge, 0));
      station.tie[COSINE] = dotAt(edge, 0, station.rest, 0) / size;
      station.tie[SINE] = dotAt(edge, 0, station.rest, 3) / size;
      station.align(edge);
      station.blendDirectors(nodal, D);
    });
  }

  private describe(q: number): void {
    const { thickness, axis } = this.given;
    const point = this.points[q];
    const { rest } = this.full[q];
    const { curvature } = point;
    this.full[q].blendDirectors(this.nodal, D2);
    curvature[0] = dotAt(rest, 0, rest, 3 * D1);
    curvature[1] = dotAt(rest, 3, rest, 3 * D2);
    curvature[2] = (dotAt(rest, 0, rest, 3 * D2) + dotAt(rest, 3, rest, 3 * D1)) / 2;
    point.thickness =
      typeof thickness === "number" ? thickness : requirePositive("thickness", valueAt(thickness, this.placeOf(q, 0)));
    const sharpest =
      Math.abs(curvature[0] + curvature[1]) / 2 + Math.sqrt((curvature[0] - curvature[1]) ** 2 / 4 + curvature[2] ** 2);
    if (sharpest * point.thickness >= 2) throw this.fault("is more than twice as thick as its radius of curvature");

    point.angle = angleOf(axis, rest, () => this.placeOf(q, 0));
    if (Number.isNaN(point.angle)) throw this.fault(SQUARE_TO_AXIS);
  }

  private fault(what: string): InputError {
    return cellFault(this.mesh, this.cell, what);
  }
}
