import { Scratch } from "../kernels.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { D, D1, D2, X1, X2 } from "./station.ts";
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
 * and, in a triangle, along its edges; then those of bending at the full points. All are functions of the nodes'
 * translations and directors. This lays out the tables by which the kernels find them.
 */
export class SampledStrains {
  readonly count: number;
  /**
   * For each full point, the address of the terms that make its section's strains from the samples, and their shares.
   */
  readonly terms: readonly { readonly address: number; readonly share: Float64Array }[];
  /** The address of the products that make the samples, and their count. */
  readonly products: number;
  readonly productCount: number;
  private readonly tyings: readonly Tying[];

  /** What differs from cell to cell is put in the `record`. */
  constructor(geometry: CellGeometry, record: (length: number) => Float64Array) {
    const { reduced, ties, full, rule } = geometry;
    const tied = ties.length > 0;
    const samples = [
      ...reduced.flatMap((station) => MEMBRANE_AND_SHEAR.map((products) => ({ station, products }))),
      ...ties.flatMap((station) => ALONG_EDGE.map((products) => ({ station, products }))),
      ...full.flatMap((station) => BENDING.map((products) => ({ station, products }))),
    ];
    const scratch = new Scratch(`strains of ${rule.cell.type}`);
    const all = samples.flatMap(({ station, products }, row) => products.map((product) => ({ station, row, product })));
    const records = all.map(({ station, row, product: [left, right, factor] }, k) => {
      const own = all[k - 1]?.station === station ? [] : all.filter((other) => other.station === station);
      const used = own.reduce((bits, { product }) => bits | (1 << product[0]) | (1 << product[1]), 0);
      return [station.address, row, left, right, 2 * factor, used];
    });
    this.count = samples.length;
    this.products = scratch.store(records.flat());
    this.productCount = records.length;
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
      const share = (tied ? record : scratch.take)(terms.length);
      share.set(column(2));
      const tables = [0, 1].map((k) => scratch.store(column(k)));
      return { address: scratch.store([terms.length, ...tables, share.byteOffset]), share };
    });
  }

  /** Takes up the cell that the geometry has visited. */
  visit(): void {
    for (const tying of this.tyings) tying.visit();
    for (let q = 0; q < this.terms.length; q++) {
      let at = PLACES.bending.length;
      this.terms[q].share.fill(1, 0, at);
      for (const tying of this.tyings) at = tying.fill(q, this.terms[q].share, at);
    }
  }
}
