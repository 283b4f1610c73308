import type { Mesh, Selection } from "@fe/mesh";
import type { Bubbles } from "./bubbles.ts";
import type { Field } from "./field.ts";
import type { Orientations } from "./rotations/orientations.ts";
import type { Term } from "./term.ts";
import type { Unknowns } from "./unknowns.ts";
import type { Place, Value } from "./value.ts";

/** The space that a model lives in. An axisymmetric one has x as radius and y as axis, and counts per radian. */
export interface Space {
  readonly dimension: 2 | 3;
  readonly axisymmetric: boolean;
}

/** A force spread over the inside of parts, or along those that are lines. */
export interface BodyLoad {
  readonly per: "volume" | "mass" | "length";
  /** Whether it is a moment rather than a force. Only one per length can be. */
  readonly isMoment?: boolean;
  /** The cells that it acts on; everything if absent. */
  readonly cells?: ReadonlySet<number>;
  /** The force at a place, with three components. */
  at(place: Place): ArrayLike<number>;
}

/** A shell, a plate or a membrane. */
export interface Sheet {
  readonly thickness: Value;
  /** From the mesh to the middle surface, along the normal. */
  readonly offset?: number;
  /** Nodes whose translations only follow the others of their cell. Supports skip them. */
  readonly followers?: ReadonlySet<number>;
}

/** A beam, a bar or a cable. It takes the loads along it as body loads. */
export interface Line {
  /** What contact takes off the gap. Absent if its section is not round. */
  readonly radius?: Value;
}

/** What a piece of matter tells the other terms about itself. */
export interface Part {
  /** Messages refer to it by its groups. */
  readonly on: Selection;
  readonly cells: Int32Array;
  /** Whether its cells fill the space, so that their sides have an outside. */
  readonly solid: boolean;
  /** @internal Whether its cells give stiffness to the bubbles that the context lists for them. */
  readonly bulges?: boolean;
  /** Whether it may turn by large angles. */
  readonly large?: boolean;
  /** Present if its cells are the middle surface of a shell. */
  readonly sheet?: Sheet;
  /** Present if they are the axis of a slender member. */
  readonly line?: Line;
  /** Whether it may lie on cells that are in other parts too. Those then own them. */
  readonly overlays?: boolean;
  /** The depth of a plane solid, and otherwise 1. */
  readonly thickness: number;
  readonly hasMass: boolean;
  /** Of a solid. */
  readonly density?: number;
  /** Whether a temperature rise strains it, or changes its constants. */
  readonly expands: boolean;
  /** Adds the nodal forces of a body load, at a time, to a vector over all unknowns. */
  addBodyLoad?(load: BodyLoad, time: number, unknowns: Unknowns, forces: Float64Array): void;
}

/** A quantity that is given on cells, rather than solved for, such as a temperature rise. */
export interface Given {
  readonly name: string;
  readonly cells: ReadonlySet<number>;
  readonly value: Value;
}

/** What is known of the parts. Terms that claim a `space` are declared first, so all others find it complete. */
export interface Parts {
  readonly parts: readonly Part[];
  /** Whether some part may turn by large angles. Rotations, moments and rigid links then hold at any angle. */
  readonly largeRotations: boolean;
  /** The part that owns a cell, if one does. */
  partOf(cell: number): Part | undefined;
}

/** What a term may ask for before the unknowns are numbered. */
export interface Plan extends Space, Parts {
  readonly mesh: Mesh;
  /** Those that nodes have been given so far. */
  readonly fields: readonly Field[];
  /** Gives nodes these components of a field, by default all that the space has. Asking twice does no harm. */
  addUnknowns(field: Field, nodes: ArrayLike<number>, components?: readonly number[]): void;
  /** Like `addUnknowns`, but a component that no other term asks for, and no support or link names, stays zero. */
  addPassiveUnknowns(field: Field, nodes: ArrayLike<number>): void;
  /**
   * Adds unknowns that no node carries, such as multipliers: `count` for each of the nodes `near`, which only messages
   * use. Returns the first; the others follow it.
   */
  addNodelessUnknowns(field: Field, near: ArrayLike<number>, count: number): number;
  /**
   * Lets these faces bulge between their nodes, unless they have an inner node or no part behind them that `bulges`.
   */
  addBubbles(faces: Iterable<number>): void;
  addPart(part: Part): void;
  addGiven(given: Given): void;
  /** Tells the parts of a load that this term will apply. A beam needs that to know the forces between its nodes. */
  addBodyLoad(load: BodyLoad): void;
}

/** What a term may know once the unknowns are numbered. */
export interface Context extends Space, Parts {
  readonly mesh: Mesh;
  readonly unknowns: Unknowns;
  /** @internal The unknowns that stay zero unless a support or a link names them. */
  readonly passive: readonly number[];
  readonly givens: readonly Given[];
  readonly bodyLoads: readonly BodyLoad[];
  /** @internal */
  readonly bubbles: Bubbles;
  /** @internal Of all that turns, under `largeRotations`. */
  readonly orientations: Orientations;
  /** Tells the user of something that is allowed but may not be meant. */
  warn(message: string): void;
  /** Σ coefficient · unknown, in the unknowns that supports and links leave free. Not before the first `update`. */
  reduce(unknowns: ArrayLike<number>, coefficients: ArrayLike<number>): Map<number, number>;
  /** Whether no support or link names an unknown. Not before the first `update`. */
  isUntied(unknown: number): boolean;
  /**
   * The diagonal of the elements' tangent at rest, by which multipliers scale. It is found sooner if it is wanted only
   * at the unknowns that terms may hold. Not before the first `update`.
   */
  stiffness(only?: "holdable"): Float64Array;
  /** All terms of the model. Not before the first `update`. */
  terms(): readonly Term[];
  /** The most that a loop over cells may use. */
  readonly threads: number;
}

/** What functions such as `solid` and `support` return: the recipe for a Term, free of any mesh or history. */
export interface TermDefinition {
  /** How messages refer to it. */
  readonly name: string;
  /** What it requires of the model's space. */
  readonly space?: Partial<Space>;
  /**
   * Returns a finer mesh for all terms to work on. The nodes and cells that exist keep their indices, and results stay
   * on them. A cell that is split leaves its index to one of its pieces.
   */
  prepare?(mesh: Mesh): Mesh;
  /** Asks for unknowns and publishes facts. Returns what builds the Term, anew for each solution. */
  declare(plan: Plan): (context: Context) => Term;
}
