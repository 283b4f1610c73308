import type { Layout } from "../linear-solver.ts";
import { groupByKey } from "../matrix/offsets.ts";
import { Blocks } from "./blocks.ts";

/** The rigid motions of a body. A coarse node has one unknown for each, and so two points. */
const MODES = 6;

/** A block below this share of its two diagonal ones does not bind their nodes together. */
const WEAK = 0.02;

/** A rigid motion that an aggregate has by less than this share, beyond its others, is round-off. */
const DEPENDENT = 1e-9;

/**
 * Gathers nodes of `span` points each: first those around a node whose strong neighbours are all free, and then the
 * rest to their strongest neighbour. Returns each point's aggregate, or −1 for one that has no rigid motion, and their
 * count.
 */
export function aggregate(matrix: Blocks, span: number, modes: Float64Array): { of: Int32Array; count: number } {
  const sizes = matrix.sizes();
  const { offsets, columns, rows } = matrix;
  const own = new Float64Array(rows);
  const [FREE, STILL] = [-2, -1];
  const of = new Int32Array(rows).fill(STILL);
  for (let p = 0; p < rows; p++) {
    for (let k = offsets[p]; k < offsets[p + 1]; k++) if (columns[k] === p) own[p] = Math.sqrt(sizes[k]);
    for (let m = 3 * MODES * p; m < 3 * MODES * (p + 1); m++) if (modes[m] !== 0) of[p - (p % span)] = FREE;
  }
  // A node's first point, which holds its translations, speaks for it.
  const strengthOf = (p: number, k: number) =>
    columns[k] % span === 0 && of[columns[k]] !== STILL ? sizes[k] / (own[p] * own[columns[k]]) : 0;
  let count = 0;
  const gather = (p: number) => {
    for (let k = offsets[p]; k < offsets[p + 1]; k++)
      if (of[columns[k]] === FREE && strengthOf(p, k) > WEAK ** 2) of[columns[k]] = count;
    of[p] = count++;
  };
  const strongestTaken = (p: number) => {
    let [best, most] = [FREE, WEAK ** 2];
    for (let k = offsets[p]; k < offsets[p + 1]; k++)
      if (of[columns[k]] >= 0 && strengthOf(p, k) > most) [best, most] = [of[columns[k]], strengthOf(p, k)];
    return best;
  };
  for (let p = 0; p < rows; p += span) if (of[p] === FREE && strongestTaken(p) === FREE) gather(p);
  const joined = of.map((known, p) => (known === FREE ? strongestTaken(p) : known));
  return { of: joined.map((_, p) => joined[p - (p % span)]), count };
}

/**
 * The prolongation that moves each aggregate rigidly, with orthonormal columns, and the `modes` in its terms. Those
 * hold six numbers for each unknown.
 */
export function tentative(
  { team, rows }: Blocks,
  { of, count }: { of: Int32Array; count: number },
  modes: Float64Array,
): { prolongation: Blocks; modes: Float64Array } {
  const groups = groupByKey(of, count);
  const prolongation = new Blocks(team, rows, 2 * count).reserve(2 * groups.offsets[count]);
  const { offsets, columns, values } = prolongation;
  offsets[0] = 0;
  for (let p = 0; p < rows; p++) offsets[p + 1] = offsets[p] + (of[p] < 0 ? 0 : 2);
  const coarse = new Float64Array(count * MODES * MODES);
  for (let group = 0; group < count; group++) {
    const points = groups.items.subarray(groups.offsets[group], groups.offsets[group + 1]);
    const height = 3 * points.length;
    const basis = new Float64Array(MODES * height);
    for (let a = 0; a < points.length; a++)
      for (let i = 0; i < 3; i++)
        for (let m = 0; m < MODES; m++) basis[m * height + 3 * a + i] = modes[MODES * (3 * points[a] + i) + m];
    orthonormalise(basis, coarse.subarray(group * MODES * MODES));
    for (let a = 0; a < points.length; a++) {
      const first = offsets[points[a]];
      columns[first] = 2 * group;
      columns[first + 1] = 2 * group + 1;
      for (let m = 0; m < MODES; m++)
        for (let i = 0; i < 3; i++) values[9 * first + 3 * m + i] = basis[m * height + 3 * a + i];
    }
  }
  return { prolongation, modes: coarse };
}

/** Gram-Schmidt on six columns, which fills the triangle R by rows. A dependent column becomes zero. */
function orthonormalise(basis: Float64Array, triangle: Float64Array): void {
  const height = basis.length / MODES;
  const inner = (m: number, n: number) => {
    let sum = 0;
    for (let i = 0; i < height; i++) sum += basis[m * height + i] * basis[n * height + i];
    return sum;
  };
  for (let m = 0; m < MODES; m++) {
    const before = Math.sqrt(inner(m, m));
    for (let n = 0; n < m; n++) {
      const share = inner(m, n);
      triangle[MODES * n + m] = share;
      for (let i = 0; i < height; i++) basis[m * height + i] -= share * basis[n * height + i];
    }
    const length = Math.sqrt(inner(m, m));
    const scale = length > DEPENDENT * before ? 1 / length : 0;
    triangle[MODES * m + m] = scale && length;
    for (let i = 0; i < height; i++) basis[m * height + i] *= scale;
  }
}

/** For each slot, its share in three translations and in three rotations about the first point that has a place. */
export function rigidModes({ slots, coordinates }: Layout): Float64Array {
  const modes = new Float64Array(MODES * coordinates.length);
  const origin = coordinates.findIndex(Number.isFinite);
  for (const slot of slots) {
    if (!Number.isFinite(coordinates[slot])) continue;
    const i = slot % 3;
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    modes[MODES * slot + i] = 1;
    modes[MODES * slot + 3 + j] = coordinates[slot - i + k] - coordinates[origin + k];
    modes[MODES * slot + 3 + k] = coordinates[origin + j] - coordinates[slot - i + j];
  }
  return modes;
}
