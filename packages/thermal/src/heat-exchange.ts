import type { Selection } from "@fe/mesh";
import { InputError, type TermDefinition, type Value, valueAt } from "@fe/model";
import { describeSelection, requirePositive } from "@fe/model/internal";
import { Walls } from "./walls.ts";

export interface HeatExchangeOptions {
  /** What messages and its total call it. */
  readonly name?: string;
  /** The areas are those of this wall. */
  readonly on: Selection;
  readonly to: Selection;
  /** The flux for each degree between the walls. */
  readonly coefficient: Value;
  /** Points that lie farther apart exchange nothing. */
  readonly searchDistance?: number;
}

/** Passes heat between two walls that face one another, and need neither touch nor match. */
export function heatExchange({ name, on, to, coefficient, searchDistance }: HeatExchangeOptions): TermDefinition {
  return {
    name: name ?? "heat exchange",
    declare() {
      requirePositive("searchDistance", searchDistance);
      return (context) => {
        const walls = new Walls(context, on, to);
        walls.pair(context.mesh.coordinates, searchDistance);
        if (walls.points.length === 0)
          throw new InputError(`no face of ${describeSelection(on)} faces ${describeSelection(to)}`);
        const tangent = { constant: true, symmetric: true };
        return {
          tangent,
          ...walls.members(({ time: t }) => {
            const found = walls.points.map(({ position: [x, y, z] }) =>
              requirePositive("the coefficient", valueAt(coefficient, { x, y, z, t }), true),
            );
            tangent.constant &&= walls.conductances.every((value, q) => value === found[q]);
            walls.conductances = found;
          }),
        };
      };
    },
  };
}
