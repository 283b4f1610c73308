import { Chart, MasterSurface, type Side, TOUCHING, View } from "@fe/contact/internal";
import type { Vector } from "@fe/model";
import { dot, type Saved, unitVector } from "@fe/model/internal";
import type { Surfaces } from "../surfaces.ts";
import { depthsBehind } from "./depths.ts";
import { Folds } from "./folds.ts";
import { halfOf, isBack, isSheet, twinsOf } from "./sheets.ts";
import { type Layer, type Overlap, Sight } from "./sight.ts";

/** A slave face, and the master faces that it is paired with. */
export interface Cover {
  readonly view: View;
  readonly overlaps: readonly Overlap[];
}

/** Nothing can come between a face and a layer that covers it from within this share of its size. */
const SNUG = 0.01;

/**
 * Layers lie side by side, as over a joint in the master, if their heights differ by less than this share of the size.
 */
const LEVEL = { new: 0.25, followed: 0.5 };

/**
 * A face is paired from this share of its area on. Its force comes and goes with the last sliver, which can push it off
 * and on for ever, so the share grows with each such loss in a step.
 */
const leastShare = (losses: number) => Math.min(0.3, 1e-6 * 100 ** losses);

const thickest = ({ halves }: Side) => (halves ? Math.max(...halves) : 0);

const charts = [new Chart(), new Chart()];

/**
 * Pairs faces by an advancing front. Each slave face starts from the master faces that it had, or that its neighbour
 * has just found. Where that does not give it a snug cover, it starts afresh from a tree of the whole master.
 */
export class Front {
  readonly master: MasterSurface;
  readonly folds?: Folds;
  /** The slave faces in the order of their turns, each with a neighbour that comes earlier, or −1. */
  private readonly order = new Map<number, number>();
  private readonly direction?: Vector;
  private readonly twins: readonly (readonly [number, number])[];
  private depths?: ReadonlyMap<number, number>;
  /** The master faces of each slave face, in the last trial and in the last converged state. Empty at first. */
  private faces: (readonly number[])[] = [];
  private committed = this.faces;
  /** Whether each slave face had a cover in the last trial, and how often it has lost one in this step. */
  private held: boolean[] = [];
  private readonly losses: Uint8Array;

  constructor(private readonly surfaces: Surfaces) {
    const { context, zone, paired } = surfaces;
    this.master = new MasterSurface(zone.masterFaces, paired.positions);
    this.folds = Folds.of(context, zone);
    this.direction = zone.options.direction && unitVector(zone.options.direction, "direction");
    this.twins = twinsOf(zone.slaveFaces);
    this.losses = new Uint8Array(zone.slaveFaces.length);
    const slave = new MasterSurface(zone.slaveFaces, paired.positions);
    for (const first of zone.slaveFaces.keys()) {
      if (this.order.has(first)) continue;
      const front = [first];
      this.order.set(first, -1);
      for (const s of front) {
        const fresh = slave.neighbours(s).filter((next) => !this.order.has(next));
        for (const next of fresh) this.order.set(next, s);
        front.push(...fresh);
      }
    }
  }

  /** Pairs every slave face where the surfaces now lie `paired`. */
  advance(skins: ArrayLike<number>): Cover[] {
    const { master, folds } = this;
    const { zone, paired } = this.surfaces;
    const found: Cover[] = [];
    const facesOf = (cover?: Cover) => cover?.overlaps.map(({ face }) => face) ?? [];
    master.refit();
    this.order.forEach((neighbour, s) => {
      const view = new View(zone.slaveFaces[s], paired.positions, this.direction);
      found[s] = { view, overlaps: this.overlapsOf(s, view, facesOf(found[neighbour]), skins[s]) };
    });
    for (const twins of this.twins) {
      const s = this.mistakenOf(twins, found);
      if (s !== undefined) found[s] = { ...found[s], overlaps: [] };
    }
    const faces = found.map(facesOf);
    const covers = found.map(({ view, overlaps }, s): Cover => {
      const kept = overlaps.filter(({ face }) => !folds?.yields(view.face, master.faces[face]));
      const enough = kept.reduce((sum, { share }) => sum + share, 0) >= leastShare(this.losses[s]);
      if (this.held[s] && !enough) this.losses[s] = Math.min(3, this.losses[s] + 1);
      this.held[s] = enough;
      return { view, overlaps: enough ? kept : [] };
    });
    if (this.faces.length === 0) this.committed = faces;
    this.faces = faces;
    return covers;
  }

  commit(): void {
    this.committed = this.faces;
    this.losses.fill(0);
  }

  rollback(): void {
    this.faces = this.committed;
    this.losses.fill(0);
  }

  save() {
    return { faces: this.committed, held: this.held };
  }

  restore({ faces, held }: Saved<Front>): void {
    [this.committed, this.held] = [faces, held];
    this.rollback();
  }

  private overlapsOf(s: number, view: View, hint: readonly number[], skin: number): readonly Overlap[] {
    const { searchDistance = Infinity } = this.surfaces.zone.options;
    const had = (this.faces[s] ?? []).concat(this.committed[s] ?? []);
    const sight = new Sight(view, this.master, had);
    const seeds = had.length > 0 ? had : hint;
    sight.spreadFrom(seeds);
    for (const seed of seeds) sight.spreadFrom(this.master.neighbours(seed));
    const followed = had.length > 0 ? sight.layers.slice() : [];
    const standoff = ({ overlaps }: Layer) =>
      skin + thickest(view.face) + thickest(this.master.faces[overlaps[0].face]);
    const counts = (layer: Layer) =>
      layer.height - standoff(layer) <= searchDistance &&
      (layer.height >= 0 ||
        followed.includes(layer) ||
        (-layer.height <= searchDistance && this.isSunkIn(sight, layer)));

    const [first] = sight.layers;
    const lowest = followed.length > 0 ? -Infinity : -SNUG * view.size;
    const snug = first?.share > 1 - 1e-9 && first.height > lowest && first.height <= SNUG * view.size + standoff(first);
    if (snug && sight.layers.length === 1 && counts(first)) return first.overlaps;

    sight.spreadFrom(sight.candidates());
    // A face that has sunk in while it was paired is not let go, however deep it is.
    const isHeld = (layer: Layer) => layer.height < standoff(layer) - skin && followed.includes(layer);
    const cost = (layer: Layer) => Math.abs(layer.height) * (isHeld(layer) ? 1e-9 : 1);
    const [best, ...others] = sight.layers.filter(counts).sort((a, b) => cost(a) - cost(b));
    if (!best) return [];
    let { overlaps, share } = best;
    for (const layer of others) {
      const level = LEVEL[followed.includes(layer) ? "followed" : "new"] * view.size;
      if (Math.abs(layer.height - best.height) > level || share + layer.share > 1.01) continue;
      [overlaps, share] = [[...overlaps, ...layer.overlaps], share + layer.share];
    }
    return overlaps;
  }

  /** Whether a slave face that finds a layer behind itself has gone through it, rather than round it. */
  private isSunkIn(sight: Sight, layer: Layer): boolean {
    const { face, size } = sight.view;
    const largest = layer.overlaps.reduce((most, overlap) => (overlap.share > most.share ? overlap : most));
    const master = this.master.faces[largest.face];
    const [from, to] = [face, master].map((one, k) =>
      charts[k].at(one, this.surfaces.before.positions, k === 0 ? largest.xi : largest.eta),
    );
    const normal = from.normal(face.sign);
    const heightBefore = dot(normal, to.position) - dot(normal, from.position);
    if (this.faces.length > 0 && (isSheet(face) || isSheet(master))) return heightBefore > TOUCHING * size;
    if (isSheet(master)) return this.startsIn(face, master, layer);
    const within = this.folds?.depthWithin(face, master);
    if (within !== undefined) return -layer.height <= within || heightBefore > within;
    const plausible =
      -layer.height <= layer.share * size ||
      (layer.share > 0.5 && (this.faces.length === 0 || heightBefore > -size / 2));
    return plausible && !sight.isScreened(layer);
  }

  /**
   * Whether a face that starts behind the middle of a shell overlaps it, rather than being the far side of its own
   * body.
   */
  private startsIn(face: Side, sheet: Side, { height }: Layer): boolean {
    if (isBack(face) || isBack(sheet)) return false;
    const { context, zone } = this.surfaces;
    this.depths ??= depthsBehind(context, zone.slaveFaces);
    return -height <= 0.9 * (this.depths.get(face.cell) ?? 0) + (face.solids > 0 ? 0 : halfOf(context, sheet) / 2);
  }

  /**
   * Once a shell's middle has passed that of another, one of its sides is sunk in, and the other finds the same cells
   * in front. Returns that other side: the one that had no such cell before, or else the one that seems open.
   */
  private mistakenOf(twins: readonly [number, number], found: readonly Cover[]): number | undefined {
    const { master } = this;
    const cellOf = (face: number) => master.faces[face].cell;
    const [front, back] = twins.map((s) => found[s].overlaps);
    const shared = front.find((one) => back.some(({ face }) => cellOf(face) === cellOf(one.face)));
    if (!shared) return undefined;
    const near = new Set(front.flatMap(({ face }) => master.neighbours(face).map(cellOf)));
    const [frontHad, backHad] = twins.map((s) => this.committed[s]?.some((face) => near.has(cellOf(face))));
    const frontIsRight = frontHad === backHad ? shared.height <= TOUCHING * found[twins[0]].view.size : frontHad;
    return twins[frontIsRight ? 1 : 0];
  }
}
