import { combinedValues, multiply, multiplyTransposed, onOnePattern, type SparseMatrix } from "@fe/linalg";
import { InputError, type Model, SolveError } from "@fe/model";
import { addScaled } from "@fe/model/internal";
import type { Result, RunOptions, Times } from "@fe/nonlinear";
import { expandTimes, Run } from "@fe/nonlinear/internal";
import { dampingOf, type MassOptions, massKindOf, massOf, reduced } from "./matrices.ts";
import { refuseContact, stiffnessOf } from "./modes/linearised.ts";
import { complexSnapshot, snapshotOf } from "./modes/shapes.ts";
import { blended } from "./vectors.ts";

/** What `solveHarmonic` takes. */
export interface HarmonicOptions extends Omit<RunOptions, "keep">, MassOptions {
  /** In cycles per unit time: positive, rising, and listed as times are. */
  readonly frequencies: Times;
}

/** The loads are taken at this share, where every part is linear. */
const SLIGHT = 1e-6;

/**
 * Finds the steady response of the linear model to loads and prescribed values that swing as cos(2π f · time). Each
 * step has its frequency f as its time, and so has the `t` of their amplitudes. The first step is the model at rest.
 */
export async function solveHarmonic(model: Model, options: HarmonicOptions): Promise<Result> {
  const frequencies = frequenciesOf(options.frequencies);
  const run = new Run(model, { ...options, keep: "last" });
  const { system } = run;
  const { basis, free, lift } = system.reduction;
  refuseContact(system, "a harmonic analysis");
  const [kind, rest] = [massKindOf(options), run.rest(0)];
  system.update(rest);
  const wholes = [
    stiffnessOf(system, rest, false).whole,
    massOf(system, kind),
    dampingOf(system, system.terms, rest, kind),
  ];
  const complex = complexSystem(wholes.map((matrix) => reduced(system, matrix)));
  await run.report(() => system.snapshot(rest, rest.values), { time: 0, requested: true, iterations: 0 });

  const factors = run.solver.analyse(complex.pattern);
  try {
    for (const time of frequencies) {
      await run.breathe();
      options.signal?.throwIfAborted();
      const rate = 2 * Math.PI * time;
      const [loaded, unloaded] = [SLIGHT, 0].map((loadFactor) => system.residual({ ...rest, time, loadFactor }).values);
      const loads = blended([1 / SLIGHT, -1 / SLIGHT], [loaded, unloaded]);
      /** The real and the imaginary part of the residual. */
      const residualsOf = ([x, y]: readonly Float64Array[]) => {
        const [ofReal, ofImaginary] = [x, y].map((part) => wholes.map((matrix) => multiply(matrix, part)));
        return [
          blended([1, -rate * rate, -rate, 1], [ofReal[0], ofReal[1], ofImaginary[2], loads]),
          blended([1, -rate * rate, rate], [ofImaginary[0], ofImaginary[1], ofReal[2]]),
        ];
      };
      const motion = [lift({ ...rest, time, loadFactor: 1 }), new Float64Array(loads.length)];
      const [real, imaginary] = residualsOf(motion).map((residual) => multiplyTransposed(basis, residual));
      const [pivot] = factors.factor(complex.valuesAt(rate)).nullPivots;
      run.factorizations++;
      run.iterations++;
      if (pivot !== undefined)
        throw new SolveError(
          `at the frequency ${time}, nothing bounds ${model.unknowns.describe(free[pivot >> 1])}: it is loose, or resonates without damping`,
        );
      const found = factors.solve(
        Float64Array.from({ length: 2 * free.length }, (_, k) => (k % 2 ? imaginary[k >> 1] : -real[k >> 1])),
      );
      for (const [p, part] of motion.entries())
        addScaled(
          part,
          1,
          multiply(
            basis,
            found.filter((_, k) => k % 2 === p),
          ),
        );
      const [first, second] = motion.map((values, p) =>
        snapshotOf(
          system,
          { values, residual: () => residualsOf(motion)[p] },
          { frequency: time },
          { time, loadFactor: 1 - p },
        ),
      );
      await run.add({ ...complexSnapshot(first, second, system), time, requested: true, iterations: 0 });
    }
    return run.result();
  } finally {
    factors.dispose();
  }
}

function frequenciesOf(listed: Times): number[] {
  try {
    return expandTimes([0, ...listed]).slice(1);
  } catch (error) {
    throw new InputError(`frequencies must be positive, and listed as times are: ${(error as Error).message}`);
  }
}

/** (A + i B) (x + i y) with A = K − ω² M and B = ω C, as the real and symmetric [A, −B; −B, −A] on x and y in turn. */
function complexSystem(matrices: readonly SparseMatrix[]) {
  const aligned = onOnePattern(matrices);
  const { rows, rowOffsets: starts, columnIndices: columns } = aligned[0];
  const rowOffsets = new Int32Array(2 * rows + 1);
  const [columnIndices, sources] = [0, 1].map(() => new Int32Array(4 * columns.length));
  let count = 0;
  for (let row = 0; row < 2 * rows; row++) {
    for (let k = 2 * starts[row >> 1]; k < 2 * starts[(row >> 1) + 1]; k++) {
      const column = 2 * columns[k >> 1] + (k % 2);
      if (column < row) continue;
      columnIndices[count] = column;
      sources[count++] = 3 * (k >> 1) + (row % 2) + (k % 2);
    }
    rowOffsets[row + 1] = count;
  }
  const valuesAt = (rate: number) => {
    const parts = [
      [1, -rate * rate, 0],
      [0, 0, -rate],
      [-1, rate * rate, 0],
    ].map((weights) => combinedValues(aligned, weights));
    return new Float64Array(count).map((_, k) => parts[sources[k] % 3][Math.floor(sources[k] / 3)]);
  };
  const pattern = {
    rows: 2 * rows,
    columns: 2 * rows,
    symmetric: true,
    rowOffsets,
    columnIndices: columnIndices.slice(0, count),
  };
  return { pattern, valuesAt };
}
