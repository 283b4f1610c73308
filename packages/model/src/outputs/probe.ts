import { cellLabel, type Mesh, nodeLabel, type Selection, selectCells } from "@fe/mesh";
import { suggestion } from "@fe/mesh/internal";
import { InputError, requireChoice } from "../errors.ts";
import { describeSelection, requireNodes } from "../selection.ts";
import type { ResultField } from "./output.ts";

/** One number out of a field. */
export interface Probe {
  readonly field: string;
  /** Such as "x" or "xy". A scalar field takes none. */
  readonly component?: string;
  /**
   * One node, or one cell for a field on cells, unless `reduce` is given; then it defaults to everywhere. Those that
   * lack the field do not count.
   */
  readonly on?: Selection;
  readonly reduce?: "min" | "max" | "sum" | "mean";
}

/** Throws an InputError if the probe does not name exactly one number. */
export function probeField(mesh: Mesh, field: ResultField, { component, on, reduce }: Probe): number {
  const width = field.components.length || 1;
  const index = componentIndex(field, component);
  if (reduce !== undefined) requireChoice("reduce", reduce, ["min", "max", "sum", "mean"]);
  const item = field.onCells ? "cell" : "node";
  if (on === undefined && !reduce) throw new InputError(`give "on" with one ${item}, or "reduce"`);
  const selection = on ?? { all: true };
  const items = field.onCells ? selectCells(mesh, selection) : requireNodes(mesh, selection);
  if (!reduce && items.length > 1) {
    throw new InputError(
      `${describeSelection(selection)} holds ${items.length} ${item}s: select one, or give "reduce"`,
    );
  }
  const values = Array.from(items, (k) => field.values[k * width + index]).filter((v) => !Number.isNaN(v));
  if (values.length === 0) {
    const labelOf = field.onCells ? cellLabel : nodeLabel;
    const where =
      items.length === 1 ? `${item} ${labelOf(mesh, items[0])}` : `any ${item} of ${describeSelection(selection)}`;
    throw new InputError(`${field.name} does not exist at ${where}`);
  }
  if (reduce === "min" || reduce === "max") return values.reduce((a, b) => Math[reduce](a, b));
  const sum = values.reduce((a, b) => a + b);
  return reduce === "mean" ? sum / values.length : sum;
}

function componentIndex({ name, components }: ResultField, component: string | undefined): number {
  if (components.length === 0) {
    if (component !== undefined) throw new InputError(`${name} is a scalar, and has no component "${component}"`);
    return 0;
  }
  if (component === undefined) throw new InputError(`${name} needs a component: ${components.join(", ")}`);
  if (components.includes(component)) return components.indexOf(component);
  throw new InputError(`${name} has no component "${component}". ${suggestion(component, components)}`);
}
