import { centreOf, checkSides, halfAt, type View } from "@fe/contact/internal";
import { addScaled, dot, type Face } from "@fe/model/internal";
import { degreeOf, furtherDegrees } from "../mortar/degree.ts";
import { FacePiece, type Pairing } from "../mortar/face-piece.ts";
import { blendOf } from "../mortar/normals.ts";
import { meanGap, meanThickness, type Piece } from "../mortar/piece.ts";
import { type Cover, Front } from "../pairing/front.ts";
import { isSheet } from "../pairing/sheets.ts";
import type { Surfaces } from "../surfaces.ts";
import type { Master, Request } from "./master.ts";

/** Beyond this share of its size from the master, one point for each piece tells a face's gap well enough. */
const FAR = 0.1;

/** The error that is left in the integrals. Those of small sliding are taken only once. */
const TOLERANCE = { small: 1e-11, finite: 1e-4 };

/** A master that is faces of the mesh. */
export class MeshedMaster implements Master {
  readonly radius = 0;
  readonly folded: boolean;
  readonly front: Front;
  /** By cell. */
  private readonly further: ReadonlyMap<number, number>;
  private readonly indices: ReadonlyMap<Face, number>;
  private checked = false;

  constructor(private readonly surfaces: Surfaces) {
    const { context, zone } = surfaces;
    const { coordinates } = context.mesh;
    const tolerance = TOLERANCE[zone.options.sliding ?? "finite"];
    this.front = new Front(surfaces);
    this.folded = !!this.front.folds;
    this.further = new Map(
      [...zone.slaveFaces, ...zone.masterFaces].map((face) => [
        face.cell,
        furtherDegrees(face, coordinates, tolerance),
      ]),
    );
    this.indices = new Map(zone.masterFaces.map((face, f) => [face, f]));
  }

  cut({ time, skins, isIdle }: Request): Piece[][] {
    const { surfaces } = this;
    const { context, zone } = surfaces;
    const mortar = { context, blend: blendOf(surfaces, time), turning: !zone.options.direction };
    const covers = this.front.advance(skins);
    const all = covers.map((cover, s) => {
      const far = skins[s] + FAR * cover.view.size;
      const rough =
        isIdle(s) && cover.overlaps.some(({ height }) => height > far) && this.piecesOf(mortar, cover, true);
      return rough && meanGap(rough, surfaces.paired.positions) - meanThickness(rough) > far
        ? rough
        : this.piecesOf(mortar, cover, false);
    });
    if (!this.checked && !this.folded) this.checkSides(covers, all);
    this.checked = true;
    return all;
  }

  nodesNear(face: Face): Iterable<number> {
    const { master } = this.front;
    return master.faces[this.nearest(centreOf(face, master.positions)).face].nodes;
  }

  nodesAhead(pieces: readonly Piece[], direction: ArrayLike<number>): number[] {
    const { master } = this.front;
    const aheadOf = (face: number) => {
      const centre = centreOf(master.faces[face], master.positions);
      return master.neighbours(face).filter((next) => {
        const way = centreOf(master.faces[next], master.positions);
        addScaled(way, -1, centre);
        return dot(way, direction) > 0.8 * Math.sqrt(dot(way, way) * dot(direction, direction));
      });
    };
    const next = this.facesOf(pieces).flatMap(aheadOf);
    return [...next, ...next.flatMap(aheadOf)].flatMap((face) => [...master.faces[face].nodes]);
  }

  gapAt(node: number, pieces: readonly Piece[]): number {
    const { master } = this.front;
    const { positions } = this.surfaces.now;
    const point = master.positions.subarray(3 * node, 3 * node + 3);
    const faces = this.facesOf(pieces);
    if (faces.length === 0) {
      if (this.folded) return Number.NaN;
      const { face, shape, distance } = this.nearest(point);
      return distance - halfAt(master.faces[face], shape);
    }
    const { face, shape, normal } = master.nearestAmong(point, faces);
    const levelOf = (one: number) => dot(normal, positions.subarray(3 * one));
    const side = master.faces[face];
    return levelOf(node) - dot(shape, Array.from(side.nodes, levelOf)) - halfAt(side, shape);
  }

  private facesOf(pieces: readonly Piece[]): number[] {
    return [...new Set(pieces.flatMap((piece) => (piece.master && this.indices.get(piece.master)) ?? []))];
  }

  private nearest(point: ArrayLike<number>) {
    const { master } = this.front;
    return master.nearest(point) ?? master.project(point, 0);
  }

  private piecesOf(mortar: Pairing, { view, overlaps }: Cover, rough: boolean): Piece[] {
    const own = this.surfaces.carriersOf(view.face);
    return overlaps.map((overlap) => {
      const master = this.front.master.faces[overlap.face];
      const carriers = own.concat(this.surfaces.carriersOf(master));
      const further = Math.max(this.further.get(view.face.cell) ?? 0, this.further.get(master.cell) ?? 0);
      const degree = rough ? 1 : Math.max(degreeOf(view.face), degreeOf(master)) + further;
      return new FacePiece(
        mortar,
        { view, overlap, master, split: own.length, count: carriers.length },
        carriers,
        degree,
      );
    });
  }

  private checkSides(covers: readonly Cover[], all: readonly Piece[][]): void {
    const { context, zone } = this.surfaces;
    const pulls = ({ moments }: Piece, { face, direction }: View) =>
      face.nodes.reduce((sum, _, a) => sum + dot(direction, moments.slice(4 * a + 1)), 0) >= 0;
    const paired = all.some((pieces) => pieces.length > 0);
    checkSides(context, {
      pulled:
        paired &&
        Array.isArray(zone.options.normal) &&
        all.every((pieces, s) => pieces.every((piece) => pulls(piece, covers[s].view))),
      averted:
        !paired &&
        ![...zone.slaveFaces, ...zone.masterFaces].some(isSheet) &&
        covers.every(({ view }) => dot(this.nearest(view.origin).normal, view.direction) > 0.5),
    });
  }
}
