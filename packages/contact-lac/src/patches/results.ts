import { contactResults, type NodeResult, OPEN, type Outcome, openAt, SLIDING } from "@fe/contact";
import { allowanceOf, NodalForces, nodalHalves } from "@fe/contact/internal";
import { type Output, type State, type Term, type Vector, valueAt } from "@fe/model";
import { addScaled, dot, nodePlace, type Saved } from "@fe/model/internal";
import type { Master } from "../masters/master.ts";
import type { Piece } from "../mortar/piece.ts";
import { backOf, isBack, isSheet } from "../pairing/sheets.ts";
import type { Surfaces } from "../surfaces.ts";
import type { PatchMeans } from "./patch-means.ts";
import type { Patches } from "./patches.ts";

type Pieces = readonly (readonly Piece[])[];

/** A slave face in a converged state. The force is that on the slave. */
export interface PatchResult extends Pick<NodeResult, "gap" | "status" | "force" | "slip"> {
  readonly pressure: number;
}

/** The results of a zone in the last converged state, on its slave faces and at their nodes. */
export class PatchResults {
  private faces: readonly PatchResult[];
  private nodes: readonly NodeResult[];
  private readonly initialGaps: readonly number[];
  /** As the zone's `slaveHalves`, on the backs of plates with an offset. */
  private readonly backHalves: ReadonlyMap<number, number>;
  /** For each slave node, its faces and their shares in its values. */
  private readonly around: readonly (readonly { readonly s: number; readonly share: number }[])[];

  constructor(
    private readonly surfaces: Surfaces,
    private readonly master: Master,
    private readonly patches: Patches,
    start: { readonly pieces: Pieces; readonly gaps: readonly number[] },
  ) {
    const { slaveFaces, slaveNodes } = surfaces.zone;
    const facesAt = new Map(Array.from(slaveNodes, (node): [number, number[]] => [node, []]));
    slaveFaces.forEach(({ nodes }, s) => {
      if (patches.areas[s] > 0) for (const node of nodes) facesAt.get(node)?.push(s);
    });
    // Between the centres of edges and of quadrangles, inverse sizes interpolate linearly.
    const weightOf = (s: number) => {
      const { cornerCount } = slaveFaces[s].reference;
      return cornerCount === 2 ? 1 / patches.sizeOf(s) : cornerCount === 4 ? 1 / patches.areas[s] : patches.areas[s];
    };
    this.around = Array.from(facesAt.values(), (faces) => {
      const alike = faces.every((s) => slaveFaces[s].reference === slaveFaces[faces[0]].reference);
      const weights = faces.map((s) => (alike ? weightOf(s) : patches.areas[s]));
      // The pressures on the two sides of a shell add up.
      const total = weights.reduce((sum, weight, k) => (isBack(slaveFaces[faces[k]]) ? sum : sum + weight), 0);
      return faces.map((s, k) => ({ s, share: weights[k] / total }));
    });
    const offset = slaveFaces.filter((face) => isSheet(face) && face.part?.sheet?.offset && !isBack(face));
    this.backHalves = nodalHalves(offset.map(backOf));
    this.initialGaps = this.gapsOn(start.pieces);
    this.nodes = this.initialGaps.map(openAt);
    this.faces = start.gaps.map((gap) => ({ ...openAt(gap < Infinity ? gap : Number.NaN), pressure: 0 }));
  }

  commit(state: State, pieces: Pieces, means: PatchMeans, outcomes: readonly Outcome[]): void {
    const { context, zone } = this.surfaces;
    const { slaveNodes, slaveFaces, options } = zone;
    const forces = new Map(Array.from(slaveNodes, (node) => [node, new NodalForces()]));
    this.faces = outcomes.map(({ status, pressure, shear }, s) => {
      const mean = means.all[s];
      let { slip } = this.faces[s];
      if (!mean || status === OPEN) return { ...openAt(mean?.gap ?? Number.NaN), pressure, slip };
      const force: Vector = [0, 0, 0];
      addScaled(force, mean.area * pressure, mean.normal);
      addScaled(force, -mean.area, shear);
      // Where a surface touches itself, its nodes also bear the forces of the master's side.
      for (const [node, share] of mean.nodes)
        forces.get(node)?.add(mean.area, share, outcomes[s], slaveFaces[s].nodes.includes(node) ? 1 : -1);
      if (status === SLIDING) {
        const motion = means.motionOf(s);
        addScaled(motion, -dot(motion, mean.normal) / dot(mean.normal, mean.normal), mean.normal);
        slip += Math.hypot(...motion);
      }
      return { gap: mean.gap, status, pressure, force, slip };
    });
    this.nodes = this.gapsOn(pieces).map((gap, n) => {
      const [node, around] = [slaveNodes[n], this.around[n]];
      const meanOf = (key: "pressure" | "slip") =>
        around.reduce((sum, { s, share }) => sum + share * this.faces[s][key], 0);
      const skin = valueAt(options.skin ?? 0, nodePlace(context.mesh.coordinates, node, state.time));
      return {
        ...openAt(gap - allowanceOf(options, this.initialGaps[n] || 0, skin, state)),
        ...forces.get(node),
        status: Math.max(OPEN, ...around.map(({ s }) => this.faces[s].status)),
        pressure: this.master.folded ? undefined : meanOf("pressure"),
        slip: meanOf("slip"),
      };
    });
  }

  save() {
    return { faces: this.faces, nodes: this.nodes };
  }

  restore({ faces, nodes }: Saved<PatchResults>): void {
    [this.faces, this.nodes] = [faces, nodes];
  }

  offer(): Pick<Term, "outputs" | "totals"> {
    const { context, zone } = this.surfaces;
    const slaveFaces = zone.slaveFaces.filter((face) => !isBack(face));
    const { outputs = [], totals } = contactResults(context, { ...zone, slaveFaces }, () => this.nodes);
    const bulge = (s: number, { values }: State) =>
      Array.from(zone.slaveFaces[s].bubble ?? [-1, -1, -1], (unknown) => values[unknown] ?? 0);
    const sum = (read: (face: PatchResult, s: number) => number) =>
      this.faces.reduce((total, face, s) => total + read(face, s), 0);
    return {
      outputs: [
        ...outputs,
        this.onFaces("patchPressure", "sum", [], (s) => [this.faces[s].pressure]),
        this.onFaces("patchGap", "min", [], (s) => [this.faces[s].gap]),
        this.onFaces("patchStatus", "max", [], (s) => [this.faces[s].status]),
        this.onFaces("patchForce", "sum", ["x", "y", "z"], (s) => this.faces[s].force),
        this.onFaces("patchBulge", "mean", ["x", "y", "z"], bulge),
      ],
      totals: (state) => {
        const [forceX, forceY, forceZ] = [0, 1, 2].map((i) => sum(({ force }) => force[i]));
        return {
          ...totals?.(state),
          force: Math.hypot(forceX, forceY, forceZ),
          forceX,
          forceY,
          forceZ,
          normalForce: sum(({ pressure }, s) => pressure * this.patches.areas[s]),
          area: sum(({ status }, s) => (status === OPEN ? 0 : this.patches.areas[s])),
        };
      },
    };
  }

  private gapsOn(pieces: Pieces): number[] {
    const { slaveNodes, slaveHalves } = this.surfaces.zone;
    return Array.from(slaveNodes, (node, n) => {
      const near = this.around[n].flatMap(({ s }) => pieces[s]);
      const gapOf = (some: readonly Piece[], halves: ReadonlyMap<number, number>) =>
        this.master.gapAt(node, some) - (halves.get(node) ?? 0);
      const behind = this.backHalves.has(node) ? near.filter(({ side }) => isBack(side)) : [];
      if (behind.length === 0) return gapOf(near, slaveHalves);
      const inFront = near.filter(({ side }) => !isBack(side));
      return Math.min(gapOf(behind, this.backHalves), inFront.length > 0 ? gapOf(inFront, slaveHalves) : Infinity);
    });
  }

  private onFaces(
    name: string,
    combine: Output["quantity"]["combine"],
    components: readonly string[],
    read: (s: number, state: State) => readonly number[],
  ): Output {
    return {
      quantity: { name, components, combine, onCells: true },
      contribute: (state, add) => {
        this.surfaces.zone.slaveFaces.forEach(({ cell }, s) => {
          const values = read(s, state);
          if (!Number.isNaN(values[0])) add(cell, values);
        });
      },
    };
  }
}
