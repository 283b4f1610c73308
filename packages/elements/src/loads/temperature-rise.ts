import { type Selection, selectCells } from "@fe/mesh";
import { type Context, InputError, type Plan, type Term, type Value } from "@fe/model";
import { describeSelection } from "@fe/model/internal";

/** A rise of the temperature, or its gradient through a shell. Elements look each up among the model's givens, by `name`. */
export function heating(
  plan: Plan,
  on: Selection,
  name: "temperatureRise" | "temperatureGradient",
  value: Value,
): (context: Context) => Term {
  const cells = new Set(selectCells(plan.mesh, on));
  plan.addGiven({ name, cells, value });
  return ({ parts, warn }) => {
    const heated = parts.filter((part) => part.cells.some((cell) => cells.has(cell)));
    if (!heated.some((part) => part.expands)) {
      throw new InputError(`${describeSelection(on)} holds no cell whose material has an expansion`);
    }
    for (const part of heated) {
      if (!part.expands) warn(`the part on ${describeSelection(part.on)} has no expansion`);
      else if (name === "temperatureGradient" && !part.sheet)
        throw new InputError(
          `the part on ${describeSelection(part.on)} is no shell${part.solid ? ": give its temperatureRise as a function of place" : ", and takes no temperatureGradient"}`,
        );
    }
    return {};
  };
}
