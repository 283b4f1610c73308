/** Numbers that last from step to step: `stride` for each of some items, zero at the start. */
export class History {
  readonly committed: Float64Array;
  /** Every trial starts from `committed` and overwrites the last trial, so a rollback has nothing to do. */
  readonly trial: Float64Array;

  constructor(
    count: number,
    readonly stride: number,
  ) {
    this.committed = new Float64Array(count * stride);
    this.trial = new Float64Array(count * stride);
  }

  commit(): void {
    this.committed.set(this.trial);
  }

  save(): Float64Array {
    return this.committed;
  }

  restore(saved: Float64Array): void {
    this.committed.set(saved);
    this.trial.set(saved);
  }
}
