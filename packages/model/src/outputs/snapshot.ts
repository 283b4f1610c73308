import { cellCount, type Mesh, nodeCount } from "@fe/mesh";
import { suggestion } from "@fe/mesh/internal";
import { InputError } from "../errors.ts";
import type { State } from "../term.ts";
import { combineOutputs, type Output, type ResultField } from "./output.ts";
import { type Probe, probeField } from "./probe.ts";

/** The results of one converged state, on the user's mesh. A field is computed when it is first asked for. */
export interface Snapshot {
  readonly mesh: Mesh;
  readonly fieldNames: readonly string[];
  /**
   * Numbers of the whole model, such as "loadFactor" and the totals of contact zones. A probe reads one as a field,
   * without `on`.
   */
  readonly scalars: ReadonlyMap<string, number>;
  /** Throws an InputError if the model has no such field. */
  field(name: string): ResultField;
  probe(probe: Probe): number;
}

/** A snapshot as its driver holds it. It reads the terms' history, so the driver must end it before they move on. */
export interface LiveSnapshot extends Snapshot {
  /** From now on, only fields that were already asked for can be read. */
  expire(): void;
  isExpired(): boolean;
}

export function takeSnapshot(
  mesh: Mesh,
  outputs: readonly Output[],
  totals: readonly (readonly [string, number])[],
  state: State,
): LiveSnapshot {
  const makers = new Map<string, () => ResultField>();
  const fields = new Map<string, ResultField>();
  const scalars = new Map([["loadFactor", state.loadFactor], ...totals]);
  let expired = false;

  for (const { quantity } of outputs) {
    const shares = () => outputs.filter((output) => output.quantity.name === quantity.name);
    const count = quantity.onCells ? cellCount(mesh) : nodeCount(mesh);
    makers.set(quantity.name, () => combineOutputs(shares(), state, count));
    for (const [name, derive] of Object.entries(quantity.derived ?? {})) {
      makers.set(name, () => {
        const { values, components, onCells } = field(quantity.name);
        const width = components.length || 1;
        const atNode = (_: unknown, node: number) => derive(values.subarray(node * width, (node + 1) * width));
        return { name, components: [], values: Float64Array.from({ length: count }, atNode), onCells };
      });
    }
  }

  function field(name: string): ResultField {
    const known = fields.get(name);
    if (known) return known;
    const make = makers.get(name);
    if (!make) throw noSuchField(name, [...makers.keys(), ...scalars.keys()]);
    if (expired) throw notKept(name);
    const made = make();
    fields.set(name, made);
    return made;
  }

  return {
    mesh,
    fieldNames: [...makers.keys()],
    field,
    scalars,
    probe(probe) {
      const scalar = scalars.get(probe.field);
      return scalar === undefined ? probeField(mesh, field(probe.field), probe) : probeScalar(scalar, probe);
    },
    isExpired: () => expired,
    expire() {
      expired = true;
    },
  };
}

/** The results of two models on one mesh. Where both have a name, the second wins. */
export function joinSnapshots(first: LiveSnapshot, second: LiveSnapshot): LiveSnapshot {
  const fieldNames = [...new Set([...second.fieldNames, ...first.fieldNames])];
  const scalars = new Map([...first.scalars, ...second.scalars]);
  const ownerOf = (name: string) => {
    const owner = [second, first].find((one) => one.fieldNames.includes(name) || one.scalars.has(name));
    if (!owner) throw noSuchField(name, [...fieldNames, ...scalars.keys()]);
    return owner;
  };
  return {
    mesh: second.mesh,
    fieldNames,
    scalars,
    field: (name) => ownerOf(name).field(name),
    probe: (probe) => ownerOf(probe.field).probe(probe),
    isExpired: second.isExpired,
    expire() {
      for (const one of [first, second]) one.expire();
    },
  };
}

/** What is left of a snapshot that has given up its fields. */
export function spentSnapshot(mesh: Mesh, { fieldNames, scalars }: Pick<Snapshot, "fieldNames" | "scalars">): Snapshot {
  const field = (name: string) => {
    throw fieldNames.includes(name) ? notKept(name) : noSuchField(name, [...fieldNames, ...scalars.keys()]);
  };
  const probe = (probe: Probe) => probeScalar(scalars.get(probe.field) ?? field(probe.field), probe);
  return { mesh, fieldNames, scalars, field, probe };
}

function probeScalar(scalar: number, { field, on, component, reduce }: Probe): number {
  if (on ?? component ?? reduce) throw new InputError(`${field} is one number, and takes no on, component or reduce`);
  return scalar;
}

function notKept(name: string): InputError {
  return new InputError(`${name} was not kept for this step: read it in onStep, or pass keep: "all"`);
}

function noSuchField(name: string, known: readonly string[]): InputError {
  if (known.includes(name)) return new InputError(`${name} is one number, and no field: read it with a probe`);
  return new InputError(`the model has no field "${name}". ${suggestion(name, known)}`);
}
