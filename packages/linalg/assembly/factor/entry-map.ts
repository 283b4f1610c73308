import { Integers } from "../../../../kernels/span";
import { Problem } from "../problem";

/**
 * Fills `entryOffsets`, `entryRows` and `entrySources` from the pattern and the place of each unknown in the order. An
 * entry belongs to the earlier of its row and column. `scratch` has room for an integer for each unknown.
 */
export function mapEntries(
  problem: Problem,
  size: i32,
  rowOffsets: Integers,
  columns: Integers,
  places: Integers,
  scratch: Integers,
): void {
  const offsets = problem.entryOffsets;
  const rows = problem.entryRows;
  const sources = problem.entrySources;
  memory.fill(offsets.at(0), 0, 4 * (size + 1));
  for (let row = 0; row < size; row++)
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++)
      offsets[min(places[row], places[columns[entry]]) + 1] += 1;
  for (let place = 0; place < size; place++) {
    scratch[place] = offsets[place];
    offsets[place + 1] += offsets[place];
  }
  for (let row = 0; row < size; row++) {
    const i = places[row];
    for (let entry = rowOffsets[row], end = rowOffsets[row + 1]; entry < end; entry++) {
      const j = places[columns[entry]];
      const target = scratch[min(i, j)];
      scratch[min(i, j)] = target + 1;
      rows[target] = i >= j ? i : problem.symmetric ? j : ~j;
      sources[target] = entry;
    }
  }
  for (let index = 0; index < problem.frontCount; index++) {
    const front = problem.front(index);
    for (let k = 0; k < front.owned; k++) scratch[front.firstOwned + k] = k;
    for (let k = 0; k < front.borderSize; k++) scratch[front.border[k]] = front.owned + k;
    for (let entry = offsets[front.firstOwned], end = offsets[front.firstOwned + front.owned]; entry < end; entry++)
      rows[entry] = rows[entry] >= 0 ? scratch[rows[entry]] : ~scratch[~rows[entry]];
  }
}
