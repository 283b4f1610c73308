import type { Context } from "./definition.ts";
import type { State } from "./term.ts";
import { type Place, valueAt } from "./value.ts";

/**
 * Returns what sums the givens of a name at a place of a cell, under a state's load factor. Nothing if there are none.
 */
export function givenAt(
  { givens }: Pick<Context, "givens">,
  name: string,
): ((cell: number, place: Place, state: State) => number) | undefined {
  const some = givens.filter((given) => given.name === name);
  if (some.length === 0) return undefined;
  return (cell, place, { loadFactor }) =>
    some.reduce((sum, { cells, value }) => (cells.has(cell) ? sum + loadFactor * valueAt(value, place) : sum), 0);
}
