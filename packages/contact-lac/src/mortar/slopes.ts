import type { Operand } from "@fe/contact";

/** The derivatives of a piece's moments by the unknowns of some local equations. One serves piece after piece. */
export class Slopes {
  /** Those of the equations, each with a row of all moments. */
  readonly slots: number[] = [];
  rows = new Float64Array(1024);
  /** How many moments there are. */
  width = 0;

  clear(width: number): this {
    this.slots.length = 0;
    this.width = width;
    return this;
  }

  /** The moments change by the `partials`, from some `start` on, times the change of a `cause`. */
  add(cause: Operand, partials: Float64Array, start: number): void {
    if (typeof cause === "number") return;
    const { slots, width } = this;
    for (let k = 0; k < cause.slopes.length; k++) {
      const slope = cause.slopes[k];
      if (slope === 0) continue;
      const known = slots.indexOf(cause.first + k);
      const at = width * (known < 0 ? slots.push(cause.first + k) - 1 : known);
      if (at + width > this.rows.length) this.rows = Float64Array.from([...this.rows, ...this.rows]);
      const { rows } = this;
      if (known < 0) for (let m = 0; m < width; m++) rows[at + m] = slope * partials[start + m];
      else for (let m = 0; m < width; m++) rows[at + m] += slope * partials[start + m];
    }
  }
}
