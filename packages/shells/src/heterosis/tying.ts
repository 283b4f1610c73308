import { invert } from "../invert.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { COSINE, SHARE, SINE, X, Y } from "./station.ts";

/** A triangle has two tying points on each edge. */
const TIES = 6;

/**
 * The longest edge over the thickness. Up to `stocky`, a triangle is the manual's; from `slender` on, it is wholly
 * tied.
 */
const SLENDERNESS = { stocky: 20, slender: 40 };

/** What sets the membrane strains apart from the shears. */
export interface TiedKind {
  readonly components: number;
  /** The share of a component in the strain along a unit vector. */
  along(component: number, cosine: number, sine: number): number;
  /** A component of one of the six ways in which the strain may vary. */
  mode(component: number, k: number, x: number, y: number): number;
}

const linearMode = (component: number, k: number, x: number, y: number) => (k >> 1 === component ? (k % 2 ? y : x) : 0);

/** Any linear tensor, as in Regge's element. */
export const MEMBRANE: TiedKind = {
  components: 3,
  along: (component, cosine, sine) => (component === 1 ? sine : cosine) * (component === 0 ? cosine : sine),
  mode: linearMode,
};

/** A linear vector and two whirls, as in Nédélec's element. */
export const SHEAR: TiedKind = {
  components: 2,
  along: (component, cosine, sine) => (component === 0 ? cosine : sine),
  mode: (component, k, x, y) => (k < 4 ? linearMode(component, k, x, y) : (component === 0 ? -y : x) * (k % 2 ? y : x)),
};

/**
 * Samples inside a triangle ask more of a thin shell than its nodes can give, and lock it. There its strains are
 * rebuilt from their mean, and from their parts along the edges, which neighbours share.
 */
export class Tying {
  private readonly means: Float64Array;
  private readonly inverse = new Float64Array(TIES * TIES);
  private readonly ofMeans = new Float64Array(3);
  private tightness = 0;

  constructor(
    private readonly geometry: CellGeometry,
    private readonly kind: TiedKind,
  ) {
    this.means = new Float64Array(kind.components * TIES);
  }

  /** Takes up the cell that the geometry has visited. */
  visit(): void {
    const { geometry, kind, means, inverse } = this;
    const { full, ties } = geometry;
    const { stocky, slender } = SLENDERNESS;
    const slenderness = geometry.given.tied ? slender : geometry.slenderness();
    this.tightness = Math.min(1, Math.max(0, (slenderness - stocky) / (slender - stocky)));
    means.fill(0);
    for (let q = 0; q < full.length; q++)
      for (let at = 0; at < means.length; at++)
        means[at] += full[q].tie[SHARE] * kind.mode(Math.floor(at / TIES), at % TIES, full[q].tie[X], full[q].tie[Y]);
    inverse.fill(0);
    for (let e = 0; e < TIES; e++) {
      const [x, y] = [ties[e].tie[X], ties[e].tie[Y]];
      for (let i = 0; i < kind.components; i++)
        for (let k = 0; k < TIES; k++)
          inverse[TIES * e + k] += this.along(e, i) * (kind.mode(i, k, x, y) - means[TIES * i + k]);
    }
    invert(inverse, TIES);
  }

  /**
   * For each component at a full point, writes the shares of all components at the reduced points, and then those of
   * the ties. Returns where they end.
   */
  fill(q: number, out: Float64Array, start: number): number {
    const { kind, means, inverse, ofMeans, tightness } = this;
    const { full, reduced, rule } = this.geometry;
    const [x, y] = [full[q].tie[X], full[q].tie[Y]];
    const inside = kind.components * reduced.length;
    let at = start;
    for (let i = 0; i < kind.components; i++, at += inside + TIES) {
      ofMeans.fill(0)[i] = 1;
      for (let e = 0; e < TIES; e++) {
        let share = 0;
        for (let k = 0; k < TIES; k++) share += (kind.mode(i, k, x, y) - means[TIES * i + k]) * inverse[TIES * k + e];
        out[at + inside + e] = tightness * share;
        for (let j = 0; j < kind.components; j++) ofMeans[j] -= share * this.along(e, j);
      }
      for (let j = 0, to = at; j < kind.components; j++)
        for (let r = 0; r < reduced.length; r++)
          out[to++] =
            tightness * ofMeans[j] * reduced[r].tie[SHARE] + (i === j ? (1 - tightness) * rule.shares[q][r] : 0);
    }
    return at;
  }

  private along(e: number, component: number): number {
    const { tie } = this.geometry.ties[e];
    return this.kind.along(component, tie[COSINE], tie[SINE]);
  }
}
