import type { ResultField, VtuContent } from "@fe/mesh/io";
import type { Surface } from "./geometry/surface.ts";

const MAGNITUDE = "magnitude";

const FAVOURITES = ["vonMisesTop", "vonMises", "temperature", "displacement"];

export const fieldsOf = ({ nodeFields, cellFields }: VtuContent) => [...nodeFields, ...cellFields];

export const nodeValuesOf = ({ nodeFields }: VtuContent, name: string) =>
  nodeFields.find((one) => one.name === name)?.values;

export const hasField = (grid: VtuContent, name: string) => fieldsOf(grid).some((one) => one.name === name);

export function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export const isMode = ({ scalars }: VtuContent) =>
  ["generalisedMass", "bucklingFactor", "dampingRatio"].some((name) => scalars.has(name));

/** The field to show first. */
export function favouriteOf(grid: VtuContent): string {
  const names = fieldsOf(grid).map(({ name }) => name);
  return (isMode(grid) ? ["displacement"] : FAVOURITES).find((name) => names.includes(name)) ?? names[0] ?? "";
}

export function choicesOf({ components }: ResultField): readonly string[] {
  return components.join() === "x,y,z" ? [MAGNITUDE, ...components] : components;
}

/** One number for each vertex, or NaN. */
export function valuesOn(
  { nodes, cells, covers }: Surface,
  grid: VtuContent,
  name: string,
  component: string,
): Float32Array {
  const [field, result] = [fieldsOf(grid).find((one) => one.name === name), new Float32Array(nodes.length)];
  if (!field) return result.fill(Number.NaN);
  const { values, components } = field;
  const [width, index] = [components.length || 1, Math.max(0, components.indexOf(component))];
  const at = (item: number) =>
    component === MAGNITUDE
      ? Math.sqrt(values[3 * item] ** 2 + values[3 * item + 1] ** 2 + values[3 * item + 2] ** 2)
      : values[width * item + index];
  const onCells = grid.cellFields.includes(field);
  for (let vertex = 0; vertex < nodes.length; vertex++) {
    result[vertex] = at(onCells ? covers[vertex] : nodes[vertex]);
    if (onCells && Number.isNaN(result[vertex])) result[vertex] = at(cells[vertex]);
  }
  return result;
}

/** The least and the largest finite value, if there is one. */
export function rangeOf(values: ArrayLike<number>): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) continue;
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  return low <= high ? [low, high] : undefined;
}

/**
 * A round factor that makes small displacements visible. Contact is shown as it is, since magnified bodies would
 * overlap.
 */
export function fittingScale(grid: VtuContent, size: number): number {
  const largest = Math.max(...(rangeOf(nodeValuesOf(grid, "displacement") ?? []) ?? [0]).map(Math.abs));
  const wanted = (0.05 * size) / largest;
  if (largest === 0 || (!isMode(grid) && (wanted < 2 || hasField(grid, "gap")))) return 1;
  return Number(wanted.toPrecision(1));
}
