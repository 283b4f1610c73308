import { type InequalityAlgorithm, type InequalityProblem, StepFailure } from "@fe/model";
import { addScaled, largestMagnitude } from "@fe/model/internal";
import { type Border, UpdatedFactors } from "./updated-factors.ts";

/** A condition whose Schur complement is below this share of its own compliance repeats those that are closed. */
const DEPENDENT = 1e-12;

/** Columns of the compliance are fetched for this many of the deepest overlaps at once, or more as the set grows. */
const BATCH = 32;

/**
 * The dual active-set method. It closes the deepest overlap, opens on the way each condition whose force would turn to
 * tension, and updates the factors of the Schur complement as the set changes. It ends after finitely many changes,
 * with the exact answer; its memory grows with the square of the number of closed conditions.
 */
export const activeSet: InequalityAlgorithm = {
  name: "active-set",
  solve(problem) {
    const set = new ActiveSet(problem);
    set.resume();
    for (let changes = 0; changes < 20 * problem.gaps.length + 100; changes++) {
      const deepest = set.overlaps().reduce((a, b) => (a < 0 || set.gaps[b] < set.gaps[a] ? b : a), -1);
      if (deepest < 0) return set.forces;
      set.close(deepest);
    }
    throw new StepFailure("the set of closed contacts does not settle");
  },
};

/** Between two changes, no force is negative, every closed gap is zero, and every open condition has no force. */
class ActiveSet {
  readonly gaps: Float64Array;
  readonly forces: Float64Array;
  /** In the order of the factors. */
  private readonly closed: number[] = [];
  /** The conditions that are closed, or that no force can close. */
  private readonly settled: Uint8Array;
  private readonly factors = new UpdatedFactors();
  private readonly columns: Float64Array[] = [];

  constructor(private readonly problem: InequalityProblem) {
    this.gaps = problem.gaps.slice();
    this.forces = problem.forces.slice();
    this.settled = new Uint8Array(this.gaps.length);
  }

  /** Starts from the conditions that carry force, most of which will go on doing so. */
  resume(): void {
    const { forces, closed } = this;
    const { bilateral } = this.problem;
    const loaded = [...forces.keys()]
      .filter((i) => bilateral[i] || forces[i] !== 0)
      .sort((a, b) => bilateral[b] - bilateral[a] || forces[b] - forces[a]);
    const pulls = (i: number) => forces[i] < 0 && !bilateral[i];
    this.fetch(loaded);
    for (const i of loaded) {
      const border = this.border(i);
      if (this.isIndependent(i, border)) this.append(i, border);
      else this.push(i, -forces[i]);
    }
    for (let pulling = true; pulling; ) {
      const change = this.factors.solve(Float64Array.from(closed, (i) => -this.gaps[i]));
      closed.forEach((i, k) => void this.push(i, change[k]));
      pulling = closed.some(pulls);
      for (let k = closed.length - 1; k >= 0; k--) if (pulls(closed[k])) this.open(k);
    }
  }

  overlaps(): number[] {
    const { gaps, settled } = this;
    const found: number[] = [];
    for (let i = 0; i < gaps.length; i++) if (!settled[i] && gaps[i] < -this.problem.tolerances[i]) found.push(i);
    return found;
  }

  /** Raises the force of one condition until its gap is zero, while the closed gaps stay so. */
  close(entering: number): void {
    const { gaps, forces, closed } = this;
    const { bilateral } = this.problem;
    if (!this.columns[entering]) {
      const unknown = this.overlaps().filter((i) => !this.columns[i]);
      this.fetch(unknown.sort((a, b) => gaps[a] - gaps[b]).slice(0, BATCH + closed.length));
    }
    for (;;) {
      const border = this.border(entering);
      const relief = this.factors.backward(border.upper);
      const noise = 1e-9 * largestMagnitude(relief);
      let length = this.isIndependent(entering, border) ? -gaps[entering] / border.pivot : Infinity;
      let leaving = -1;
      closed.forEach((i, k) => {
        if (!bilateral[i] && relief[k] > noise && forces[i] / relief[k] < length)
          [length, leaving] = [forces[i] / relief[k], k];
      });
      if (length === Infinity) {
        // The linearised conditions contradict one another. If the true ones do too, the overlap fails the step.
        this.settled[entering] = 1;
        return;
      }
      this.push(entering, length);
      closed.forEach((i, k) => void this.push(i, Math.max(bilateral[i] ? -Infinity : -forces[i], -length * relief[k])));
      if (leaving < 0) {
        this.append(entering, border);
        return;
      }
      this.open(leaving);
    }
  }

  private border(i: number): Border {
    const { closed, columns } = this;
    const [row, column] = [new Float64Array(closed.length), new Float64Array(closed.length)];
    for (let k = 0; k < closed.length; k++) {
      row[k] = columns[closed[k]][i];
      column[k] = columns[i][closed[k]];
    }
    return this.factors.border(row, column, columns[i][i]);
  }

  private isIndependent(i: number, { pivot }: Border): boolean {
    return pivot > DEPENDENT * Math.abs(this.columns[i][i]);
  }

  private append(i: number, border: Border): void {
    this.factors.append(border);
    this.closed.push(i);
    this.settled[i] = 1;
  }

  private open(k: number): void {
    const [i] = this.closed.splice(k, 1);
    this.factors.remove(k);
    this.settled[i] = 0;
    this.push(i, -this.forces[i]);
  }

  /** Adds to one force, and to every gap what follows from it. */
  private push(i: number, force: number): void {
    this.forces[i] += force;
    addScaled(this.gaps, force, this.columns[i]);
  }

  private fetch(indices: readonly number[]): void {
    if (indices.length === 0) return;
    for (const [k, column] of this.problem.compliance.columns(indices).entries()) this.columns[indices[k]] = column;
  }
}
