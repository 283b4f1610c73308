import { cellCount, extent, nodeCount } from "@fe/mesh";
import { displacement, fieldOutput, type Output, type ResultField, rotation, type Snapshot } from "@fe/model";
import { type System, takeSnapshot } from "@fe/model/internal";

/** A small motion over all unknowns, and what gives the residual behind its reactions. */
export interface Shape {
  readonly values: Float64Array;
  residual?(): Float64Array;
}

/**
 * The fields of a small motion: its stresses too, if every part is linear. `loadFactor` is that of its thermal strains.
 */
export function snapshotOf(
  system: System,
  { values, residual }: Shape,
  scalars: Readonly<Record<string, number>>,
  { time, loadFactor } = { time: 0, loadFactor: 0 },
): Snapshot {
  const { unknowns, userMesh } = system.model;
  const parts = system.terms.filter(({ holds, isLoad }) => !holds && !isLoad);
  const own = [displacement, rotation]
    .filter((field) => unknowns.fields.includes(field))
    .flatMap((field): Output[] => [
      fieldOutput(field.name, field, unknowns, () => values),
      ...(residual
        ? [fieldOutput(`${field.reaction}`, field, unknowns, () => system.reduction.reactions(residual()))]
        : []),
    ]);
  const theirs = parts.every(({ tangent }) => tangent?.constant ?? true)
    ? parts.flatMap(({ outputs = [] }) => outputs)
    : [];
  const state = { values, previous: values, time, timeStep: 0, loadFactor };
  const snapshot = takeSnapshot(userMesh, [...own, ...theirs], Object.entries(scalars), state);
  return { ...snapshot, scalars: new Map(Object.entries(scalars)) };
}

/** These are not linear in the motion. */
const DIRECTIONS = ["normal", "sectionAxis"];

/** The vectors and tensors of a complex motion. Each has its real part under its own name, and three more fields. */
export function complexSnapshot(real: Snapshot, imaginary: Snapshot, system: System): Snapshot {
  const { userMesh: mesh } = system.model;
  const quantities = system.terms.flatMap(({ outputs = [] }) => outputs.map(({ quantity }) => quantity));
  const scalarNames = quantities.flatMap(({ name, components, derived = {} }) => [
    ...(components.length === 0 ? [name] : []),
    ...Object.keys(derived),
  ]);
  const parts: Record<string, (a: number, b: number) => number> = {
    "": (a) => a,
    Imaginary: (_, b) => b,
    Amplitude: Math.hypot,
    Phase: (a, b) => (180 * Math.atan2(b, a)) / Math.PI,
  };
  const outputs = real.fieldNames
    .filter((name) => !scalarNames.includes(name) && !DIRECTIONS.includes(name))
    .flatMap((name) => {
      const { components = ["x", "y", "z"], onCells } = quantities.find((known) => known.name === name) ?? {};
      return Object.entries(parts).map(
        ([suffix, part]): Output => ({
          quantity: { name: name + suffix, components, onCells, combine: "sum" },
          contribute(_, add) {
            const [a, b] = [real, imaginary].map((snapshot): ResultField["values"] => snapshot.field(name).values);
            for (let item = 0, count = (onCells ? cellCount : nodeCount)(mesh); item < count; item++) {
              const at = item * components.length;
              add(
                item,
                components.map((_, k) => part(a[at + k], b[at + k])),
              );
            }
          },
        }),
      );
    });
  const values = new Float64Array();
  const state = { values, previous: values, time: 0, timeStep: 0, loadFactor: 0 };
  return { ...takeSnapshot(mesh, outputs, [...real.scalars], state), scalars: real.scalars };
}

/** The unknown of the largest translation or, in a motion that only turns, of the largest rotation. */
export function leadOf({ model: { unknowns, mesh } }: System, sizes: Float64Array): number {
  const { fields, fieldOf } = unknowns;
  const [moving, turning] = [displacement, rotation].map((field) => fields.indexOf(field));
  const [moves, turns] = [moving, turning].map((field) => largestOf(sizes, fieldOf, field));
  const isMoving = turning < 0 || moves > 1e-6 * extent(mesh) * turns;
  // Of those that symmetry makes equal, round-off must not choose.
  return firstReaching(sizes, fieldOf, isMoving ? moving : turning, (1 - 1e-6) * (isMoving ? moves : turns));
}

function largestOf(sizes: Float64Array, fieldOf: Uint16Array, field: number): number {
  let largest = 0;
  for (let i = 0; i < sizes.length; i++)
    if (fieldOf[i] === field && Math.abs(sizes[i]) > largest) largest = Math.abs(sizes[i]);
  return largest;
}

function firstReaching(sizes: Float64Array, fieldOf: Uint16Array, field: number, least: number): number {
  for (let i = 0; i < sizes.length; i++) if (fieldOf[i] === field && Math.abs(sizes[i]) >= least) return i;
  return -1;
}
