import { createModel } from "@fe/model";
import { solveStatic, solveTransient } from "@fe/nonlinear";

const refuse = (message) => {
  throw new Error(`unexpected warning: ${message}`);
};

export const steady = (mesh, terms, options = {}) =>
  solveStatic(createModel(mesh, terms), { onWarning: refuse, ...options });

export const transient = (mesh, terms, options) =>
  solveTransient(createModel(mesh, terms), { onWarning: refuse, ...options });

export const at = (result, ...point) => result.probe({ field: "temperature", on: { at: point } });

/** The largest difference between a nodal field and a function of x, y and z. */
export function misfit(result, name, exact) {
  const { values, components } = result.field(name);
  const { coordinates } = result.steps[0].mesh;
  const width = components.length || 1;
  return values.reduce((most, value, k) => {
    const node = Math.floor(k / width);
    const expected = [exact(...coordinates.subarray(3 * node, 3 * node + 3))].flat()[k % width];
    return Math.max(most, Math.abs(value - expected));
  }, 0);
}

/** Where a function that rises crosses zero. */
export function root(rising, low, high) {
  const middle = (low + high) / 2;
  if (middle === low || middle === high) return middle;
  return rising(middle) > 0 ? root(rising, low, middle) : root(rising, middle, high);
}
