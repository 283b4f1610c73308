import { monomialsOf, type View } from "@fe/contact/internal";
import { quadrature, type ReferenceCell, referenceCell } from "@fe/mesh";
import type { Context, Vector } from "@fe/model";
import type { Face } from "@fe/model/internal";
import { compile } from "../../generated/kernels.ts";
import type { Overlap } from "../pairing/sight.ts";

/** Two faces that overlap, and what is needed to integrate over that. */
export interface FacePair {
  readonly view: View;
  readonly overlap: Overlap;
  readonly master: Face;
  /** Where the master's nodes begin among the carriers, and how many carriers there are. */
  readonly split: number;
  readonly count: number;
}

/** What all pieces of one pairing share. */
export interface Mortar {
  readonly context: Context;
  /** Whether the views turn with their faces. */
  readonly turning: boolean;
  /** Unless the normal is the master's own, it is along −Σ w v, with these vectors v at the nodes. */
  readonly blend?: { vectorAt(side: "slave" | "master", node: number): Vector };
}

const DOUBLES = ["pair", "frame", "positions", "vectors", "rests", "polygon", "sums", "slopes"] as const;
const RULES = { triangleRule: "TRIA3", lineRule: "SEG2" } as const;
type Adder = "addMoments" | "addProducts" | "addSlopes";

/** The exports of `assembly/index.ts`. */
type Kernels = Record<(typeof DOUBLES)[number] | keyof typeof RULES | "kinds", { readonly value: number }> &
  Record<Adder, (corners: number) => void> &
  Record<"begin" | "beginSlopes" | "flushSlopes", () => void> & { readonly memory: WebAssembly.Memory };

/** Integrates over overlaps in WebAssembly. What it returns lasts until its next call. */
class MortarKernel {
  private readonly kernels = new WebAssembly.Instance(compile()).exports as unknown as Kernels;
  private readonly arrays;
  private readonly settings = new Int32Array(this.kernels.memory.buffer, this.kernels.pair.value);
  private readonly kinds = new Map<ReferenceCell, number>();
  private readonly degrees = { triangleRule: -1, lineRule: -1 };
  private nextKind = this.kernels.kinds.value;

  constructor() {
    const views = DOUBLES.map((name) => [name, new Float64Array(this.kernels.memory.buffer, this.kernels[name].value)]);
    this.arrays = Object.fromEntries(views) as Record<(typeof DOUBLES)[number], Float64Array>;
  }

  /** As a `Piece` has them. */
  moments(mortar: Mortar, pair: FacePair, degree: number): Float64Array {
    this.begin(mortar, pair, degree);
    this.arrays.sums.fill(0, 0, 4 * pair.count);
    this.add("addMoments", pair);
    return this.arrays.sums;
  }

  /** For each of the slave's carriers, a row of ∫ w w dA with all carriers. */
  products(mortar: Mortar, pair: FacePair, degree: number): Float64Array {
    this.begin(mortar, pair, degree);
    this.arrays.sums.fill(0, 0, pair.split * pair.count);
    this.add("addProducts", pair);
    return this.arrays.sums;
  }

  /**
   * The derivatives of all moments, in a row for each axis of each node's position, and then of its vector in a blend.
   */
  slopes(mortar: Mortar, pair: FacePair, degree: number): Float64Array {
    this.begin(mortar, pair, degree);
    this.takeRule("lineRule", degree);
    this.kernels.beginSlopes();
    this.add("addSlopes", pair);
    this.kernels.flushSlopes();
    return this.arrays.slopes;
  }

  private begin({ context, turning, blend }: Mortar, { view, master, split, count }: FacePair, degree: number): void {
    const { settings, arrays } = this;
    const { face, axes, direction, origin } = view;
    settings[0] = this.kindOf(face.reference);
    settings[1] = this.kindOf(master.reference);
    settings[2] = split;
    settings[3] = count;
    settings[4] = blend ? 1 : 0;
    settings[5] = turning ? 1 : 0;
    arrays.pair[3] = master.sign;
    arrays.pair[4] = context.axisymmetric ? 0 : (face.part?.thickness ?? 1);
    arrays.pair[5] = view.size;
    for (let i = 0; i < 3; i++) {
      arrays.frame[i] = axes[0][i];
      arrays.frame[3 + i] = axes[1][i];
      arrays.frame[6 + i] = direction[i];
      arrays.frame[9 + i] = origin[i];
    }
    gather(face.nodes, context.mesh.coordinates, arrays.rests, 0);
    gather(face.nodes, view.positions, arrays.positions, 0);
    gather(master.nodes, view.positions, arrays.positions, face.nodes.length);
    if (blend) {
      for (const [a, node] of face.nodes.entries()) arrays.vectors.set(blend.vectorAt("slave", node), 3 * a);
      for (const [b, node] of master.nodes.entries())
        arrays.vectors.set(blend.vectorAt("master", node), 3 * (face.nodes.length + b));
    }
    this.takeRule(master.reference.dimension === 1 ? "lineRule" : "triangleRule", degree);
    this.kernels.begin();
  }

  private add(adder: Adder, { overlap }: FacePair): void {
    const { polygon } = this.arrays;
    for (const corners of overlap.polygons) {
      for (let k = 0; k <= corners.length; k++) {
        polygon[2 * k] = corners[k % corners.length][0];
        polygon[2 * k + 1] = corners[k % corners.length][1];
      }
      this.kernels[adder](corners.length);
    }
  }

  private takeRule(name: keyof typeof RULES, degree: number): void {
    if (this.degrees[name] === degree) return;
    this.degrees[name] = degree;
    const { points, weights, count } = quadrature(RULES[name], degree);
    const rule = new Float64Array(this.kernels.memory.buffer, this.kernels[name].value);
    const dimension = points.length / count;
    rule[0] = count;
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < dimension; k++) rule[1 + 3 * q + k] = points[dimension * q + k];
      rule[3 + 3 * q] = weights[q];
    }
  }

  /** The address of its record. */
  private kindOf(reference: ReferenceCell): number {
    const known = this.kinds.get(reference);
    if (known) return known;
    const { buffer } = this.kernels.memory;
    const [address, shapes] = [this.nextKind, monomialsOf(reference)];
    this.kinds.set(reference, address);
    this.nextKind += 16 + shapes.byteLength;
    const linear = this.kindOf(referenceCell(reference.linear));
    new Int32Array(buffer, address).set([reference.cornerCount, reference.nodeCount, reference.order - 1, linear]);
    new Float64Array(buffer, address + 16).set(shapes);
    return address;
  }
}

function gather(nodes: Int32Array, source: Float64Array, target: Float64Array, first: number): void {
  for (let a = 0; a < nodes.length; a++)
    for (let i = 0; i < 3; i++) target[3 * (first + a) + i] = source[3 * nodes[a] + i];
}

let shared: MortarKernel | undefined;

export function mortarKernel(): MortarKernel {
  shared ??= new MortarKernel();
  return shared;
}
