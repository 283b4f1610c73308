import { type Kernels, Scratch, slicer } from "../kernels.ts";
import type { Section } from "../section/section.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { drillingStiffnesses } from "./drilling.ts";
import { TURN } from "./node-turns.ts";
import { SampledStrains } from "./sampled-strains.ts";

/** The numbers of a section: its tangent, and then its forces. */
const SECTION = 64 + 8;

/** Which parts the matrix of a loop has, if it has one, and how it takes the geometric part. See `assembly/cell.ts`. */
export interface Wanted {
  readonly material?: boolean;
  readonly geometric?: boolean;
  readonly predicts?: boolean;
  readonly calm?: number;
}

/**
 * The input of one cell after another, in the kernels' memory: what is fixed about it, its sections, and how it has
 * moved.
 */
export class CellKernel {
  readonly crew: Scratch["crew"];
  readonly kernels: Kernels;
  readonly input: Float64Array;
  /** Where the sections begin in the input, and where the motion does. */
  readonly sectionsAt: number;
  readonly motionAt: number;
  private readonly sampled: SampledStrains;
  private readonly areas: Float64Array;
  private readonly drilling: Float64Array;
  private readonly strains: Float64Array;
  private readonly layout: number;

  constructor(
    private readonly geometry: CellGeometry,
    private readonly section: Section,
    private readonly traits: { readonly large: boolean; readonly symmetric: boolean },
  ) {
    const { rule, room, record, nodal, nodes, full } = geometry;
    const scratch = new Scratch(`layout of ${rule.cell.type}`);
    const take = slicer(room.subarray(record.length));
    this.crew = scratch.crew;
    this.kernels = scratch.kernels;
    this.sampled = new SampledStrains(geometry, take);
    const lengths = [full.length, 4, SECTION * full.length, 6 * rule.rim, TURN * nodes.length, 0];
    const [areas, drilling, sections, translations, turns, end] = lengths.map(take);
    const placeOf = ({ byteOffset }: Float64Array) => (byteOffset - room.byteOffset) / 8;
    [this.areas, this.drilling] = [areas, drilling];
    [this.sectionsAt, this.motionAt] = [placeOf(sections), placeOf(translations)];
    this.input = room.subarray(0, placeOf(end));
    this.strains = new Float64Array(room.buffer, this.kernels.strains.value, 8 * full.length);
    this.layout = scratch.store([
      rule.rim,
      full.length,
      this.sampled.count,
      this.sampled.productCount,
      this.sampled.products,
      scratch.store(nodes.map(({ address }) => address)),
      nodal.byteOffset + 24 * rule.rim,
      scratch.store(this.sampled.terms.map(({ address }) => address)),
      ...[areas, sections, drilling, translations, turns].map(({ byteOffset }) => byteOffset),
    ]);
  }

  /**
   * Returns the output: the matrix if there is one, the forces, and with a matrix the moments of its geometric part.
   */
  begin({ material = false, geometric = false, predicts = false, calm = 1 }: Wanted): Float64Array {
    const { kernels, geometry, traits } = this;
    const size = geometry.nodal.length;
    kernels.begin(this.layout, traits.large, material, geometric, traits.symmetric, predicts, calm);
    const length = material || geometric ? size * size + size + 3 * geometry.nodes.length : size;
    return new Float64Array(kernels.memory.buffer, kernels.output.value, length);
  }

  /** Fills all before the sections. */
  visit(cell: number, isHeld: boolean): void {
    const { geometry } = this;
    geometry.visit(cell);
    this.sampled.visit();
    for (let q = 0; q < this.areas.length; q++) this.areas[q] = geometry.areaOf(q);
    this.drilling.set(drillingStiffnesses(geometry, this.section.shear, isHeld));
  }

  /** Gives the section the strains of a full point. */
  giveStrains(q: number): void {
    for (let i = 0; i < 8; i++) this.section.strains[i] = this.strains[8 * q + i];
  }

  /** Takes its response there. */
  takeResponse(q: number): void {
    this.input.set(this.section.tangent, this.sectionsAt + SECTION * q);
    this.input.set(this.section.forces, this.sectionsAt + SECTION * q + 64);
  }
}
