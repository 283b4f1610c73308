import {
  areaOf,
  blank,
  Chart,
  centroidOf,
  Image,
  intersect,
  type MasterSurface,
  type Polygon,
  type Side,
  type View,
} from "@fe/contact/internal";
import { dot } from "@fe/model/internal";
import { isSheet } from "./sheets.ts";

/** The part of a slave face that one master face covers, in the slave face's view. */
export interface Overlap {
  /** The index of the master face. */
  readonly face: number;
  readonly polygons: readonly Polygon[];
  /** Of the slave face's area. */
  readonly share: number;
  /** At its middle: the reference coordinates on both faces, and the way from slave to master, negative if sunk in. */
  readonly xi: readonly number[];
  readonly eta: readonly number[];
  readonly height: number;
}

/** Overlaps with connected master faces. */
export interface Layer {
  readonly overlaps: readonly Overlap[];
  readonly share: number;
  readonly height: number;
}

/** Overlaps below this share of the slave face are round-off. */
const SLIVER = 1e-12;

/** The least cosine at which a master face looks at the slave's. One that is paired is kept longer, lest it flicker. */
const FACING = { new: 0.25, paired: 0.1 };

const charts = [new Chart(), new Chart()];
const range = blank(2);

/** One sight is worked on at a time. For each master face, the last that has tried it. */
const triedBy: number[] = [];
let sights = 0;

/** What one slave face sees of the master, as far as it has been looked for. */
export class Sight {
  readonly layers: Layer[] = [];
  private readonly area: number;
  /** The lowest and the highest place of the slave face along each axis of its view. */
  private readonly ranges = blank(4);
  private readonly serial = ++sights;

  constructor(
    readonly view: View,
    private readonly master: MasterSurface,
    private readonly paired: readonly number[],
  ) {
    this.area = view.own.outline.reduce((sum, polygon) => sum + areaOf(polygon), 0);
    for (let k = 0; k < 2; k++) this.measure(view.face, k, this.ranges, 2 * k);
  }

  /** Adds the layers that hold any of these faces, by spreading from neighbour to neighbour. */
  spreadFrom(seeds: readonly number[]): void {
    for (let k = 0; k < seeds.length; k++) {
      const first = this.attempt(seeds[k]);
      if (!first) continue;
      const overlaps = [first];
      for (let next = 0; next < overlaps.length; next++) {
        const around = this.master.neighbours(overlaps[next].face);
        for (let n = 0; n < around.length; n++) {
          const overlap = this.attempt(around[n]);
          if (overlap) overlaps.push(overlap);
        }
      }
      const share = overlaps.reduce((sum, overlap) => sum + overlap.share, 0);
      const height = overlaps.reduce((sum, overlap) => sum + overlap.share * overlap.height, 0) / share;
      this.layers.push({ overlaps, share, height });
    }
  }

  /** Every master face that may lie in view, however far. */
  candidates(): number[] {
    const { origin, direction, size } = this.view;
    return this.master.along(origin, direction, size / 2);
  }

  /**
   * Whether the way back to a layer first enters the master from behind: the slave face is then outside it, not sunk
   * in.
   */
  isScreened({ height, share }: Layer): boolean {
    const { master, view } = this;
    const screens = this.candidates()
      .filter((face) => master.faces[face].cell !== view.face.cell && dot(master.normal(face), view.direction) > 0)
      .flatMap((face) => (!this.liesAside(face) && this.overlapWith(face)) || [])
      .filter((screen) => screen.height > height && screen.height < 0);
    return screens.reduce((sum, screen) => sum + screen.share, 0) > share / 2;
  }

  /** Nothing for a face that has been tried before. */
  private attempt(face: number): Overlap | undefined {
    if (triedBy[face] === this.serial) return undefined;
    while (triedBy.length <= face) triedBy.push(0);
    triedBy[face] = this.serial;
    return this.liesAside(face) || !this.looksHere(face) || this.adjoins(face) ? undefined : this.overlapWith(face);
  }

  private looksHere(face: number): boolean {
    return -dot(this.master.normal(face), this.view.direction) > FACING[this.paired.includes(face) ? "paired" : "new"];
  }

  /** Cells of a shell that share a node overlap only in their thickness, or are the two sides of one. */
  private adjoins(face: number): boolean {
    const own = this.view.face;
    const other = this.master.faces[face];
    return (isSheet(own) || isSheet(other)) && other.nodes.some((node) => own.nodes.includes(node));
  }

  /** A curved shell may be much thinner than it bulges between its corners, so its sides need its true shape. */
  private curvedHeight(other: Side, xi: readonly number[], eta: readonly number[]): number {
    const { face, positions, direction } = this.view;
    const [from, to] = [
      charts[0].on(face, positions).to(xi[0], xi[1]),
      charts[1].on(other, positions).to(eta[0], eta[1]),
    ];
    const normal = to.normal(other.sign);
    const cosine = dot(normal, direction);
    const slant = (cosine > 0 ? 1 : -1) * Math.max(FACING.paired, Math.abs(cosine));
    return (dot(normal, to.position) - dot(normal, from.position)) / slant;
  }

  /** Whether an axis of the view separates a face from the slave's, which is quicker to tell than any overlap. */
  private liesAside(face: number): boolean {
    const other = this.master.faces[face];
    for (let k = 0; k < other.reference.dimension; k++) {
      this.measure(other, k, range, 0);
      if (range[0] > this.ranges[2 * k + 1] || range[1] < this.ranges[2 * k]) return true;
    }
    return false;
  }

  /** Writes the range of a face along an axis of the view. */
  private measure({ nodes, reference }: Side, k: number, out: number[], at: number): void {
    const { positions, origin } = this.view;
    const axis = this.view.axes[k];
    let low = Infinity;
    let high = -Infinity;
    for (let a = 0; a < reference.cornerCount; a++) {
      let along = 0;
      for (let i = 0; i < 3; i++) along += axis[i] * (positions[3 * nodes[a] + i] - origin[i]);
      if (along < low) low = along;
      if (along > high) high = along;
    }
    out[at] = low;
    out[at + 1] = high;
  }

  private overlapWith(face: number): Overlap | undefined {
    const { own } = this.view;
    const other = this.master.faces[face];
    const image = new Image(this.view, other);
    const polygons: Polygon[] = [];
    let x = 0,
      y = 0,
      area = 0;
    for (const cell of own.outline) {
      for (const window of image.outline) {
        const polygon = intersect(cell, window, SLIVER * this.area);
        if (!polygon) continue;
        const middle = centroidOf(polygon);
        const part = areaOf(polygon);
        x += part * middle[0];
        y += part * middle[1];
        area += part;
        polygons.push(polygon);
      }
    }
    if (polygons.length === 0) return undefined;
    const xi = blank(2);
    const eta = blank(2);
    own.locate(x / area, y / area, xi);
    image.locate(x / area, y / area, eta);
    const thin = isSheet(this.view.face) || isSheet(other);
    const height = thin ? this.curvedHeight(other, xi, eta) : image.heightAt(eta) - own.heightAt(xi);
    return { face, polygons, share: area / this.area, xi, eta, height };
  }
}
