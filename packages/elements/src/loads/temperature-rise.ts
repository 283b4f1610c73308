import { type Selection, selectCells } from "@fe/mesh";
import { type Context, describeSelection, InputError, type Plan, type Term, type Value } from "@fe/model";

/** The name under which elements look the rise up among the model's givens. */
export const TEMPERATURE_RISE = "temperatureRise";

export function temperatureRise(plan: Plan, on: Selection, value: Value): (context: Context) => Term {
  const cells = new Set(selectCells(plan.mesh, on));
  plan.addGiven({ name: TEMPERATURE_RISE, cells, value });
  return ({ parts, warn }) => {
    const heated = parts.filter((part) => part.cells.some((cell) => cells.has(cell)));
    if (!heated.some((part) => part.expands)) {
      throw new InputError(`${describeSelection(on)} holds no cell whose material has an expansion`);
    }
    for (const part of heated) if (!part.expands) warn(`the part on ${describeSelection(part.on)} has no expansion`);
    return {};
  };
}
