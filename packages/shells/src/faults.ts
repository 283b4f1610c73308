import { cellLabel, cellOf, type Mesh, type ReferenceCell } from "@fe/mesh";
import { InputError, StepFailure } from "@fe/model";

/** `what` ends a sentence about the cell. */
export function cellFault(mesh: Mesh, cell: number, what: string): InputError {
  return new InputError(`element ${cellLabel(mesh, cell)} ${what}`);
}

/** For a cell in which a law has answered with NaN. */
export function noStress(mesh: Mesh, cell: number): StepFailure {
  return new StepFailure(`element ${cellLabel(mesh, cell)} has a strain for which its material finds no stress`);
}

/** Throws an InputError at the first cell whose type does not fit. The `rule` says which do, and the cure. */
export function requireTypes(
  mesh: Mesh,
  cells: Int32Array,
  fits: (type: ReferenceCell) => boolean,
  rule: string,
): void {
  const other = cells.find((cell) => !fits(cellOf(mesh, cell)));
  if (other !== undefined) throw cellFault(mesh, other, `is a ${cellOf(mesh, other).type}, but ${rule}`);
}

export const RAISE_THE_MESH = 'raise the mesh with "quadratic: true" in a study, or toQuadratic in a script';
