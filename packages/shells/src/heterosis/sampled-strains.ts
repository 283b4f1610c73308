import { type Kernels, Scratch } from "../kernels.ts";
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
 * translations and directors. The arrays that it is given must lie in the kernels' memory.
 */
export class SampledStrains {
  readonly count: number;
  /** For each full point, the address of the terms that make its section's strains from the samples, and their shares. */
  private readonly terms: readonly { readonly address: number; readonly share: Float64Array }[];
  private readonly products: number;
  private readonly productCount: number;
  private readonly kernels: Kernels;
  private readonly tyings: readonly Tying[];

  constructor(private readonly geometry: CellGeometry) {
    const { reduced, ties, full, rule } = geometry;
    const tied = ties.length > 0;
    const samples = [
      ...reduced.flatMap((station) => MEMBRANE_AND_SHEAR.map((products) => ({ station, products }))),
      ...ties.flatMap((station) => ALONG_EDGE.map((products) => ({ station, products }))),
      ...full.flatMap((station) => BENDING.map((products) => ({ station, products }))),
    ];
    const scratch = new Scratch(`strains of ${rule.cell.type}`);
    const records = samples.flatMap(({ station, products }, row) =>
      products.map(([left, right, factor]) => [station.address, row, left, right, 2 * factor]),
    );
    this.kernels = scratch.kernels;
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
      const share = scratch.take(terms.length);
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
      for (const tying of this.tyings) at = tying.fill(q, this.terms[q].share, at);
    }
  }

  /** Takes up a `nodal` change, and adds its strains: so much of their `linear` part, and so much of the `quadratic` one. */
  add(nodal: Float64Array, linear: number, quadratic: number, out: Float64Array): void {
    this.kernels.addStrains(this.products, this.productCount, nodal.byteOffset, linear, quadratic, out.byteOffset);
  }

  /** Fills the derivative of each strain, as a row, at the change last taken up or, unless `large`, at none. */
  slopes(large: boolean, out: Float64Array): void {
    this.kernels.fillSlopes(
      this.products,
      this.productCount,
      Number(large),
      out.byteOffset,
      this.geometry.nodal.length,
    );
  }

  /** Fills Σ force · (second derivative of its strain), which is alike along all axes: one entry for two nodal vectors. */
  curvatures(forces: Float64Array, out: Float64Array): void {
    const size = 2 * this.geometry.rule.rim + 1;
    this.kernels.fillCurvatures(this.products, this.productCount, forces.byteOffset, out.byteOffset, size);
  }

  /** Fills the strains of the section at a full point. */
  gather(q: number, samples: Float64Array, out: Float64Array): void {
    this.kernels.gatherStrains(this.terms[q].address, samples.byteOffset, out.byteOffset);
  }

  /** Adds the forces of that section, over its area, to those on the samples. */
  addForces(q: number, forces: Float64Array, out: Float64Array): void {
    this.kernels.spreadForces(this.terms[q].address, this.geometry.areaOf(q), forces.byteOffset, out.byteOffset);
  }

  /** The same for its tangent. */
  addModuli(q: number, tangent: Float64Array, out: Float64Array): void {
    const area = this.geometry.areaOf(q);
    this.kernels.spreadModuli(this.terms[q].address, area, tangent.byteOffset, out.byteOffset, this.count);
  }
}
