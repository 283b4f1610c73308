import { type Context, type Flux, InputError } from "@fe/model";
import { describeSelection } from "@fe/model/internal";

/** The fluxes of each part. Throws an InputError if there are none, and warns of the parts that have none. */
export function fluxesByPart({ terms, parts, warn }: Context): (readonly Flux[])[] {
  const all = terms().flatMap(({ fluxes = [] }) => (fluxes.length > 0 ? [fluxes] : []));
  if (all.length === 0) throw new InputError("the model has no solid, plane or axisymmetric part");
  const firsts = new Set(all.flat().map(({ cells }) => cells[0]));
  for (const { on, cells } of parts)
    if (cells.length > 0 && !cells.some((cell) => firsts.has(cell)))
      warn(`it leaves out the part on ${describeSelection(on)}, which is no plain solid`);
  return all;
}
