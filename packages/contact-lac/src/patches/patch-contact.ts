import { Tractions } from "@fe/contact";
import {
  allowanceOf,
  hasSuppleShell,
  MasterSurface,
  measuresDistance,
  reachAt,
  TOUCHING,
  unknownsAt,
} from "@fe/contact/internal";
import { cellLabel } from "@fe/mesh";
import type { Closure, Couplings, Restraint, State, TangentSink } from "@fe/model";
import type { Saved } from "@fe/model/internal";
import type { Master } from "../masters/master.ts";
import { meanGap, meanThickness, type Piece } from "../mortar/piece.ts";
import type { Surfaces } from "../surfaces.ts";
import { PatchMeans } from "./patch-means.ts";
import type { Patches } from "./patches.ts";
import { PatchResults } from "./results.ts";

/** A face that has moved this share of its size in a step is expected to go on. */
const SLIDES = 0.1;

/** The equations of a zone whose slave faces each bear one traction. */
export class PatchContact {
  readonly symmetric: boolean;
  readonly results: PatchResults;
  /** Whether the faces are paired anew in every trial state. */
  private readonly follows: boolean;
  private readonly initialGaps: readonly number[];
  /** Of the slave. */
  private readonly span: number;
  private pieces: readonly (readonly Piece[])[] = [];
  private pairings = 0;
  /** The values of a converged state, while the pieces are still its own. */
  private committedAt?: Float64Array;
  private means!: PatchMeans;
  private built?: Tractions;

  constructor(
    private readonly surfaces: Surfaces,
    private readonly master: Master,
    private readonly patches: Patches,
  ) {
    const { zone, paired, context } = surfaces;
    const { sliding, geometryUpdates, friction } = zone.options;
    this.follows = sliding !== "small" && !geometryUpdates;
    this.symmetric = !friction && (!this.follows || measuresDistance(zone));
    this.span = new MasterSurface(zone.slaveFaces, paired.positions).span();
    this.pair(new Float64Array(context.unknowns.count), 0);
    this.pairings = 0;
    this.initialGaps = this.pieces.map((pieces) =>
      pieces.length > 0 ? meanGap(pieces, paired.positions) - meanThickness(pieces) - master.radius : Infinity,
    );
    this.results = new PatchResults(surfaces, master, patches, { pieces: this.pieces, gaps: this.initialGaps });
  }

  /** The unknowns of both surfaces. */
  holds(): Int32Array {
    const { now, context } = this.surfaces;
    return Int32Array.from(unknownsAt(now.table, now.nodes, context.dimension));
  }

  couplings(): Couplings[] {
    return this.tractions.couplings((s) => {
      const motion = this.means.motionOf(s);
      const slides = this.follows && Math.hypot(...motion) > SLIDES * this.patches.sizeOf(s);
      return (slides && this.master.nodesAhead?.(this.pieces[s], motion)) || [];
    });
  }

  update(state: State): boolean {
    const { surfaces, patches, tractions } = this;
    const { options } = surfaces.zone;
    surfaces.before.move(state.previous);
    surfaces.now.move(state.values);
    // A step begins where the last has ended.
    const isTimeless = typeof options.skin !== "function" && typeof options.normal !== "object";
    if (this.follows && !(isTimeless && state.values === this.committedAt)) this.pair(state.values, state.time);
    else if (options.geometryUpdates && this.pairings === 0) this.pair(state.previous, state.time);
    const skins = patches.skinsAt(state.time);
    const all = this.pieces.map((pieces, s) => {
      const allowance =
        this.master.radius + meanThickness(pieces) + allowanceOf(options, this.initialGaps[s], skins[s], state);
      const isNear = () => meanGap(pieces, surfaces.now.positions) - allowance <= patches.sizeOf(s);
      const rubs = !!options.friction && (tractions.isClosed(s) || isNear());
      return { pieces, allowance, rubs, area: patches.areas[s] };
    });
    this.means = new PatchMeans(surfaces, all, this.follows);
    return tractions.update(state, this.means, surfaces.now.resolution);
  }

  reach(increment: Float64Array, restraint: Restraint): number {
    const { tractions, patches, span } = this;
    const supple = hasSuppleShell(this.surfaces.zone);
    return this.means.all.reduce((share, mean, s) => {
      if (!mean) return share;
      const weights = Array.from(mean.nodes.values(), ({ weight }) => weight);
      const motion = this.surfaces.now.blend(increment, [...mean.nodes.keys()], weights);
      const open = tractions.acts(s) ? [] : [mean];
      const [size, thickness] = [patches.sizeOf(s), meanThickness(this.pieces[s])];
      return Math.min(share, reachAt({ motion, gap: mean.gap, size, span, thickness, supple, open }, restraint));
    }, 1);
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    // While statuses change, the tractions are too far off to say how stiff their turning is.
    this.means.turning = this.tractions.settled;
    this.tractions.assemble(state, residual, tangent);
  }

  accept(state: State, restraint: Restraint): boolean {
    const { now, paired, zone } = this.surfaces;
    return this.tractions.accept(state, restraint, () => {
      if (this.pairings >= (zone.options.geometryUpdates ?? 0) || now.isStill(paired.positions, state)) return true;
      this.pair(state.values, state.time);
      return false;
    });
  }

  commit(state: State): void {
    const { means, tractions } = this;
    const { context, zone } = this.surfaces;
    const s = means.all.findIndex((mean) => mean && mean.gap < -TOUCHING * this.span && tractions.isDecided(mean));
    if (s >= 0)
      context.warn(
        `supports or links hold element ${cellLabel(context.mesh, zone.slaveFaces[s].cell)} inside the master`,
      );
    this.results.commit(state, this.pieces, means, tractions.commit(state));
    this.master.front?.commit();
    this.committedAt = state.values;
    this.pairings = 0;
  }

  closures(): Closure[] {
    return this.built?.closures() ?? [];
  }

  rollback(): void {
    this.built?.rollback();
    this.master.front?.rollback();
    this.pairings = 0;
  }

  save() {
    return { results: this.results.save(), front: this.master.front?.save(), tractions: this.built?.save() };
  }

  restore({ results, front, tractions }: Saved<PatchContact>): void {
    this.results.restore(results);
    if (front) this.master.front?.restore(front);
    if (tractions) this.tractions.restore(tractions);
    else this.built = undefined;
    this.committedAt = undefined;
  }

  /** They need the stiffness of the bodies, which is not known before the first trial state. */
  private get tractions(): Tractions {
    const { context, zone } = this.surfaces;
    this.built ??= new Tractions(context, zone.options, this.patches, this.symmetric);
    return this.built;
  }

  private pair(values: Float64Array, time: number): void {
    const { patches } = this;
    this.surfaces.paired.move(values);
    const isIdle = (s: number) => this.follows && !this.built?.isClosed(s);
    const cut = this.master.cut({ time, skins: patches.skinsAt(time), isIdle });
    this.pieces = cut.map((pieces, s) => (patches.areas[s] > 0 ? pieces : []));
    this.pairings++;
    this.committedAt = undefined;
  }
}
