import type { Matter } from "@fe/materials/internal";
import type { Context, Couplings, State, StepFailure, TangentSink } from "@fe/model";
import type { CellPoints, Rule } from "@fe/model/internal";
import type { Kinematics } from "../kinematics/kinematics.ts";
import type { Bulges } from "./bulges.ts";
import type { Surroundings } from "./surroundings.ts";
import type { VolumeKernel } from "./volume-kernel.ts";

/** What it takes of a `Block`. */
interface Volumes extends Couplings {
  readonly context: Context;
  readonly cells: Int32Array;
  readonly rule: Rule;
  readonly points: CellPoints;
  readonly kinematics: Kinematics;
  readonly matter: Matter;
  readonly surroundings: Surroundings;
  readonly bulges?: Bulges;
  respond(c: number, q: number, volume?: number): void;
  failure(c: number, what: string): StepFailure;
}

/** Assembles a block of volumes with the kernel. Where one linear law serves all points, its crew shares the work. */
export class KernelAssembly {
  private readonly cellUnknowns: Int32Array;
  private readonly u: Float64Array;

  constructor(
    private readonly block: Volumes,
    private readonly kernel: VolumeKernel,
  ) {
    this.cellUnknowns = new Int32Array(block.size);
    this.u = new Float64Array(block.size);
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { block, kernel, cellUnknowns, u } = this;
    const { surroundings, unknowns, size, cells, bulges, matter, rule } = block;
    const { point, material } = matter;
    const { values } = state;
    const chosen = tangent?.only && this.cellsAt(tangent.only);
    const count = (chosen ?? cells).length;
    const [stiffening, heated] = [!!tangent, surroundings.isHeated(state)];
    const output = kernel.begin({ large: !block.kinematics.linear, stiffening, symmetric: !material.unsymmetric });
    const first = stiffening ? size * size : 0;

    const fill = (k: number, input: Float64Array, at: number) => {
      const c = chosen ? chosen[k] : k;
      kernel.place(cells[c], input, at);
      bulges?.place(c, input, at);
      for (let i = c * size, end = i + size, to = at + 3; i < end; i += 3, to += 6) {
        input[to] = values[unknowns[i]];
        input[to + 1] = values[unknowns[i + 1]];
        input[to + 2] = values[unknowns[i + 2]];
      }
    };
    const take = (k: number, result: Float64Array) => {
      const c = chosen ? chosen[k] : k;
      if (!result[first + size]) throw block.failure(c, "is inverted");
      for (let i = 0; i < size; i++) cellUnknowns[i] = unknowns[c * size + i];
      if (bulges) {
        for (let i = 0; i < size; i++) u[i] = values[cellUnknowns[i]];
        bulges.addSprings(c, matter, u, result.subarray(first), tangent && { values: result, size });
      }
      for (let i = 0; i < size; i++) residual[cellUnknowns[i]] += result[first + i];
      tangent?.add(cellUnknowns, result.subarray(0, first));
    };

    if (material.linear && !material.stateSize && surroundings.uniform && !heated) {
      point.strain.fill(0);
      point.temperatureRise = 0;
      point.timeStep = state.timeStep;
      block.respond(0, 0);
      kernel.takeLaw(point);
      const microseconds = rule.count * size * (stiffening ? size / 1200 : 1 / 250);
      kernel.crew.run({ count, input: kernel.input, output, microseconds, fill, take }, block.context.threads);
      return;
    }
    for (let k = 0; k < count; k++) {
      const c = chosen ? chosen[k] : k;
      if (heated) block.points.visit(cells[c]);
      surroundings.visit(cells[c], state);
      fill(k, kernel.input, 0);
      const isSound = kernel.crew.kernels.strain() !== 0;
      for (let q = 0; isSound && q < rule.count; q++) {
        surroundings.moveTo(c, q);
        kernel.giveStrain(q, point);
        block.respond(c, q, rule.weights[q] * Math.abs(kernel.determinants[q]));
        kernel.takeResponse(q, point, stiffening);
      }
      kernel.crew.kernels.integrate(isSound);
      take(k, output);
    }
  }

  /** The indices of the cells that have a flagged unknown. */
  private cellsAt(flags: Uint8Array): number[] {
    const { unknowns, size } = this.block;
    const some: number[] = [];
    for (let k = 0; k < unknowns.length; k++)
      if (flags[unknowns[k]] && some.at(-1) !== Math.floor(k / size)) some.push(Math.floor(k / size));
    return some;
  }
}
