import { cellCount, nodeCount } from "../access.ts";
import { MeshError } from "../error.ts";
import type { Mesh } from "../mesh.ts";

/** Values at every node, or every cell, of a mesh. */
export interface ResultField {
  readonly name: string;
  /** The components' names. A scalar has one or none. */
  readonly components: readonly string[];
  /** `values[item * components.length + component]`, NaN where the field is not defined. */
  readonly values: Float64Array;
}

/** The fields of one time. */
export interface Frame {
  readonly time?: number;
  readonly nodeFields?: readonly ResultField[];
  /** With values for every cell of the mesh. */
  readonly cellFields?: readonly ResultField[];
}

/** Throws a MeshError, in the name of a `writer`, for fields of the wrong size or with one name twice. */
export function checkFrame(writer: string, mesh: Mesh, { time = 0, nodeFields = [], cellFields = [] }: Frame): void {
  const error = (cause: string) => new MeshError(`${writer}: ${cause}`);
  if (!Number.isFinite(time)) throw error(`a time is ${time}.`);
  for (const [kind, fields, count] of [
    ["node", nodeFields, nodeCount(mesh)],
    ["cell", cellFields, cellCount(mesh)],
  ] as const) {
    for (const [i, { name, components, values }] of fields.entries()) {
      if (name === "") throw error(`a ${kind} field has no name.`);
      if (fields.findIndex((field) => field.name === name) < i) throw error(`two ${kind} fields are called "${name}".`);
      const width = components.length || 1;
      if (values.length !== count * width)
        throw error(`the field "${name}" has ${values.length} values, not ${width} for each of ${count} ${kind}s.`);
    }
  }
}

/**
 * The values of some items, with the components that are named. Those that the field lacks are zero where it is
 * defined.
 */
export function tableOf(
  { components, values }: ResultField,
  items: ArrayLike<number>,
  names = components,
): Float64Array {
  const width = components.length || 1;
  const sources = components.length > 0 ? names.map((name) => components.indexOf(name)) : [0];
  const table = new Float64Array(items.length * sources.length);
  for (let i = 0, at = 0; i < items.length; i++) {
    const start = items[i] * width;
    const filler = Number.isNaN(values[start]) ? Number.NaN : 0;
    for (const source of sources) table[at++] = source < 0 ? filler : values[start + source];
  }
  return table;
}

/**
 * Viewers know vectors and symmetric tensors by the count and the order of their components, and not by their names.
 */
export function natureOf({ components }: ResultField): "vector" | "tensor" | undefined {
  const names = components.toSorted().join(" ");
  if (names === "x y" || names === "x y z") return "vector";
  return names === "xx xy yy zz" || names === "xx xy xz yy yz zz" ? "tensor" : undefined;
}

/** For each item, the index of the list of groups that it stands in. The first list is empty. */
export function familiesOf(groups: ReadonlyMap<string, Int32Array>, count: number) {
  const [familyOf, families]: [Int32Array, string[][]] = [new Int32Array(count), [[]]];
  for (const [name, members] of groups) {
    const successors = new Map<number, number>();
    for (const member of members) {
      const before = familyOf[member];
      if (!successors.has(before)) successors.set(before, families.push([...families[before], name]) - 1);
      familyOf[member] = successors.get(before) ?? 0;
    }
  }
  return { familyOf, families };
}

/** The file's own numbers, if all are distinct positive integers that 32 bits hold; or else 1, 2 and so on. */
export function numbersOf(labels: Mesh["nodeLabels"], count: number): Int32Array {
  const own = Int32Array.from(labels ?? [], (label) => (typeof label === "number" && label < 2 ** 31 ? label : 0));
  const isSound = own.length === count && own.toSorted().every((tag, k, all) => tag > (all[k - 1] ?? 0));
  return isSound ? own : Int32Array.from({ length: count }, (_, k) => k + 1);
}
