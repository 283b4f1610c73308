import type { Rayleigh } from "@fe/materials";
import type { Flux, Supply } from "./balance.ts";
import type { Inequalities } from "./inequalities.ts";
import type { Output } from "./outputs/output.ts";

/** A trial or converged state of a model. */
export interface State {
  /** The value of every unknown. */
  readonly values: Float64Array;
  /** The values at the last converged state. */
  readonly previous: Float64Array;
  readonly time: number;
  /** The time since the last converged state. */
  readonly timeStep: number;
  /** Multiplies every load and prescribed value. It is 1, but for the first sub-steps and under a control. */
  readonly loadFactor: number;
  /** Below 1 in the sub-steps of the first step: the share of an initial misfit, such as an overlap, that acts. */
  readonly ramp?: number;
  /**
   * The values from which the last iteration has led here. A thin part may take the stress in its geometric stiffness
   * as that iteration predicted it. That changes no solution, and spares many iterations.
   */
  readonly origin?: Float64Array;
  /**
   * @internal In the sub-steps after a change of loads or supports: the share that is still excused of what the start
   * lacked, in forces and in prescribed values.
   */
  readonly fading?: { readonly share: number; readonly forces: Float64Array; readonly lift: Float64Array };
  /** In a theta scheme: the weight of this state's residual. That of the last converged one has the rest. */
  readonly weight?: number;
  /** Result fields of a coupled model, by name, with their values node by node. */
  readonly imports?: ReadonlyMap<string, Float64Array>;
}

/** Blocks of unknowns that a tangent couples: `size` at a time, such as those of one element. */
export interface Couplings {
  readonly size: number;
  readonly unknowns: Int32Array;
}

/** What a term adds the blocks of its tangent, mass or damping to. */
export interface TangentSink {
  /**
   * Adds a dense block, stored by rows, that couples `unknowns` with one another. Negative unknowns are skipped.
   * The whole block must be filled, also when it is symmetric. Neither array is kept.
   */
  add(unknowns: ArrayLike<number>, block: ArrayLike<number>): void;
  /** If present, it flags the unknowns that matter. A term may then skip the cells that have none of them. */
  readonly only?: Uint8Array;
}

/** A linear condition on unknowns, which the model eliminates: Σ coefficient · unknown = loadFactor · value(time). */
export interface Constraint {
  readonly unknowns: readonly number[];
  readonly coefficients: readonly number[];
  /** Zero if absent. */
  readonly value?: (time: number) => number;
  /**
   * Supports come first and show as reactions. A "tie" places its first unknown, unless a support or another tie does.
   * A "weak" condition gives way to any other that it contradicts.
   */
  readonly kind: "support" | "link" | "tie" | "weak";
}

/** How a mass is wanted. */
export interface MassKind {
  /** Whether it couples no two nodes. */
  readonly lumped?: boolean;
  /** Whether it must stay right while the part turns. Otherwise it is that of the last converged state. */
  readonly turning?: boolean;
}

/** A direction in which contact holds: Σ coefficient · unknown gives way by `compliance` for each unit of force. */
export interface Closure {
  readonly unknowns: readonly number[];
  readonly coefficients: readonly number[];
  readonly compliance: number;
}

/** What bounds a motion: supports that are moving, the stiffness of the model, or for some body nothing at all. */
export type Restraint = "driven" | "held" | "loose";

/**
 * Anything that takes part in the equations: elements, loads, supports, contact. Every member is optional.
 *
 * The residual is internal minus external force, and the tangent is its derivative by the unknowns. A driver calls
 * `update`, then `assemble`, for each trial state, and ends each attempt at a step with `commit` or `rollback`.
 */
export interface Term {
  /**
   * Whether and how the term adds to the tangent. A constant one is assembled once, for as long as it says so. A mild
   * one changes only as much as the part turns, so a driver may keep it over small corrections. A geometric one
   * includes the `geometricStiffness`.
   */
  readonly tangent?: {
    readonly constant: boolean;
    readonly symmetric: boolean;
    readonly mild?: boolean;
    readonly geometric?: boolean;
  };
  /** Whether its forces come from outside the model. */
  readonly isLoad?: boolean;
  /** Where the tangent will have entries. Others may be added all the same, at the price of a new analysis. */
  couplings?(): readonly Couplings[];
  /** Adds to the residual and, if it is given, to the tangent. History must not move on until `commit`. */
  assemble?(state: State, residual: Float64Array, tangent?: TangentSink): void;
  /** Adds its mass, as `assemble` adds the tangent. */
  mass?(matrix: TangentSink, kind?: MassKind): void;
  /** For an equation of the first order in time: what it stores, such as heat. */
  readonly storage?: {
    /** Whether that is in proportion to the unknowns. */
    readonly linear: boolean;
    /** Adds the gain since the last converged state, and its symmetric derivative. `lumped` couples no two nodes. */
    add(state: State, gains: Float64Array, tangent: TangentSink | undefined, lumped: boolean): void;
  };
  /** The fields that it wants in `State.imports`, should the model be coupled with another. */
  readonly imports?: readonly string[];
  /** For error estimates. */
  readonly fluxes?: readonly Flux[];
  readonly supplies?: readonly Supply[];
  /**
   * Adds the forces of unit velocities, beside the multiples of its mass and its elastic tangent that `rayleigh` gives.
   */
  damping?(matrix: TangentSink): void;
  readonly rayleigh?: Rayleigh;
  /** The share of the work done on it that it does not store, up to the last converged state. */
  dissipated?(): number;
  /** Adds the stiffness that the stresses of a state have as they turn. A multiple of it makes the part buckle. */
  geometricStiffness?(state: State, matrix: TangentSink): void;
  /** The linear conditions that the model eliminates for it. */
  readonly constraints?: readonly Constraint[];
  /** A nonsmooth term updates its pairs and statuses here, and returns whether they have settled. */
  update?(state: State): boolean;
  /** The iterations have converged. A term with a loop of its own changes what it froze, and returns false to go on. */
  accept?(state: State, restraint: Restraint): boolean;
  /** The unknowns that the term may come to hold, as contact does. A body among them may start without supports. */
  readonly holds?: Int32Array;
  /**
   * What it holds in the state that has just been committed. Small motions about that see these in place of its
   * tangent.
   */
  closures?(): readonly Closure[];
  /** The largest share of an increment that the term can follow. */
  reach?(increment: Float64Array, restraint: Restraint): number;
  /** The inequalities that hold around the state last given to `update`. */
  inequalities?(): readonly Inequalities[];
  /** The state last assembled has converged: make its history the start of the next step. */
  commit?(state: State): void;
  /** Forget every trial since the last commit. */
  rollback?(): void;
  /**
   * Its history after a commit, as plain data: numbers, text, arrays, typed arrays, maps, sets and objects of those.
   * The caller copies it. A term with a `commit` needs this to be resumed or coupled.
   */
  save?(): unknown;
  /** Goes back to a history that the same definition has saved, in this solution or another. */
  restore?(saved: unknown): void;
  /** Its shares of the result fields. */
  readonly outputs?: readonly Output[];
  /** Numbers of the whole term at a committed state. Results name each after the term: "seat.area". */
  totals?(state: State): Readonly<Record<string, number>>;
}
