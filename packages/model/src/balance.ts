// What terms tell of the equation in its strong form, so that its residual can be measured.

import type { Field } from "./field.ts";
import type { Quantity } from "./outputs/output.ts";
import type { SampledCells } from "./outputs/point-outputs.ts";
import type { State } from "./term.ts";
import type { Place } from "./value.ts";

/**
 * What flows through solid cells: a stress, with six components, which follows the gradient of its field; or the vector
 * of a scalar field, which runs against it. Its methods refer to the point that was last taken up.
 */
export interface Flux extends SampledCells {
  readonly field: Field;
  readonly quantity: Quantity;
  read(component: number): number;
  /** The square matrix that a small gradient of the field meets at rest. Its inverse gives the energy of a flux. */
  modulus(): ArrayLike<number>;
  /** Of a material with history. */
  readonly yielding?: {
    /** The stress that the law sees, which does not turn with the body; less its back stress if `centred`. */
    stress(centred: boolean): ArrayLike<number>;
    hasYielded(): boolean;
  };
}

/** A point of a cell, with the shape functions of that cell's nodes. */
export interface CellPlace extends Place {
  readonly cell: number;
  readonly shape: ArrayLike<number>;
  /** On a face: the unit vector out of the solid. */
  readonly normal?: readonly number[];
}

/** What enters the balance of a field on some cells: for each unit of their volume or, on faces, of their area. */
export interface Supply {
  readonly field: Field;
  readonly cells: Iterable<number>;
  /** Whether it is a mean over the step, rather than the value at a state. */
  readonly isMean?: boolean;
  /** One number for each component of the field. Absent if the term cannot tell. */
  at?(place: CellPlace, state: State): ArrayLike<number>;
}
