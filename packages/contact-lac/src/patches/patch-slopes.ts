import { Dual, type LocalEquations, type Mean, type MovingMean } from "@fe/contact";
import { blank } from "@fe/contact/internal";
import type { Vector } from "@fe/model";
import { cross } from "@fe/model/internal";
import type { Piece } from "../mortar/piece.ts";
import { Slopes } from "../mortar/slopes.ts";
import type { Surfaces } from "../surfaces.ts";
import type { Spin } from "./spin.ts";

/**
 * The integrals whose means contact needs: of 1, of the gap, and of the three parts of the normal and of the motion.
 */
const [COVERED, GAP, NORMAL, MOTION, COUNT] = [0, 1, 2, 5, 8];

/** Those of the pieces of one patch after another. */
const pool: Slopes[] = [];
/** For each slot, the derivatives of all integrals. For each carrier of a piece, its place and its motion. */
let sums = new Float64Array(0);
const places = new Float64Array(6 * 20);

/** A paired slave face, with what its derivatives need. */
export interface MovingPatch {
  readonly pieces: readonly Piece[];
  readonly mean: Mean;
  readonly covered: number;
  readonly allowance: number;
  readonly rubs: boolean;
  /** How many nodes it has. */
  readonly own: number;
  /** If the derivatives take in how the pieces change: what tells how the master has turned under each. */
  spinUnder?(piece: Piece): Spin | undefined;
}

/** The means of a patch as functions of the unknowns. They last until the next call. */
export function movingMean(local: LocalEquations, surfaces: Surfaces, patch: MovingPatch): MovingMean {
  const { pieces, mean, covered, rubs, spinUnder } = patch;
  for (const carrier of mean.nodes.keys()) local.node(carrier);
  const slopes = (spinUnder ? pieces : []).map((piece, p) => {
    pool[p] ??= new Slopes();
    piece.differentiate(local, pool[p].clear(piece.moments.length));
    return pool[p];
  });
  const size = local.size;
  if (sums.length < COUNT * size) sums = new Float64Array(2 * COUNT * size);
  sums.fill(0, 0, COUNT * size);
  for (const [carrier, { weight, along }] of mean.nodes) {
    for (let i = 0; i < 3; i++) {
      const at = COUNT * local.slotAt(carrier, i);
      if (at < 0) continue;
      sums[at + GAP] += covered * along[i];
      sums[at + MOTION + i] += covered * weight;
    }
  }
  for (let p = 0; p < slopes.length; p++) addPiece(local, surfaces, patch, pieces[p], slopes[p]);

  const meanOf = (integral: number, value: number) => {
    const own = blank(size);
    const level = integral === GAP ? value + patch.allowance : value;
    for (let k = 0; k < size; k++) own[k] = (sums[COUNT * k + integral] - level * sums[COUNT * k + COVERED]) / covered;
    return new Dual(value, own);
  };
  const meansOf = (first: number, vector: Vector, moves: boolean) =>
    vector.map((value, i) => (moves ? meanOf(first + i, value) : new Dual(value)));
  return {
    gap: meanOf(GAP, mean.gap),
    normal: meansOf(NORMAL, mean.normal, rubs && !!spinUnder),
    motion: meansOf(MOTION, mean.motion, rubs),
    addTurning: spinUnder && turningOf(local, patch, slopes, meanOf(COVERED, 0)),
  };
}

/**
 * Adds what the change of a piece does. The motion is ∫ (Σ w x − Q Σ w x_before) dA: where the slave's points lie on
 * the master, less where the same points lay, turned as the master has turned. No rigid motion of both bodies changes
 * it.
 */
function addPiece(
  local: LocalEquations,
  { now, before }: Surfaces,
  { own, rubs, spinUnder }: MovingPatch,
  piece: Piece,
  { slots, rows, width }: Slopes,
): void {
  const { carriers, moments } = piece;
  const spin = rubs ? spinUnder?.(piece) : undefined;
  const earlier: Vector = [0, 0, 0];
  for (let c = 0; c < carriers.length; c++) {
    const at = 3 * carriers[c];
    const then: Vector = [before.positions[at], before.positions[at + 1], before.positions[at + 2]];
    const turned = spin?.turn(then) ?? then;
    for (let i = 0; i < 3; i++) {
      places[6 * c + i] = now.positions[at + i];
      places[6 * c + 3 + i] = now.positions[at + i] - turned[i];
      earlier[i] += moments[4 * c] * turned[i];
    }
  }
  const target = sums;
  for (let r = 0; r < slots.length; r++) {
    const to = COUNT * slots[r];
    let gap = 0,
      x = 0,
      y = 0,
      z = 0;
    for (let at = r * width, end = at + width, c = 0; at < end; at += 4, c += 6) {
      gap += rows[at + 1] * places[c] + rows[at + 2] * places[c + 1] + rows[at + 3] * places[c + 2];
      x += rows[at] * places[c + 3];
      y += rows[at] * places[c + 4];
      z += rows[at] * places[c + 5];
    }
    target[to + GAP] += gap;
    target[to + MOTION] += x;
    target[to + MOTION + 1] += y;
    target[to + MOTION + 2] += z;
    for (let at = r * width, end = at + 4 * own; at < end; at += 4) {
      target[to + COVERED] += rows[at];
      for (let i = 0; i < 3; i++) target[to + NORMAL + i] += rows[at + 1 + i];
    }
  }
  spin?.rates.forEach((rate, k) => {
    const at = COUNT * local.slotAt(spin.face.nodes[(k / 3) | 0], k % 3);
    const shift = cross(rate, earlier);
    for (let i = 0; at >= 0 && i < 3; i++) target[at + MOTION + i] -= shift[i];
  });
}

/**
 * The force on a carrier is area · (shear ∫ w dA − pressure ∫ w n dA) / covered, and all three integrals change.
 * `growth` is the relative change of the last.
 */
function turningOf(
  local: LocalEquations,
  { pieces, mean, covered }: MovingPatch,
  slopes: readonly Slopes[],
  growth: Dual,
): MovingMean["addTurning"] {
  return (pressure, shear) => {
    for (const [carrier, { weight, along }] of mean.nodes)
      for (let i = 0; i < 3; i++)
        local.addAt(carrier, i, growth, mean.area * (pressure * along[i] - shear[i] * weight));
    const scale = mean.area / covered;
    local.addStiffness((block, size) => {
      for (let p = 0; p < pieces.length; p++) {
        const { slots, rows, width } = slopes[p];
        for (let k = 0; k < 3 * pieces[p].carriers.length; k++) {
          const c = (k / 3) | 0;
          const i = k % 3;
          const row = size * local.slotAt(pieces[p].carriers[c], i);
          const byWeight = scale * shear[i];
          const byNormal = scale * pressure;
          for (let r = 0, at = 4 * c; row >= 0 && r < slots.length; r++, at += width)
            block[row + slots[r]] += byWeight * rows[at] - byNormal * rows[at + 1 + i];
        }
      }
    });
  };
}
