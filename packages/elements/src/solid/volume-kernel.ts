import type { MaterialPoint } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import { instantiate } from "../../generated/kernels.ts";
import type { Rule } from "./rule.ts";

type ArrayName =
  "local" | "weights" | "offsets" | "u" | "strains" | "stresses" | "tangents" | "prestress" | "forces" | "matrix";

/** The exports of `assembly/index.ts`. */
interface Kernels extends Record<ArrayName, { readonly value: number }> {
  readonly memory: WebAssembly.Memory;
  strain(nodes: number, points: number, moved: number): number;
  respondLinearly(points: number): void;
  integrate(nodes: number, points: number, moved: number, stiffening: boolean, symmetric: boolean): void;
}

const MOST_POINTS = 27;

let shared: Kernels | undefined;

/**
 * Integrates plain volumes in WebAssembly, several times as fast as the general loops. All of them share one memory, so
 * each must `begin` before its cells.
 */
export class VolumeKernel {
  readonly forces: Float64Array;
  readonly matrix: Float64Array;
  private readonly kernels: Kernels;
  private readonly arrays: Record<"offsets" | "u" | "strains" | "stresses", Float64Array>;
  private readonly tangents: readonly Float64Array[];

  static takes({ cell, count }: Rule): boolean {
    return cell.dimension === 3 && count <= MOST_POINTS;
  }

  constructor(
    private readonly mesh: Mesh,
    private readonly rule: Rule,
    private readonly traits: { readonly large: boolean; readonly symmetric: boolean },
  ) {
    shared ??= instantiate() as unknown as Kernels;
    this.kernels = shared;
    const [size, { count }] = [3 * rule.cell.nodeCount, rule];
    this.forces = this.view("forces", size);
    this.matrix = this.view("matrix", size * size);
    this.arrays = {
      offsets: this.view("offsets", size),
      u: this.view("u", size),
      strains: this.view("strains", 6 * count),
      stresses: this.view("stresses", 6 * count),
    };
    this.tangents = Array.from(rule.weights, (_, q) => this.view("tangents", 36 * (q + 1)).subarray(36 * q));
  }

  begin(): void {
    const { gradients, weights } = this.rule;
    this.view("local", gradients.length).set(gradients);
    this.view("weights", weights.length).set(weights);
  }

  /** Takes a linear law that is alike at all points, from its response to no strain. */
  takeLaw({ stress, tangent }: MaterialPoint): void {
    this.view("prestress", 6).set(stress);
    for (const own of this.tangents) own.set(tangent);
  }

  /** In place of a response at each point. */
  applyLaw(): void {
    this.kernels.respondLinearly(this.rule.count);
  }

  /** Finds the strains of a cell. Returns false if it has turned inside out. */
  visit(cell: number, unknowns: Int32Array, values: Float64Array): boolean {
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const { offsets, u } = this.arrays;
    const first = 3 * cellNodes[cellOffsets[cell]];
    for (let k = 0, at = cellOffsets[cell]; k < u.length; k += 3, at++) {
      const node = 3 * cellNodes[at];
      for (let i = 0; i < 3; i++) {
        offsets[k + i] = coordinates[node + i] - coordinates[first + i];
        u[k + i] = values[unknowns[k + i]];
      }
    }
    return this.kernels.strain(this.rule.cell.nodeCount, this.rule.count, Number(this.traits.large)) !== 0;
  }

  giveStrain(q: number, { strain }: MaterialPoint): void {
    const { strains } = this.arrays;
    for (let i = 0; i < 6; i++) strain[i] = strains[6 * q + i];
  }

  takeResponse(q: number, { stress, tangent }: MaterialPoint, stiffening: boolean): void {
    const { stresses } = this.arrays;
    for (let i = 0; i < 6; i++) stresses[6 * q + i] = stress[i];
    if (stiffening) this.tangents[q].set(tangent);
  }

  /** Fills `forces` and, if `stiffening`, `matrix`. */
  integrate(stiffening: boolean): void {
    const { rule, traits } = this;
    this.kernels.integrate(rule.cell.nodeCount, rule.count, Number(traits.large), stiffening, traits.symmetric);
  }

  private view(name: ArrayName, length: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, this.kernels[name].value, length);
  }
}
