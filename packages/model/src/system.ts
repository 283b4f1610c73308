import type { SparseMatrix } from "@fe/linalg";
import { diagonalAtRest, type TangentRoom, tangentAssembler } from "./assembly/tangent.ts";
import { heldBubbles } from "./bubbles.ts";
import { matrixProjector } from "./constraints/project.ts";
import { createReduction, type Reduction } from "./constraints/reduction.ts";
import { InputError, locateErrors, StepFailure } from "./errors.ts";
import { displacement, rotation } from "./field.ts";
import type { Inequalities } from "./inequalities.ts";
import type { Model } from "./model.ts";
import { fieldOutput } from "./outputs/output.ts";
import { type LiveSnapshot, takeSnapshot } from "./outputs/snapshot.ts";
import { Orientations } from "./rotations/orientations.ts";
import { largeRotationOutputs, turningNodes } from "./rotations/outputs.ts";
import type { Constraint, Restraint, State, Term } from "./term.ts";
import { addScaled } from "./vector.ts";

export interface Residual {
  /** Internal minus external force on every unknown, before supports and links. */
  readonly values: Float64Array;
  /** For each of the model's fields, the largest entry that any one term adds: what the residual is small against. */
  readonly scales: Float64Array;
  /** Once the system has been weighed: what each term has added, before its weight. */
  readonly shares?: readonly (Float64Array | undefined)[];
}

export interface SavedSystem {
  readonly terms: ReadonlyMap<string, unknown>;
  readonly orientations: Float64Array;
  /** Whether the whole stiffness at rest was needed. */
  readonly hasDiagonal: boolean;
}

/** The equations of a model, with the history of one solution. This is all that a driver sees. */
export interface System {
  readonly model: Model;
  /** In the order of the model's. */
  readonly terms: readonly Term[];
  readonly reduction: Reduction;
  /**
   * From now on, multiplies every term that `holds` nothing by a weight, as a time scheme does, and keeps each term's
   * share of a residual. Constant tangents are assembled again.
   */
  weigh(weight: number): void;
  /** Lets nonsmooth terms follow a trial state. Returns whether all have settled. */
  update(state: State): boolean;
  /** Asks every term whether a converged state is final. */
  accept(state: State, restraint: Restraint): boolean;
  /** Flags the unknowns that some term may come to hold. */
  readonly holdable: Uint8Array;
  /** The largest share of an increment, up to 1, that every term can follow. */
  reach(increment: Float64Array, restraint: Restraint): number;
  warn(message: string): void;
  residual(state: State): Residual;
  /**
   * The tangent over all unknowns, valid until the next call. It is the same object while every term is constant, and
   * has the same `columnIndices` while its pattern holds. With `keepMild`, the mild terms are those of the last call.
   */
  tangent(state: State, keepMild?: boolean): SparseMatrix;
  /** It may be set before the first tangent, to go on where another solution has stopped. */
  readonly room: TangentRoom;
  /** A matrix over all unknowns, reduced to the free ones. Valid until the next call. */
  project(matrix: SparseMatrix): SparseMatrix;
  /** Whether the tangent of every term is constant. */
  isLinear(): boolean;
  inequalities(): Inequalities[];
  commit(state: State): void;
  rollback(): void;
  /** A copy of all history, after a commit. Throws an InputError if some term cannot save its own. */
  save(): SavedSystem;
  /** Goes back to a saved history and its `state`. A term that is not in it stays as it is. */
  restore(saved: SavedSystem, state: State): void;
  /** The results at a committed state, whose residual gives the reactions. */
  snapshot(state: State, residual: Float64Array): LiveSnapshot;
}

/** Returns the first unknown whose force is not finite, or −1. */
function addShare(share: Float64Array, weight: number, fieldOf: Uint16Array, { values, scales }: Residual): number {
  for (let i = 0; i < share.length; i++) {
    const force = weight * share[i];
    if (force === 0) continue;
    if (!Number.isFinite(force)) return i;
    values[i] += force;
    if (Math.abs(force) > scales[fieldOf[i]]) scales[fieldOf[i]] = Math.abs(force);
  }
  return -1;
}

/** Builds the terms of a model afresh. `onWarning` hears each warning once. Their loops may use so many `threads`. */
export function createSystem(model: Model, onWarning: (message: string) => void = console.warn, threads = 1): System {
  const { unknowns } = model;
  const warned = new Set<string>();
  const sources = new Map<Constraint, string>();
  const warn = (message: string) => {
    if (!warned.has(message)) onWarning(message);
    warned.add(message);
  };
  const diagonals: Partial<Record<"holdable" | "all", Float64Array>> = {};
  let time = 0;
  const stiffness = (only: "holdable" | "all" = "all") => {
    const elements = terms.filter(({ holds }) => !holds);
    diagonals[only] ??= diagonalAtRest(unknowns.count, elements, time, only === "all" ? undefined : holdable);
    return diagonals[only];
  };
  const reduce: Reduction["reduce"] = (some, coefficients) => reduction.reduce(some, coefficients);
  const tied = new Uint8Array(unknowns.count);
  const isUntied = (unknown: number) => tied[unknown] === 0;
  const orientations = new Orientations(
    model.largeRotations ? turningNodes(unknowns) : [],
    (unknown) => reduce([unknown], [1]).size === 0,
  );
  const context = { ...model, reduce, isUntied, stiffness, orientations, threads, terms: () => terms };
  const terms: Term[] = model.terms.map(({ name, build }) => {
    const term = locateErrors(name, () => build({ ...context, warn: (text) => warn(`${name}: ${text}`) }));
    for (const constraint of term.constraints ?? []) sources.set(constraint, name);
    return term;
  });
  const named = new Set([...sources.keys()].flatMap((constraint) => constraint.unknowns));
  for (const unknown of model.passive) {
    if (!named.has(unknown))
      sources.set({ kind: "support", unknowns: [unknown], coefficients: [1] }, "a rigid surface");
  }
  for (const held of heldBubbles(model.mesh, model.bubbles, unknowns.table(displacement), named))
    sources.set(held, "a held face");
  const reduction: Reduction = createReduction(model, sources);
  for (const constraint of sources.keys()) for (const unknown of constraint.unknowns) tied[unknown] = 1;
  const holdable = new Uint8Array(unknowns.count);
  for (const { holds = [] } of terms) for (const unknown of holds) holdable[unknown] = 1;
  const each = <T>(work: (term: Term, index: number) => T) =>
    terms.map((term, i) => locateErrors(model.terms[i].name, () => work(term, i)));
  const keys = model.terms.map(({ name, origin }) => origin?.key ?? name);
  const scratch = new Float64Array(unknowns.count);
  let weight: number | undefined;
  const weightOf = ({ holds }: Term) => (holds ? 1 : (weight ?? 1));
  const room: TangentRoom = {};
  let assembleTangent = tangentAssembler(unknowns.count, terms, weightOf, room);

  function residual(state: State): Residual {
    const sum = { values: new Float64Array(unknowns.count), scales: new Float64Array(unknowns.fields.length) };
    const shares = each((term, t) => {
      if (!term.assemble) return undefined;
      const share = weight === undefined ? scratch.fill(0) : new Float64Array(unknowns.count);
      term.assemble(state, share);
      const stray = addShare(share, weightOf(term), unknowns.fieldOf, sum);
      if (stray >= 0)
        throw new StepFailure(
          `${model.terms[t].name} gives ${share[stray]} as the force on ${unknowns.describe(stray)}`,
        );
      return share;
    });
    if (state.fading) addScaled(sum.values, -state.fading.share, state.fading.forces);
    return weight === undefined ? sum : { ...sum, shares };
  }

  function snapshot(state: State, balance: Float64Array): LiveSnapshot {
    const own = unknowns.fields
      .filter((_, f) => unknowns.nodeOf[unknowns.fieldOf.lastIndexOf(f)] >= 0)
      .flatMap((field) => {
        const reactions = () => reduction.reactions(balance);
        if (field === rotation && model.largeRotations) return largeRotationOutputs(unknowns, orientations, reactions);
        const values = fieldOutput(field.name, field, unknowns, (at) => at.values);
        return field.reaction ? [values, fieldOutput(field.reaction, field, unknowns, reactions)] : [values];
      });
    const totals = each((term) => term.totals?.(state) ?? {}).flatMap((some, i) =>
      Object.entries(some).map(([key, value]) => [`${model.terms[i].name}.${key}`, value] as const),
    );
    return takeSnapshot(model.userMesh, [...own, ...terms.flatMap((term) => term.outputs ?? [])], totals, state);
  }

  return {
    model,
    terms,
    reduction,
    weigh(given) {
      weight = given;
      assembleTangent = tangentAssembler(unknowns.count, terms, weightOf, room);
    },
    update(state) {
      time = state.time;
      return each((term) => term.update?.(state) ?? true).every(Boolean);
    },
    accept: (state, restraint) => each((term) => term.accept?.(state, restraint) ?? true).every(Boolean),
    holdable,
    room,
    reach: (increment, restraint) => Math.min(1, ...terms.map((term) => term.reach?.(increment, restraint) ?? 1)),
    warn,
    residual,
    tangent: (state, keepMild) => assembleTangent(state, keepMild),
    project: matrixProjector(reduction.basis, reduction.free),
    isLinear: () => terms.every(({ tangent }) => tangent?.constant ?? true),
    inequalities: () => terms.flatMap((term) => term.inequalities?.() ?? []),
    commit(state) {
      each((term) => term.commit?.(state));
      orientations.commit(state);
    },
    rollback: () => void each((term) => term.rollback?.()),
    save() {
      const histories = each((term) => {
        if (term.commit && !term.save) throw new InputError("it has a history, but no save and restore");
        return term.save?.();
      }).map((history, i): [string, unknown] => [keys[i], history]);
      return structuredClone({
        terms: new Map(histories),
        orientations: orientations.save(),
        hasDiagonal: !!diagonals.all,
      });
    },
    restore(saved, state) {
      // Terms with a history no longer show their stiffness at rest.
      if (holdable.includes(1)) stiffness("holdable");
      if (saved.hasDiagonal) stiffness();
      orientations.restore(saved.orientations, state.values);
      for (const [i, key] of keys.entries())
        if (saved.terms.has(key)) terms[i].restore?.(structuredClone(saved.terms.get(key)));
      // Terms that hold have saved how they follow a state. The others find it again, unless no step has led to it.
      if (state.timeStep > 0) each((term) => term.holds ?? term.update?.(state));
    },
    snapshot,
  };
}
