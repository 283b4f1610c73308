import { cellCount, cellLabel, type Mesh } from "@fe/mesh";
import { bubble, makeBubbles } from "./bubbles.ts";
import type { BodyLoad, Context, Given, Part, Plan, Space, TermDefinition } from "./definition.ts";
import { InputError, locateErrors } from "./errors.ts";
import { componentsIn, type Field } from "./field.ts";
import { describeSelection } from "./selection.ts";
import type { Term } from "./term.ts";
import { unknownsBuilder } from "./unknowns.ts";

/** A mesh with its terms and numbered unknowns. It holds no history, so it can be solved any number of times. */
export interface Model
  extends Omit<Context, "warn" | "reduce" | "isUntied" | "stiffness" | "threads" | "terms" | "orientations"> {
  /** The mesh as it was given, on which results lie. `mesh` is the one that the terms have prepared. */
  readonly userMesh: Mesh;
  /** @internal */
  readonly terms: readonly { readonly name: string; build(context: Context): Term; readonly origin?: Origin }[];
}

/** What a term's definition has brought into a model. */
interface Origin {
  readonly definition: TermDefinition;
  /** Its name among all definitions, under which its history is saved. */
  readonly key: string;
  readonly isPart: boolean;
  /** Those that no node carries. */
  readonly unknowns: readonly number[];
  readonly published: readonly (Given | BodyLoad)[];
}

/** Composes terms on a mesh, in any order. Throws an InputError that names the term at fault. */
export function createModel(userMesh: Mesh, definitions: readonly TermDefinition[]): Model {
  const names = distinctNames(definitions);
  const space: Space = {
    dimension: agreeOn("dimension", definitions, names) ?? 3,
    axisymmetric: agreeOn("axisymmetric", definitions, names) ?? false,
  };
  const mesh = definitions.reduce(
    (before, definition, i) => locateErrors(names[i], () => definition.prepare?.(before) ?? before),
    userMesh,
  );

  const builder = unknownsBuilder(mesh);
  const parts: Part[] = [];
  const givens: Given[] = [];
  const bodyLoads: BodyLoad[] = [];
  const wishes: { field: Field; nodes: number[] }[] = [];
  const bulging = new Set<number>();
  const owners = new Int32Array(cellCount(mesh)).fill(-1);
  const partOf = (cell: number) => parts[owners[cell]];
  const plan: Plan = {
    ...space,
    mesh,
    parts,
    partOf,
    get largeRotations() {
      return parts.some(({ large }) => large);
    },
    get fields() {
      return builder.fields();
    },
    addUnknowns: (field, nodes, components = componentsIn(field, space.dimension)) =>
      builder.addAtNodes(field, nodes, components),
    addPassiveUnknowns: (field, nodes) => wishes.push({ field, nodes: Array.from(nodes) }),
    addNodelessUnknowns: builder.addNodeless,
    addBubbles(faces) {
      for (const face of faces) bulging.add(face);
    },
    addGiven: (given) => givens.push(given),
    addBodyLoad: (load) => bodyLoads.push(load),
    addPart(part) {
      for (const cell of part.cells) {
        if (owners[cell] >= 0 && part.overlays) continue;
        if (owners[cell] >= 0 && !parts[owners[cell]].overlays) {
          throw new InputError(
            `element ${cellLabel(mesh, cell)} is already in the part on ${describeSelection(parts[owners[cell]].on)}`,
          );
        }
        owners[cell] = parts.length;
      }
      parts.push(part);
    },
  };
  const declare = (i: number) => {
    const before = { parts: parts.length, givens: givens.length, loads: bodyLoads.length, first: builder.nodeless() };
    const build = locateErrors(names[i], () => definitions[i].declare(plan));
    const origin: Origin = {
      definition: definitions[i],
      key: names[i],
      isPart: parts.length > before.parts,
      unknowns: Array.from({ length: builder.nodeless() - before.first }, (_, k) => before.first + k),
      published: [...givens.slice(before.givens), ...bodyLoads.slice(before.loads)],
    };
    return { name: names[i], build, origin };
  };
  const early = definitions.map((definition, i) => definition.space && declare(i));
  const terms = early.map((term, i) => term ?? declare(i));
  const unclaimed = wishes.flatMap(({ field, nodes }) => {
    const [table, components] = [builder.table(field), componentsIn(field, space.dimension)];
    const slots = nodes
      .flatMap((node) => components.map((c) => node * field.components.length + c))
      .filter((slot) => table[slot] < 0);
    builder.addAtNodes(field, nodes, components);
    return slots.map((slot) => ({ field, slot }));
  });
  const bubbles = makeBubbles(mesh, [...bulging], parts, (node) => {
    const first = builder.addNodeless(bubble, [node], space.dimension);
    return Int32Array.of(first, first + 1, space.dimension === 3 ? first + 2 : -1);
  });
  const unknowns = builder.number();
  const passive = unclaimed.map(({ field, slot }) => unknowns.table(field)[slot]);
  if (unknowns.count === 0) throw new InputError("the model has no unknowns: give it a part");
  return {
    ...space,
    userMesh,
    mesh,
    unknowns,
    passive,
    parts,
    givens,
    bodyLoads,
    bubbles,
    terms,
    partOf,
    largeRotations: plan.largeRotations,
  };
}

/** Terms that share a name are counted: "support 1", "support 2". */
export function distinctNames(definitions: readonly { readonly name: string }[]): string[] {
  const totals = new Map<string, number>();
  const ordinals = definitions.map(({ name }) => totals.set(name, (totals.get(name) ?? 0) + 1).get(name));
  return definitions.map(({ name }, i) => (totals.get(name) === 1 ? name : `${name} ${ordinals[i]}`));
}

function agreeOn<Key extends keyof Space>(key: Key, definitions: readonly TermDefinition[], names: readonly string[]) {
  const claims = definitions.map(({ space }) => space?.[key]);
  const first = claims.findIndex((claim) => claim !== undefined);
  const other = claims.findIndex((claim) => claim !== undefined && claim !== claims[first]);
  if (other < 0) return claims[first];
  const kind = (i: number) =>
    key === "dimension" ? `${claims[i]}-dimensional` : claims[i] ? "axisymmetric" : "not axisymmetric";
  throw new InputError(`${names[other]}: it is ${kind(other)}, but ${names[first]} is ${kind(first)}`);
}
