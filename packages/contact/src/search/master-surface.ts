import type { Vector } from "@fe/model";
import { dot, type Face } from "@fe/model/internal";
import { Chart } from "../geometry/chart.ts";
import { beyondSide, type Projection, project } from "../geometry/projection.ts";
import type { Side } from "../zone/thickness.ts";
import { BoxTree, distanceToBox } from "./box-tree.ts";

/** A projection on one face of a surface. */
export interface Foot extends Projection {
  /** The index of that face. */
  readonly face: number;
}

/** A curved face may leave the box of its nodes by this share of the box's width. */
const BULGE = 0.35;

const chart = new Chart();

/** The faces that slave points are projected on, as they lie now: how they connect, and which is nearest. */
export class MasterSurface {
  private readonly boxes: Float64Array;
  private readonly tree: BoxTree;
  private readonly facesAtCorner = new Map<number, number[]>();
  private readonly borderCorners = new Set<number>();
  private readonly adjacent: (readonly number[])[] = [];
  /** At the centre of each face, as far as they have been asked for. */
  private normals: Vector[] = [];

  /** `positions` is read again by each `refit`. */
  constructor(
    readonly faces: readonly Side[],
    readonly positions: Float64Array,
  ) {
    this.boxes = new Float64Array(6 * faces.length);
    this.measure();
    this.tree = new BoxTree(this.boxes);
    faces.forEach((face, f) => {
      for (const node of new Set(cornersOf(face)))
        this.facesAtCorner.set(node, [...(this.facesAtCorner.get(node) ?? []), f]);
    });
    faces.forEach((face, f) => {
      for (let side = 0; side < face.reference.cornerCount; side++) {
        if (this.isFree(f, side)) for (const node of endsOf(face, side)) this.borderCorners.add(node);
      }
    });
  }

  refit(): void {
    this.measure();
    this.tree.refit(this.boxes);
    this.normals = [];
  }

  /** The diagonal of a face's box. */
  size(face: number): number {
    const [boxes, at] = [this.boxes, 6 * face];
    return Math.sqrt(
      (boxes[at + 3] - boxes[at]) ** 2 + (boxes[at + 4] - boxes[at + 1]) ** 2 + (boxes[at + 5] - boxes[at + 2]) ** 2,
    );
  }

  /** The diagonal of the whole surface's box. */
  span(): number {
    return this.tree.span();
  }

  project(point: ArrayLike<number>, face: number): Foot {
    const { xi, shape, offset, distance, normal, outside } = project(point, this.faces[face], this.positions);
    return { face, xi, shape, offset, distance, normal, outside };
  }

  /**
   * The foot with the lowest cost, if any is below `limit`. A cost must not be below the foot's distance, which is what
   * lets the search skip distant faces.
   */
  cheapest(point: ArrayLike<number>, limit: number, cost: (foot: Foot) => number, skip = -1): Foot | undefined {
    let best: Foot | undefined;
    this.tree.near(point, limit, (face) => {
      if (face === skip) return limit;
      const foot = this.project(point, face);
      const price = cost(foot);
      if (price < limit) [best, limit] = [foot, price];
      return limit;
    });
    return best;
  }

  /** The nearest foot, if any is nearer than `limit`. */
  nearest(point: ArrayLike<number>, limit = Infinity): Foot | undefined {
    return this.cheapest(point, limit, ({ distance }) => distance);
  }

  /** The nearest foot on any of some faces, of which there must be one. */
  nearestAmong(point: ArrayLike<number>, faces: readonly number[]): Foot {
    const near = faces.map((face) => ({ face, least: distanceToBox(this.boxes, face, point) }));
    const [first, ...others] = near.sort((a, b) => a.least - b.least);
    let best = this.project(point, first.face);
    for (const { face, least } of others) {
      const foot = least < best.distance ? this.project(point, face) : best;
      if (foot.distance < best.distance) best = foot;
    }
    return best;
  }

  /** The faces whose boxes come within a distance of a point. */
  within(point: ArrayLike<number>, distance: number): number[] {
    const faces: number[] = [];
    this.tree.near(point, distance, (face) => {
      faces.push(face);
      return distance;
    });
    return faces;
  }

  /** The faces whose boxes come within about a distance of a whole line. */
  along(point: ArrayLike<number>, direction: ArrayLike<number>, distance: number): number[] {
    return this.tree.along(point, direction, distance);
  }

  /** The other faces that share a corner with a face. */
  neighbours(face: number): readonly number[] {
    this.adjacent[face] ??= this.findNeighbours(face);
    return this.adjacent[face];
  }

  /** The outward normal at the centre of a face. */
  normal(face: number): Vector {
    const { reference, sign } = this.faces[face];
    this.normals[face] ??= chart
      .on(this.faces[face], this.positions)
      .to(reference.centre[0], reference.centre[1] ?? 0)
      .normal(sign);
    return this.normals[face];
  }

  /** Whether a foot lies where the surface ends, rather than on an edge or a corner between its faces. */
  onBorder({ face: f, xi }: Foot): boolean {
    const face = this.faces[f];
    const corners = cornersOf(face);
    const touches = (side: number) => beyondSide(face.reference, side % corners.length, xi) > -1e-12;
    return corners.some((_, side) => {
      if (!touches(side)) return false;
      const atCorner = corners.length > 2 && touches(side + 1);
      return this.isFree(f, side) || (atCorner && this.borderCorners.has(corners[(side + 1) % corners.length]));
    });
  }

  /** How far the centre of a face lies above a plane through `point`. */
  heightOfCentre(face: number, point: ArrayLike<number>, normal: Vector): number {
    const corners = cornersOf(this.faces[face]);
    const centre = [0, 1, 2].map(
      (i) => corners.reduce((sum, node) => sum + this.positions[3 * node + i], 0) / corners.length,
    );
    return dot(normal, centre) - dot(normal, point);
  }

  private findNeighbours(face: number): number[] {
    const around = cornersOf(this.faces[face]).flatMap((node) => this.facesAtCorner.get(node) ?? []);
    return [...new Set(around)].filter((other) => other !== face);
  }

  private isFree(face: number, side: number): boolean {
    const [first, last] = endsOf(this.faces[face], side).map((node) => this.facesAtCorner.get(node) ?? []);
    return !first.some((other) => other !== face && last.includes(other));
  }

  private measure(): void {
    const { boxes, positions } = this;
    this.faces.forEach(({ nodes, reference }, f) => {
      for (let i = 0; i < 3; i++) {
        let low = Infinity,
          high = -Infinity;
        for (let a = 0; a < nodes.length; a++) {
          low = Math.min(low, positions[3 * nodes[a] + i]);
          high = Math.max(high, positions[3 * nodes[a] + i]);
        }
        const margin = reference.order > 1 ? BULGE * (high - low) : 0;
        boxes[6 * f + i] = low - margin;
        boxes[6 * f + i + 3] = high + margin;
      }
    });
  }
}

export function cornersOf({ nodes, reference }: Face): number[] {
  return Array.from(nodes.subarray(0, reference.cornerCount));
}

/** The two corners of a side of a face. A side of an edge is one corner, given twice. */
function endsOf({ nodes, reference }: Face, side: number): number[] {
  return [nodes[side], nodes[reference.dimension === 1 ? side : (side + 1) % reference.cornerCount]];
}
