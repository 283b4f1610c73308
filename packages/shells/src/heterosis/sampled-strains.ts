import type { CellGeometry } from "./cell-geometry.ts";
import { D, D1, D2, dotAt, type Station, X1, X2 } from "./station.ts";
import { MEMBRANE, SHEAR, Tying } from "./tying.ts";

/** A strain is the change of a sum of scalar products, each given as two vectors and a factor. */
type Products = readonly (readonly [number, number, number])[];

const MEMBRANE_AND_SHEAR: readonly Products[] = [
  [[X1, X1, 0.5]],
  [[X2, X2, 0.5]],
  [[X1, X2, 1]],
  [[X1, D, 1]],
  [[X2, D, 1]],
];
const BENDING: readonly Products[] = [
  [[X1, D1, 1]],
  [[X2, D2, 1]],
  [
    [X1, D2, 1],
    [X2, D1, 1],
  ],
];

const ALONG_EDGE = [MEMBRANE_AND_SHEAR[0], MEMBRANE_AND_SHEAR[3]];

/** Where those go among the eight strains of a section. */
const PLACES = { membrane: [0, 1, 2], bending: [3, 4, 5], shear: [6, 7] };

/**
 * The Green-Lagrange strains of a cell where they are sampled: those of the membrane and of shear at the reduced points
 * and, in a triangle, along its edges; then those of bending at the full points. All are functions of the nodes' translations and directors.
 */
export class SampledStrains {
  readonly count: number;
  /** For each full point, the terms that make its section's strains: strain `place` gains `share` of sample `row`. */
  readonly terms: readonly {
    readonly place: Uint8Array;
    readonly row: Uint8Array;
    readonly share: Float64Array;
    readonly firstShear: number;
  }[];
  private readonly products: readonly { station: Station; row: number; left: number; right: number; factor: number }[];
  private readonly rim: number;
  private readonly tyings: readonly Tying[];

  constructor(private readonly geometry: CellGeometry) {
    const { reduced, ties, full, rule } = geometry;
    const tied = ties.length > 0;
    const samples = [
      ...reduced.flatMap((station) => MEMBRANE_AND_SHEAR.map((products) => ({ station, products }))),
      ...ties.flatMap((station) => ALONG_EDGE.map((products) => ({ station, products }))),
      ...full.flatMap((station) => BENDING.map((products) => ({ station, products }))),
    ];
    this.rim = rule.rim;
    this.count = samples.length;
    this.products = samples.flatMap(({ station, products }, row) =>
      products.map(([left, right, factor]) => ({ station, row, left, right, factor })),
    );
    this.tyings = (tied ? [MEMBRANE, SHEAR] : []).map((kind) => new Tying(geometry, kind));
    const tiedTerms = [PLACES.membrane, PLACES.shear].flatMap((places, kind) => {
      const inside = places.flatMap((_, k) => reduced.map((_, r) => 5 * r + 3 * kind + k));
      const rows = [...inside, ...ties.map((_, e) => 5 * reduced.length + 2 * e + kind)];
      return places.flatMap((place) => rows.map((row) => [place, row, 0]));
    });
    this.terms = rule.shares.map((shares, q) => {
      const blended = [...shares].flatMap((share, r) =>
        [...PLACES.membrane, ...PLACES.shear].map((place, k) => [place, 5 * r + k, share]),
      );
      const terms = [
        ...PLACES.bending.map((place, k) => [place, samples.length - 3 * (full.length - q) + k, 1]),
        ...(tied ? tiedTerms : blended.sort(([a], [b]) => a - b)),
      ];
      const column = (k: number) => terms.map((term) => term[k]);
      return {
        place: Uint8Array.from(column(0)),
        row: Uint8Array.from(column(1)),
        share: Float64Array.from(column(2)),
        firstShear: column(0).indexOf(PLACES.shear[0]),
      };
    });
  }

  /** Takes up the cell that the geometry has visited. */
  visit(): void {
    for (const tying of this.tyings) tying.visit();
    for (let q = 0; q < this.terms.length; q++) {
      let at = PLACES.bending.length;
      for (const tying of this.tyings) at = tying.fill(q, this.terms[q].share, at);
    }
  }

  /** Takes up a `nodal` change, and adds its strains: so much of their `linear` part, and so much of the `quadratic` one. */
  add(nodal: Float64Array, linear: number, quadratic: number, out: Float64Array): void {
    for (const station of this.geometry.reduced) station.blend(nodal, X1, D, station.change);
    for (const station of this.geometry.ties) station.blend(nodal, X1, D, station.change);
    for (const station of this.geometry.full) station.blend(nodal, X1, D2, station.change);
    for (const { station, row, left, right, factor } of this.products) {
      const { rest, change } = station;
      const first = dotAt(rest, 3 * left, change, 3 * right) + dotAt(change, 3 * left, rest, 3 * right);
      out[row] += factor * (linear * first + quadratic * dotAt(change, 3 * left, change, 3 * right));
    }
  }

  /** Fills the derivative of each strain, as a row, at the change last taken up or, unless `large`, at none. */
  slopes(large: boolean, out: Float64Array): void {
    const { rim } = this;
    const size = this.geometry.nodal.length;
    const moved = Number(large);
    out.fill(0);
    for (const { station, row, left, right, factor } of this.products) {
      const { rest, change } = station;
      for (let side = 0; side < 2; side++) {
        const own = side === 0 ? left : right;
        const other = 3 * (side === 0 ? right : left);
        const weights = station.weights[own];
        const x = factor * (rest[other] + moved * change[other]);
        const y = factor * (rest[other + 1] + moved * change[other + 1]);
        const z = factor * (rest[other + 2] + moved * change[other + 2]);
        for (let n = 0, at = row * size + (own < D ? 0 : 3 * rim); n < weights.length; n++, at += 3) {
          out[at] += weights[n] * x;
          out[at + 1] += weights[n] * y;
          out[at + 2] += weights[n] * z;
        }
      }
    }
  }

  /** Fills Σ force · (second derivative of its strain), which is alike along all axes: one entry for two nodal vectors. */
  curvatures(forces: Float64Array, out: Float64Array): void {
    const size = 2 * this.rim + 1;
    out.fill(0);
    for (const { station, row, left, right, factor } of this.products) {
      const first = station.weights[left];
      const second = station.weights[right];
      const force = factor * forces[row];
      for (let a = 0, at = right < D ? 0 : this.rim; a < first.length; a++, at += size) {
        const scale = force * first[a];
        for (let b = 0; b < second.length; b++) out[at + b] += scale * second[b];
      }
    }
    for (let a = 0; a < size; a++)
      for (let b = 0; b <= a; b++) out[a * size + b] = out[b * size + a] += out[a * size + b];
  }

  /** Adds the forces of the section at a full point, over its area, to those on the samples. */
  addForces(q: number, forces: Float64Array, out: Float64Array): void {
    const { place, row, share } = this.terms[q];
    const area = this.geometry.areaOf(q);
    for (let k = 0; k < row.length; k++) out[row[k]] += area * share[k] * forces[place[k]];
  }

  /** The same for its tangent, in which the shears are coupled with no other strain. */
  addModuli(q: number, tangent: Float64Array, out: Float64Array): void {
    const { place, row, share, firstShear } = this.terms[q];
    const [area, { count }] = [this.geometry.areaOf(q), this];
    for (let k = 0; k < row.length; k++) {
      const weight = area * share[k];
      const end = k < firstShear ? firstShear : row.length;
      for (let l = k < firstShear ? 0 : firstShear, to = row[k] * count, from = 8 * place[k]; l < end; l++)
        out[to + row[l]] += weight * share[l] * tangent[from + place[l]];
    }
  }
}
