import { cellLabel, cellOf, type Mesh } from "@fe/mesh";
import { InputError } from "../errors.ts";
import { CellPoints } from "./cell-points.ts";
import { fullRule, nearNodes, type Rule } from "./rule.ts";

type Determinants = Pick<CellPoints, "visit" | "determinants">;

/**
 * Throws an InputError about the first of these cells, all of one type, that is folded or flat. `faster` may stand in
 * for CellPoints.
 */
export function checkCells(mesh: Mesh, cells: Int32Array, faster?: (rule: Rule) => Determinants | undefined): void {
  const reference = cellOf(mesh, cells[0]);
  const [lows, highs] = [Infinity, -Infinity].map((start) => new Float64Array(cells.length).fill(start));
  for (const rule of [fullRule(reference.type), nearNodes(reference)])
    widen(faster?.(rule) ?? new CellPoints(mesh, rule, 1), cells, lows, highs);
  const isFlat = (c: number) => !(Math.max(highs[c], -lows[c]) > 1e-13 * sizeOf(mesh, cells[c]) ** reference.dimension);
  const first = cells.findIndex((_, c) => isFlat(c) || lows[c] * highs[c] <= 0);
  if (first < 0) return;
  const fault = isFlat(first) ? "is flat: it has no volume" : "is inverted in part: its Jacobian changes sign";
  throw new InputError(`element ${cellLabel(mesh, cells[first])} ${fault}`);
}

/** Widens each cell's range by its determinants at some points. */
function widen(points: Determinants, cells: Int32Array, lows: Float64Array, highs: Float64Array): void {
  const { determinants } = points;
  for (let c = 0; c < cells.length; c++) {
    points.visit(cells[c]);
    for (let q = 0; q < determinants.length; q++) {
      lows[c] = Math.min(lows[c], determinants[q]);
      highs[c] = Math.max(highs[c], determinants[q]);
    }
  }
}

/** How far its nodes lie from the first, along any axis. */
function sizeOf({ coordinates, cellNodes, cellOffsets }: Mesh, cell: number): number {
  const first = 3 * cellNodes[cellOffsets[cell]];
  let size = 0;
  for (let k = cellOffsets[cell] + 1; k < cellOffsets[cell + 1]; k++)
    for (let i = 0; i < 3; i++)
      size = Math.max(size, Math.abs(coordinates[3 * cellNodes[k] + i] - coordinates[first + i]));
  return size;
}
