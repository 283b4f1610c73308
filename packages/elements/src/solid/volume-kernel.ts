import type { MaterialPoint } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import { Crew, type Rule } from "@fe/model/internal";
import { compile } from "../../generated/kernels.ts";

type ArrayName =
  "settings" | "local" | "weights" | "input" | "output" | "determinants" | "strains" | "stresses" | "tangents" | "law";

/** The exports of `assembly/index.ts`. */
interface Kernels extends Record<ArrayName, { readonly value: number }> {
  map(): void;
  strain(): number;
  integrate(isSound: boolean): void;
}

const MOST = { points: 27, functions: 33 };

let shared: Crew<Kernels> | undefined;

/**
 * Integrates volumes in WebAssembly, several times as fast as the general loops. All of them share one memory, so each
 * must `begin` before its cells.
 */
export class VolumeKernel {
  readonly crew: Crew<Kernels>;
  /** As `assembly/cell.ts` describes them. */
  readonly input: Float64Array;
  readonly determinants: Float64Array;
  private readonly strains: Float64Array;
  private readonly stresses: Float64Array;
  private readonly tangents: readonly Float64Array[];

  /** `functions` counts the nodes and the bubbles. */
  static takes({ cell, count }: Rule, functions = cell.nodeCount): boolean {
    return cell.dimension === 3 && count <= MOST.points && functions <= MOST.functions;
  }

  constructor(
    private readonly mesh: Mesh,
    private readonly rule: Rule,
    private readonly functions = rule.cell.nodeCount,
  ) {
    shared ??= new Crew(compile());
    this.crew = shared;
    this.input = this.view("input", 6 * functions);
    this.determinants = this.view("determinants", rule.count);
    this.strains = this.view("strains", 6 * rule.count);
    this.stresses = this.view("stresses", 6 * rule.count);
    this.tangents = Array.from(rule.weights, (_, q) => this.view("tangents", 36 * (q + 1)).subarray(36 * q));
  }

  /**
   * Returns the output: if `stiffening` the matrix, then the forces, and then 1 unless the cell has turned inside out.
   */
  begin({ large = false, stiffening = false, symmetric = false } = {}): Float64Array {
    const { gradients, weights, cell, count } = this.rule;
    const { buffer, byteOffset } = this.view("settings", 0);
    const size = 3 * this.functions;
    new Int32Array(buffer, byteOffset).set([cell.nodeCount, this.functions, count, +large, +stiffening, +symmetric]);
    this.view("local", gradients.length).set(gradients);
    this.view("weights", weights.length).set(weights);
    return this.view("output", (stiffening ? size * size : 0) + size + 1);
  }

  /**
   * Takes a linear law that is alike at all points, from its response to no strain. The crew can then do all the work.
   */
  takeLaw({ stress, tangent }: MaterialPoint): void {
    this.view("law", 42).set([...stress, ...tangent.map((_, k) => tangent[6 * (k % 6) + Math.floor(k / 6)])]);
    for (const own of this.tangents) own.set(tangent);
  }

  /** Writes the positions of a cell's nodes into an input that starts `at` some entry. */
  place(cell: number, input: Float64Array, at: number): void {
    const { coordinates, cellNodes, cellOffsets } = this.mesh;
    const first = 3 * cellNodes[cellOffsets[cell]];
    const x = coordinates[first];
    const y = coordinates[first + 1];
    const z = coordinates[first + 2];
    for (let k = cellOffsets[cell], end = cellOffsets[cell + 1], to = at; k < end; k++, to += 6) {
      const node = 3 * cellNodes[k];
      input[to] = coordinates[node] - x;
      input[to + 1] = coordinates[node + 1] - y;
      input[to + 2] = coordinates[node + 2] - z;
    }
  }

  /** Fills the determinants of a cell. */
  visit(cell: number): void {
    this.place(cell, this.input, 0);
    this.crew.kernels.map();
  }

  giveStrain(q: number, { strain }: MaterialPoint): void {
    const { strains } = this;
    for (let i = 0; i < 6; i++) strain[i] = strains[6 * q + i];
  }

  takeResponse(q: number, { stress, tangent }: MaterialPoint, stiffening: boolean): void {
    const { stresses } = this;
    for (let i = 0; i < 6; i++) stresses[6 * q + i] = stress[i];
    if (stiffening) this.tangents[q].set(tangent);
  }

  private view(name: ArrayName, length: number): Float64Array {
    const { kernels } = this.crew;
    return new Float64Array(kernels.memory.buffer, kernels[name].value, length);
  }
}
