import type { Layout } from "@fe/linalg";
import { displacement } from "@fe/model";
import type { System } from "@fe/model/internal";

/**
 * Where the free unknowns of a solid lie, for multigrid. Nothing if the model is plane, has further fields at its
 * nodes, or has inequalities, which need many solves.
 */
export function layoutOf({ model, reduction, inequalities }: System): Layout | undefined {
  const { fields, fieldOf, nodeOf, isMotion } = model.unknowns;
  const isForeign = (unknown: number) => nodeOf[unknown] >= 0 && fields[fieldOf[unknown]] !== displacement;
  if (model.dimension !== 3 || inequalities().length > 0 || reduction.free.some(isForeign)) return undefined;
  const [table, places] = [model.unknowns.table(displacement), model.mesh.coordinates];
  const bubbles = new Set([...model.bubbles.values()].flat().flatMap(({ unknowns }) => [...unknowns]));
  const coordinates: number[] = [];
  let [lastNode, loose] = [-1, 0];
  // Those of no node come first, and go three to a point that has no place.
  const slots = reduction.free.map((unknown) => {
    if (!isMotion(unknown) && !bubbles.has(unknown)) return -1;
    const node = nodeOf[unknown];
    if (node < 0 && loose % 3 === 0) coordinates.push(Number.NaN, Number.NaN, Number.NaN);
    if (node < 0) return loose++;
    if (node !== lastNode) coordinates.push(places[3 * node], places[3 * node + 1], places[3 * node + 2]);
    lastNode = node;
    return coordinates.length - 3 + table.indexOf(unknown, 3 * node) - 3 * node;
  });
  return { slots, coordinates: Float64Array.from(coordinates) };
}
