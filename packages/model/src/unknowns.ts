import { type Mesh, nodeCount, nodeLabel } from "@fe/mesh";
import { InputError } from "./errors.ts";
import type { Field } from "./field.ts";

/** The numbering of all unknowns of a model, supported and linked ones too. */
export interface Unknowns {
  readonly count: number;
  readonly fields: readonly Field[];
  /** For each unknown, its index in `fields`. */
  readonly fieldOf: Uint16Array;
  /** For each unknown, its node, or −1. */
  readonly nodeOf: Int32Array;
  /** For each unknown, its node or one that it is near. */
  readonly placeOf: Int32Array;
  /** Whether an unknown is a motion, rather than a multiplier or something else that only follows motions. */
  isMotion(unknown: number): boolean;
  /** The unknown at `node * field.components.length + component`, or −1 where the node does not carry it. */
  table(field: Field): Int32Array;
  /** The unknown that a node carries under a component's name such as "ux", or −1. */
  find(node: number, component: string): number;
  /** For messages, such as "uz of node 12". */
  describe(unknown: number): string;
}

/** Collects what terms ask for, then numbers it: unknowns of no node first, then node by node. */
export function unknownsBuilder(mesh: Mesh) {
  const tables = new Map<Field, Int32Array>();
  const nodeless: Field[] = [];
  const places: number[] = [];
  const WANTED = 0;

  function table(field: Field): Int32Array {
    return tables.get(field) ?? new Int32Array(nodeCount(mesh) * field.components.length).fill(-1);
  }

  function addAtNodes(field: Field, nodes: ArrayLike<number>, components: readonly number[]): void {
    for (const other of tables.keys()) {
      const shared = other !== field && field.components.find((name) => other.components.includes(name));
      if (shared)
        throw new InputError(
          `another field, "${other.name}", has the component "${shared}": share one Field object, or use other names`,
        );
    }
    const slots = table(field);
    tables.set(field, slots);
    const width = field.components.length;
    for (let i = 0; i < nodes.length; i++) for (const c of components) slots[nodes[i] * width + c] = WANTED;
  }

  function addNodeless(field: Field, near: ArrayLike<number>, count: number): number {
    for (let i = 0; i < near.length * count; i++) {
      nodeless.push(field);
      places.push(near[Math.floor(i / count)]);
    }
    return nodeless.length - near.length * count;
  }

  function number(): Unknowns {
    const fields = [...new Set([...tables.keys(), ...nodeless])];
    const slotsOf = [...tables.values()];
    const fieldOf = nodeless.map((field) => fields.indexOf(field));
    const nodeOf = nodeless.map(() => -1);
    for (let node = 0; node < nodeCount(mesh); node++) {
      for (let f = 0; f < slotsOf.length; f++) {
        const width = fields[f].components.length;
        for (let slot = node * width; slot < (node + 1) * width; slot++) {
          if (slotsOf[f][slot] !== WANTED) continue;
          slotsOf[f][slot] = nodeOf.length;
          nodeOf.push(node);
          fieldOf.push(f);
        }
      }
    }
    const find = (node: number, component: string) => {
      for (const [{ components }, slots] of tables) {
        const index = components.indexOf(component);
        if (index >= 0) return slots[node * components.length + index];
      }
      return -1;
    };
    const describe = (unknown: number) => {
      const [field, node] = [fields[fieldOf[unknown]], nodeOf[unknown]];
      if (node < 0 && field.moves) return `the ${field.name}`;
      if (node < 0) return `the ${field.name} at node ${nodeLabel(mesh, places[unknown])}`;
      const component = field.components.find((name) => find(node, name) === unknown) ?? field.name;
      return `${component} of node ${nodeLabel(mesh, node)}`;
    };
    const numbering = { fieldOf: Uint16Array.from(fieldOf), nodeOf: Int32Array.from(nodeOf) };
    const placeOf = numbering.nodeOf.map((node, unknown) => places[unknown] ?? node);
    const isMotion = (unknown: number) => nodeOf[unknown] >= 0 || !!fields[fieldOf[unknown]].moves;
    return { count: nodeOf.length, fields, ...numbering, placeOf, isMotion, table, find, describe };
  }

  return { nodeless: () => nodeless.length, fields: () => [...tables.keys()], table, addAtNodes, addNodeless, number };
}
