import { Doubles, Integers } from "../../../kernels/span";

/** The strains of a section, of which those from `SHEAR` on are coupled with no other. */
const STRAINS = 8;
const SHEAR = 6;

/** At one full point, the section's strain `places[k]` gains `shares[k]` of the sample `rows[k]`. The shears come last. */
@unmanaged
class Terms {
  count: i32;
  places: Integers;
  rows: Integers;
  shares: Doubles;
}

export function gatherStrains(terms: Terms, samples: Doubles, out: Doubles): void {
  for (let i = 0; i < STRAINS; i++) out[i] = 0;
  for (let k = 0; k < terms.count; k++) out[terms.places[k]] += terms.shares[k] * samples[terms.rows[k]];
}

export function spreadForces(terms: Terms, area: f64, forces: Doubles, out: Doubles): void {
  for (let k = 0; k < terms.count; k++) out[terms.rows[k]] += area * terms.shares[k] * forces[terms.places[k]];
}

/** `out` is square, of that `size`, and by columns. */
export function spreadModuli(terms: Terms, area: f64, tangent: Doubles, out: Doubles, size: i32): void {
  const places = terms.places;
  const rows = terms.rows;
  const shares = terms.shares;
  let split = 0;
  while (places[split] < SHEAR) split++;
  for (let k = 0; k < terms.count; k++) {
    const weight = area * shares[k];
    const target = out.from(rows[k] * size);
    const source = tangent.from(places[k]);
    for (let l = k < split ? 0 : split, end = k < split ? split : terms.count; l < end; l++)
      target[rows[l]] += weight * shares[l] * source[STRAINS * places[l]];
  }
}
