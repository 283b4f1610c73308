import { exchange } from "../../../../kernels/span";
import { Front } from "../front";
import { eliminateOne, isStable, largestOther, readColumn, strongestSummedRow, THRESHOLD } from "./pivoting";
import { amplification, ROUND_OFF } from "./round-off";

/**
 * Tries to eliminate a summed row of a symmetric front: alone, as a null pivot, or in a 2 × 2 block. As a `lastResort`
 * it always succeeds, with any pivot that is more than round-off, or else as a null pivot.
 */
export function trySymmetricPivot(front: Front, candidate: i32, lastResort: bool): bool {
  const line = front.line;
  readColumn(front, candidate, line);
  const diagonal = line[candidate];
  const others = largestOther(front, line, candidate, candidate);
  const norm = amplification(front, line);
  const vanishes = abs(diagonal) <= ROUND_OFF * norm * norm;
  const alone = vanishes ? others <= ROUND_OFF * norm : lastResort || isStable(diagonal, others, others);
  if (!alone) {
    if (tryPair(front, candidate, lastResort)) return true;
    if (!lastResort) return false;
  }
  interchange(front, front.eliminated, candidate);
  eliminateOne(front, vanishes ? 0 : diagonal, line, line);
  return true;
}

/**
 * Pairs the column in `front.line` with its strongest summed row. The block P = [a b; b c] is stable if
 * |P⁻¹| (largest other entry of each column)ᵀ ≤ 1 / THRESHOLD, which bounds the entries of L.
 */
function tryPair(front: Front, candidate: i32, lastResort: bool): bool {
  const first = front.line;
  const second = front.secondLine;
  const partner = strongestSummedRow(front, first, candidate);
  if (partner < 0) return false;
  readColumn(front, partner, second);
  const a = abs(first[candidate]);
  const b = abs(first[partner]);
  const c = abs(second[partner]);
  const determinant = abs(first[candidate] * second[partner] - b * b);

  const x = amplification(front, first);
  const y = amplification(front, second);
  if (determinant <= ROUND_OFF * (c * x * x + 2 * b * x * y + a * y * y)) return false;
  const inFirst = largestOther(front, first, candidate, partner);
  const inSecond = largestOther(front, second, candidate, partner);
  const stable = THRESHOLD * max(c * inFirst + b * inSecond, b * inFirst + a * inSecond) <= determinant;
  if (!stable && !lastResort) return false;

  const k = front.eliminated;
  interchange(front, k, candidate);
  interchange(front, k + 1, partner === k ? candidate : partner);
  eliminatePair(front);
  return true;
}

function eliminatePair(front: Front): void {
  const k = front.eliminated;
  const first = front.line;
  const second = front.secondLine;
  const determinant = first[k] * second[k + 1] - first[k + 1] * first[k + 1];
  for (let side = 0; side < 2; side++) {
    const pivot = front.pivot(k + side);
    pivot.partner = k + 1 - side;
    pivot.diagonal = side ? second[k + 1] : first[k];
    pivot.coupling = first[k + 1];
    pivot.inverseDiagonal = (side ? first[k] : second[k + 1]) / determinant;
    pivot.inverseCoupling = -first[k + 1] / determinant;
    const own = side ? second : first;
    const other = side ? first : second;
    const column = front.lower[k + side];
    for (let i = k + 2; i < front.height; i++) {
      column[i] = pivot.inverseDiagonal * own[i] + pivot.inverseCoupling * other[i];
    }
  }
  front.lower[k][k + 1] = 0;
  front.eliminated += 2;
}

/** Exchanges two summed rows, a ≤ b, and their columns, in the front and in both lines. */
function interchange(front: Front, a: i32, b: i32): void {
  if (a === b) return;
  const lower = front.lower;
  for (let i = 0; i < a; i++) exchange<f64>(lower[i].at(a), lower[i].at(b));
  for (let i = a + 1; i < b; i++) exchange<f64>(lower[a].at(i), lower[i].at(b));
  for (let i = b + 1; i < front.height; i++) exchange<f64>(lower[a].at(i), lower[b].at(i));
  exchange<f64>(lower[a].at(a), lower[b].at(b));
  exchange<f64>(front.line.at(a), front.line.at(b));
  exchange<f64>(front.secondLine.at(a), front.secondLine.at(b));
  exchange<i32>(front.rows.at(a), front.rows.at(b));
}
