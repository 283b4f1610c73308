import { InputError } from "../errors.ts";
import { type Place, type Value, valueAt } from "../value.ts";
import { frameOf } from "../vector.ts";

/** A material's x and y axes. Functions of place give, for instance, cylindrical axes. */
export type MaterialAxes = readonly [readonly Value[], readonly Value[]];

export function isUniform(axes: MaterialAxes): boolean {
  return axes.flat().every((value) => typeof value === "number");
}

/** The three unit axes at a place, one after another. In a plane model, one of them must be z. */
export function axesAt(axes: MaterialAxes, place: Place, dimension: number): number[] {
  const [xAxis, yAxis] = axes.map((axis) => axis.map((value) => valueAt(value, place)));
  const frame = frameOf(xAxis, yAxis);
  if (dimension === 2 && !frame.some((axis) => Math.hypot(axis[0], axis[1]) < 1e-6)) {
    throw new InputError("one of the material's three axes must be z in a two-dimensional model");
  }
  return frame.flat();
}
