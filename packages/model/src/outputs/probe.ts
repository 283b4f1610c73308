import { type Mesh, nodeLabel, type Selection, suggestion } from "@fe/mesh";
import { InputError } from "../errors.ts";
import { describeSelection, requireNodes } from "../selection.ts";
import type { NodeField } from "./output.ts";

/** One number out of a field. */
export interface Probe {
  readonly field: string;
  /** Such as "x" or "xy". A scalar field takes none. */
  readonly component?: string;
  /** One node, unless `reduce` is given; then it defaults to everywhere. Nodes that lack the field do not count. */
  readonly on?: Selection;
  readonly reduce?: "min" | "max" | "sum" | "mean";
}

/** Throws an InputError if the probe does not name exactly one number. */
export function probeField(mesh: Mesh, field: NodeField, { component, on, reduce }: Probe): number {
  const width = field.components.length || 1;
  const index = componentIndex(field, component);
  if (on === undefined && !reduce) throw new InputError('give "on" with one node, or "reduce"');
  const selection = on ?? { all: true };
  const nodes = requireNodes(mesh, selection);
  if (!reduce && nodes.length > 1) {
    throw new InputError(`${describeSelection(selection)} holds ${nodes.length} nodes: select one, or give "reduce"`);
  }
  const values = Array.from(nodes, (node) => field.values[node * width + index]).filter((v) => !Number.isNaN(v));
  if (values.length === 0) {
    const where =
      nodes.length === 1 ? `node ${nodeLabel(mesh, nodes[0])}` : `any node of ${describeSelection(selection)}`;
    throw new InputError(`${field.name} does not exist at ${where}`);
  }
  if (reduce === "min" || reduce === "max") return values.reduce((a, b) => Math[reduce](a, b));
  const sum = values.reduce((a, b) => a + b);
  return reduce === "mean" ? sum / values.length : sum;
}

function componentIndex({ name, components }: NodeField, component: string | undefined): number {
  if (components.length === 0) {
    if (component !== undefined) throw new InputError(`${name} is a scalar, and has no component "${component}"`);
    return 0;
  }
  if (component === undefined) throw new InputError(`${name} needs a component: ${components.join(", ")}`);
  if (components.includes(component)) return components.indexOf(component);
  throw new InputError(`${name} has no component "${component}". ${suggestion(component, components)}`);
}
