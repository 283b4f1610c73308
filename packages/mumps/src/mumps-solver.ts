import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Factorization, FactorReport, LinearSolver, SolveOptions, SparseMatrix, SparsePattern } from "@fe/linalg";
import { buildDriver } from "./build-driver.ts";
import { MpiError } from "./errors.ts";
import { Session } from "./session.ts";

/** One or both must be given. */
export interface MumpsOptions {
  /** How many processes. With a host file, all its slots by default. */
  readonly ranks?: number;
  /** In Open MPI's format. Every host must find the driver at the same path. */
  readonly hostFile?: string;
}

/** As `driver.c` numbers them. */
const [PATTERN, FACTOR, SOLVE] = [1, 2, 3];

/** Sparse right-hand sides are sent as dense ones, of this many numbers at a time. */
const BATCH = 2 ** 22;

const OUT_OF_MEMORY = [-5, -7, -13, -19];

/**
 * MUMPS over MPI. Each factorisation has ranks of its own, until it is disposed of or replaced. Throws a RangeError for
 * a wrong count of ranks, and an MpiError if the host file or the tools are missing.
 */
export function mumpsSolver({ ranks, hostFile }: MumpsOptions): LinearSolver {
  if (ranks === undefined && hostFile === undefined) throw new RangeError("Give ranks, a hostFile, or both.");
  if (ranks !== undefined && !(Number.isInteger(ranks) && ranks >= 1))
    throw new RangeError(`ranks must be a positive integer, not ${ranks}.`);
  if (hostFile !== undefined && !existsSync(hostFile))
    throw new MpiError(`the host file "${hostFile}" does not exist.`);
  const driver = buildDriver();
  const launch = [
    ...(ranks ? ["-np", `${ranks}`] : []),
    ...(hostFile === undefined ? ["--oversubscribe"] : ["--hostfile", resolve(hostFile)]),
  ];
  return {
    analyse(pattern, replaced) {
      if (pattern.rows !== pattern.columns) throw new RangeError("The pattern must be square.");
      const earlier = replaced instanceof MumpsFactorization ? replaced.handOver() : undefined;
      return new MumpsFactorization(pattern, earlier ?? new Session(driver, launch, hostFile === undefined));
    },
  };
}

class MumpsFactorization implements Factorization {
  private isFactored = false;

  constructor(
    private readonly pattern: SparsePattern,
    private session: Session | undefined,
  ) {
    const { rows, rowOffsets, columnIndices, symmetric } = pattern;
    const rowIndices = new Int32Array(columnIndices.length);
    for (let row = 0; row < rows; row++) rowIndices.fill(row + 1, rowOffsets[row], rowOffsets[row + 1]);
    const columns = columnIndices.map((column) => column + 1);
    this.alive().send(this.request(PATTERN, columns.length, symmetric), rowIndices, columns);
  }

  factor(values: Float64Array): FactorReport {
    const { rows, columnIndices, symmetric } = this.pattern;
    if (values.length !== columnIndices.length || !values.every(Number.isFinite))
      throw new RangeError(`The matrix must have ${columnIndices.length} finite values.`);
    this.isFactored = false;
    const [negative, zero] = rows > 0 ? this.ask(this.request(FACTOR, values.length), values) : [0, 0];
    const nullPivots = Array.from(this.alive().receive(new Int32Array(zero)).sort(), (pivot) => pivot - 1);
    this.isFactored = true;
    return symmetric ? { nullPivots, inertia: { positive: rows - negative - zero, negative, zero } } : { nullPivots };
  }

  solve(rightHandSides: Float64Array, { refine = true }: SolveOptions = {}): Float64Array {
    const { length } = rightHandSides;
    if (!this.isFactored) throw new Error("There are no factors to solve with: call factor first.");
    if (length === 0) return new Float64Array();
    if (length % this.pattern.rows !== 0)
      throw new RangeError(`${length} values are not whole right-hand sides of ${this.pattern.rows} entries.`);
    this.ask(this.request(SOLVE, length / this.pattern.rows, refine), rightHandSides);
    return this.alive().receive(new Float64Array(length));
  }

  solveSparse({ rows: count, rowOffsets, columnIndices, values }: SparseMatrix, wanted: Int32Array): Float64Array {
    const size = this.pattern.rows;
    const [result, step] = [new Float64Array(count * wanted.length), Math.ceil(BATCH / size)];
    for (let first = 0; first < count; first += step) {
      const width = Math.min(step, count - first);
      const loads = new Float64Array(width * size);
      for (let b = 0; b < width; b++)
        for (let k = rowOffsets[first + b]; k < rowOffsets[first + b + 1]; k++)
          loads[b * size + columnIndices[k]] = values[k];
      const solutions = this.solve(loads, { refine: false });
      for (let b = 0; b < width; b++)
        for (let w = 0; w < wanted.length; w++)
          result[(first + b) * wanted.length + w] = solutions[b * size + wanted[w]];
    }
    return result;
  }

  dispose(): void {
    this.handOver()?.close();
  }

  handOver(): Session | undefined {
    const { session } = this;
    this.session = undefined;
    return session;
  }

  private alive(): Session {
    if (!this.session) throw new Error("This factorisation has been disposed of.");
    return this.session;
  }

  private request(kind: number, count: number, flag = false): BigInt64Array {
    return BigInt64Array.from([kind, this.pattern.rows, count, Number(flag)], (number) => BigInt(number));
  }

  /** Returns how many pivots are negative, and how many null. */
  private ask(request: BigInt64Array, numbers: Float64Array): Int32Array {
    this.alive().send(request, numbers);
    const status = this.alive().receive(new Int32Array(4));
    const codes = `INFOG(1) = ${status[0]}, INFOG(2) = ${status[1]}`;
    if (OUT_OF_MEMORY.includes(status[0])) throw new MpiError(`MUMPS is out of memory (${codes}): use more hosts.`);
    if (status[0] < 0) throw new MpiError(`MUMPS has failed, with ${codes}.`);
    return status.subarray(2);
  }
}
