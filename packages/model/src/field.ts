/** A kind of unknown. Packages and users may define their own; fields are told apart by identity. */
export interface Field {
  /** Also the name of its output. */
  readonly name: string;
  /** What supports and links call each component. */
  readonly components: readonly string[];
  /** The name of the output that holds what supports exert on this field, if it has one. */
  readonly reaction?: string;
  /** Its values are lengths, so they compare with those of other fields once divided by the model's size. */
  readonly isLength?: boolean;
  /** Whether its unknowns move a body although no node carries them. Only contact may then hold them. */
  readonly moves?: boolean;
}

/** Along the global axes, from the undeformed mesh. Its reaction is the force that supports exert on the model. */
export const displacement: Field = {
  name: "displacement",
  components: ["ux", "uy", "uz"],
  reaction: "reaction",
  isLength: true,
};

/** About the global axes, in radians. `Orientations` says what the unknowns mean where rotations are large. */
export const rotation: Field = { name: "rotation", components: ["rx", "ry", "rz"], reaction: "reactionMoment" };

/** The components of a field that exist in a model of that dimension: a plane has ux, uy and rz. */
export function componentsIn(field: Field, dimension: 2 | 3): number[] {
  if (dimension === 2 && field === displacement) return [0, 1];
  if (dimension === 2 && field === rotation) return [2];
  return field.components.map((_, component) => component);
}
