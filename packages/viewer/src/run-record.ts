/** What a run has noted of a converged step. */
export interface StepRecord {
  /** That of a mode is its number. */
  readonly time: number;
  readonly iterations?: number;
  /**
   * After each iteration, those of failed attempts included, as a share of the model's forces. NaN or null where it was
   * not finite.
   */
  readonly residuals?: readonly (number | null)[];
  /** In the order of the run's `probeNames`. NaN or null where one has no value. */
  readonly probes?: readonly (number | null)[];
}

/** All that a viewer shows of a run, but for its fields. */
export interface RunRecord {
  readonly title: string;
  readonly probeNames?: readonly string[];
  readonly steps: readonly StepRecord[];
}
