import type { LocalEquations, Operand } from "@fe/contact";
import { blank } from "@fe/contact/internal";
import type { Face } from "@fe/model/internal";
import { degreeOf } from "./degree.ts";
import { type FacePair, type Mortar, mortarKernel } from "./mortar-kernel.ts";
import type { Blend } from "./normals.ts";
import { bulkOf, type Piece } from "./piece.ts";
import type { Slopes } from "./slopes.ts";

export interface Pairing extends Mortar {
  readonly blend?: Blend;
}

/** The overlap of a slave face with a master face. */
export class FacePiece implements Piece {
  readonly moments: number[];
  readonly master: Face;
  readonly bulk: number;
  readonly area: number;

  constructor(
    private readonly mortar: Pairing,
    private readonly pair: FacePair,
    readonly carriers: readonly number[],
    degree: number,
  ) {
    const [sums, moments] = [mortarKernel().moments(mortar, pair, degree), blank(4 * carriers.length)];
    let area = 0;
    for (let k = 0; k < moments.length; k++) moments[k] = sums[k];
    for (let a = 0; a < pair.view.face.nodes.length; a++) area += moments[4 * a];
    this.moments = moments;
    this.master = pair.master;
    this.area = area;
    this.bulk = bulkOf(pair.view.face, moments) + bulkOf(pair.master, moments, pair.split);
  }

  get side(): Face {
    return this.pair.view.face;
  }

  differentiate(local: LocalEquations, slopes: Slopes): void {
    const { mortar, pair, master } = this;
    const { face } = pair.view;
    const causes: Operand[] = [];
    for (const { nodes } of [face, master]) for (let a = 0; a < nodes.length; a++) causes.push(...local.node(nodes[a]));
    if (mortar.blend) {
      for (const node of face.nodes) causes.push(...mortar.blend.movingAt(local, "slave", node));
      for (const node of master.nodes) causes.push(...mortar.blend.movingAt(local, "master", node));
    }
    const rows = mortarKernel().slopes(mortar, pair, Math.max(degreeOf(face), degreeOf(master)));
    for (let k = 0; k < causes.length; k++) slopes.add(causes[k], rows, k * this.moments.length);
  }
}
