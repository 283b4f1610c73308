import { type Selection, selectCells } from "@fe/mesh";
import { type Context, InputError, type Plan, type Term, type Value } from "@fe/model";
import { describeSelection } from "@fe/model/internal";

/**
 * A rise of the temperature, or its gradient through a shell. Elements look each up among the model's givens, by
 * `name`.
 */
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
    const isGradient = name === "temperatureGradient";
    // A grid lies on the middle surface, where a gradient changes nothing.
    const other = heated.find(({ expands, sheet, overlays }) => isGradient && expands && !sheet && !overlays);
    if (other) {
      const cure = other.solid
        ? ": give its temperatureRise as a function of place"
        : ", and takes no temperatureGradient";
      throw new InputError(`the part on ${describeSelection(other.on)} is no shell${cure}`);
    }
    if (!heated.some(({ expands, sheet }) => expands && (sheet || !isGradient)))
      throw new InputError(
        `${describeSelection(on)} holds no ${isGradient ? "shell" : "cell"} whose material has an expansion`,
      );
    for (const part of heated) if (!part.expands) warn(`the part on ${describeSelection(part.on)} has no expansion`);
    return {};
  };
}
