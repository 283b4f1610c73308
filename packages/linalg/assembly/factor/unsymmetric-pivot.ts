import { exchange } from "../../../../kernels/span";
import { Front } from "../front";
import { eliminateOne, isStable, largestOther, readColumn, readRow, strongestSummedRow } from "./pivoting";
import { amplification, ROUND_OFF } from "./round-off";

/**
 * Tries to eliminate a summed column of an unsymmetric front, on its diagonal or else with its strongest summed row.
 * As a `lastResort` it always succeeds: all that is left of the matrix is then round-off.
 */
export function tryUnsymmetricPivot(front: Front, column: i32, lastResort: bool): bool {
  readColumn(front, column, front.line);
  if (tryEntry(front, column, column, false)) return true;
  const row = strongestSummedRow(front, front.line, column);
  if (row >= 0 && tryEntry(front, row, column, false)) return true;
  return lastResort && tryEntry(front, column, column, true);
}

function tryEntry(front: Front, row: i32, column: i32, forced: bool): bool {
  const columnLine = front.line;
  const rowLine = front.secondLine;
  readRow(front, row, rowLine);
  const pivot = columnLine[row];
  const inColumn = largestOther(front, columnLine, row, row);
  const inRow = largestOther(front, rowLine, column, column);
  const x = amplification(front, columnLine);
  const y = amplification(front, rowLine);
  const vanishes = abs(pivot) <= ROUND_OFF * x * y;
  // A null column must wait for a null row: dropping any other would lose an equation.
  const acceptable = vanishes ? inColumn <= ROUND_OFF * x && inRow <= ROUND_OFF * y : isStable(pivot, inColumn, inRow);
  if (!acceptable && !forced) return false;

  const k = front.eliminated;
  if (row !== k) {
    for (let j = 0; j < front.height; j++) exchange<f64>(front.entry(k, j), front.entry(row, j));
    exchange<f64>(columnLine.at(k), columnLine.at(row));
    exchange<i32>(front.rows.at(k), front.rows.at(row));
  }
  if (column !== k) {
    for (let i = 0; i < front.height; i++) exchange<f64>(front.entry(i, k), front.entry(i, column));
    exchange<f64>(rowLine.at(k), rowLine.at(column));
    exchange<i32>(front.columns.at(k), front.columns.at(column));
  }
  eliminateOne(front, vanishes ? 0 : pivot, columnLine, rowLine);
  return true;
}
