import { cellOf, nodesOf, type Selection } from "@fe/mesh";
import { type Context, InputError, requireCells, type Term, type Value, valueAt } from "@fe/model";
import { addScaled, byType, CellPoints, describeSelection, productRule } from "@fe/model/internal";
import { temperature, temperatureFinder } from "./temperature.ts";

/** Heat that arises in each unit of volume. It is integrated once for each time, or only once if it is a number. */
export function sourceTerm(context: Context, on: Selection, source: Value): Term {
  const { mesh, dimension, axisymmetric, unknowns, partOf } = context;
  const cells = requireCells(mesh, on, dimension).filter((cell) => partOf(cell));
  if (cells.length === 0) throw new InputError(`${describeSelection(on)} holds no cell that conducts heat`);
  const find = temperatureFinder(context);
  const blocks = byType(mesh, cells).map((some) => ({
    cells: some,
    owners: Array.from(some, (cell) => find(nodesOf(mesh, cell))),
    points: new CellPoints(mesh, productRule(cellOf(mesh, some[0]).type), axisymmetric ? "radius" : 1),
  }));
  const heats = new Float64Array(unknowns.count);
  let filledAt: number | undefined;

  function fill(time: number): void {
    heats.fill(0);
    for (const { cells: some, owners, points } of blocks) {
      const { count, shapes } = points.rule;
      owners.forEach((own, c) => {
        const thickness = partOf(some[c])?.thickness ?? 1;
        points.visit(some[c]);
        for (let q = 0; q < count; q++) {
          const heat = thickness * points.volumes[q] * valueAt(source, points.place(q, time));
          for (let a = 0; a < own.length; a++) heats[own[a]] += shapes[q * own.length + a] * heat;
        }
      });
    }
  }

  return {
    assemble({ time, loadFactor }, residual) {
      const when = typeof source === "number" ? 0 : time;
      if (when !== filledAt) fill(when);
      filledAt = when;
      addScaled(residual, -loadFactor, heats);
    },
    supplies: [{ field: temperature, cells, at: (place, { loadFactor }) => [loadFactor * valueAt(source, place)] }],
  };
}
