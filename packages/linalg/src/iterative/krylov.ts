import type { Workspace } from "../runtime/workspace.ts";
import { Unsuited } from "./unsuited.ts";

/** A linear system whose vectors lie in a workspace, and are passed by address. */
export interface KrylovSystem {
  readonly workspace: Workspace;
  /** Even. */
  readonly length: number;
  /** The addresses of ones, and of the weights that make the squares of the equations comparable. */
  readonly ones: number;
  readonly weights: number;
  multiply(x: number, out: number): void;
  /** `size` is the weighted length of the load. It need not be quite linear. */
  precondition(load: number, size: number, out: number): void;
}

export interface Goal {
  /** As a share of the load. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

/** The directions that GMRES keeps before it starts again. */
const RESTART = 40;

function algebraOf({ workspace, length, weights }: KrylovSystem) {
  const { kernels } = workspace;
  const inner = (a: number, b: number, by = weights) => kernels.weightedInner(by, a, b, length);
  return {
    inner,
    sizeOf: (a: number) => Math.sqrt(inner(a, a)),
    combine: (out: number, alpha: number, a: number, beta: number, b: number) =>
      kernels.combine(out, alpha, a, beta, b, length),
    zeros() {
      const address = workspace.allocate(8 * length);
      workspace.doubles(address, length).fill(0);
      return address;
    },
  };
}

/** Conjugate gradients, in Polak and Ribière's form. Overwrites the load with the residual. Throws Unsuited. */
export function conjugateGradients(system: KrylovSystem, residual: number, { tolerance, maxIterations }: Goal) {
  const { inner, sizeOf, combine, zeros } = algebraOf(system);
  const [solution, direction, force, improved] = [0, 1, 2, 3].map(zeros);
  const start = sizeOf(residual);
  let iterations = 0;
  for (let size = start, energy = 1; !(size <= tolerance * start); size = sizeOf(residual)) {
    if (iterations++ >= maxIterations) throw new Unsuited("it converges too slowly");
    system.precondition(residual, size, improved);
    combine(direction, 1, improved, -inner(improved, force, system.ones) / energy, direction);
    system.multiply(direction, force);
    energy = inner(direction, force, system.ones);
    if (!(energy > 0)) throw new Unsuited("it is not positive");
    const share = inner(direction, residual, system.ones) / energy;
    combine(solution, 1, solution, share, direction);
    combine(residual, 1, residual, -share, force);
  }
  return { solution, iterations };
}

/** The same for any matrix, by flexible GMRES. */
export function gmres(system: KrylovSystem, load: number, { tolerance, maxIterations }: Goal) {
  const { inner, sizeOf, combine, zeros } = algebraOf(system);
  const [solution, basis, motions]: [number, number[], number[]] = [zeros(), [zeros()], []];
  const wanted = tolerance * sizeOf(load);
  for (let iterations = 0; ; ) {
    if (iterations > 0) system.multiply(solution, basis[0]);
    combine(basis[0], 1, load, -1, basis[0]);
    const sides = [sizeOf(basis[0])];
    if (sides[0] <= wanted) return { solution, iterations };
    combine(basis[0], 1 / sides[0], basis[0], 0, load);
    /** The columns of Hessenberg's matrix, made triangular by plane rotations. */
    const [columns, turns]: number[][][] = [[], []];
    for (let k = 0; k < RESTART && !(Math.abs(sides[k]) <= wanted); k++) {
      if (iterations++ >= maxIterations || Number.isNaN(sides[k])) throw new Unsuited("it converges too slowly");
      motions[k] ??= zeros();
      basis[k + 1] ??= zeros();
      const next = basis[k + 1];
      system.precondition(basis[k], 1, motions[k]);
      system.multiply(motions[k], next);
      const column = basis.slice(0, k + 1).map((earlier) => {
        const share = inner(next, earlier);
        combine(next, 1, next, -share, earlier);
        return share;
      });
      const rest = sizeOf(next);
      combine(next, 1 / (rest || 1), next, 0, load);
      for (const [i, [c, s]] of turns.entries())
        [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
      const length = Math.hypot(column[k], rest);
      turns.push([column[k] / length, rest / length]);
      [sides[k], sides[k + 1]] = [turns[k][0] * sides[k], -turns[k][1] * sides[k]];
      columns.push(column.with(k, length));
    }
    for (let k = columns.length - 1; k >= 0; k--) {
      const share = sides[k] / columns[k][k];
      for (let i = 0; i < k; i++) sides[i] -= share * columns[k][i];
      combine(solution, 1, solution, share, motions[k]);
    }
  }
}
