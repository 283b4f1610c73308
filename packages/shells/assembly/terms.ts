import { addScaled } from "../../../kernels/product";
import { Doubles, Integers } from "../../../kernels/span";
import { STRAINS, settings } from "./cell";

/** At one full point, the section's strain `places[k]` gains `shares[k]` of the sample `rows[k]`. */
@unmanaged
export class Terms {
  count: i32;
  places: Integers;
  rows: Integers;
  shares: Doubles;

  /** Fills the strains of the section. */
  gather(samples: Doubles, out: Doubles): void {
    for (let i = 0; i < STRAINS; i++) out[i] = 0;
    for (let k = 0; k < this.count; k++) out[this.places[k]] += this.shares[k] * samples[this.rows[k]];
  }

  /** Adds the forces of the section to those on the samples. */
  spread(scale: f64, forces: Doubles, out: Doubles): void {
    for (let k = 0; k < this.count; k++) out[this.rows[k]] += scale * this.shares[k] * forces[this.places[k]];
  }

  /** Both again, for rows of some `size` in place of numbers. */
  gatherRows(samples: Doubles, out: Doubles, size: i32): void {
    memory.fill(out.at(0), 0, 8 * STRAINS * size);
    for (let k = 0; k < this.count; k++)
      addScaled(out.from(this.places[k] * size), this.shares[k], samples.from(this.rows[k] * size), size);
  }

  spreadRows(forces: Doubles, out: Doubles, size: i32): void {
    for (let k = 0; k < this.count; k++)
      addScaled(out.from(this.rows[k] * size), this.shares[k], forces.from(this.places[k] * size), size);
  }
}

export function termsAt(point: i32): Terms {
  return changetype<Terms>(settings.layout.terms[point]);
}
