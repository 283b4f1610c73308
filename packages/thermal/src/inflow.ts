import { nodesOf } from "@fe/mesh";
import type { Context, Place, Term } from "@fe/model";
import { addProduct } from "@fe/model/internal";
import { interpolate, temperature, temperatureFinder } from "./temperature.ts";

/** An integration point of a face or of a volume. `measure` is its share of the area or the volume. */
export interface InflowPoint {
  readonly shape: Float64Array;
  readonly position: readonly number[];
  readonly measure: number;
}

/** Heat that enters for each unit of area or volume. */
export interface Inflow {
  rate(place: Place, temperature: number, loadFactor: number): number;
  /** Minus its derivative by the temperature. Absent if there is none. */
  resistance?(place: Place, temperature: number): number;
  /** Whether that follows the temperature. */
  readonly isNonlinear?: boolean;
}

/** The term of an inflow on some cells. Its tangent is constant until its resistance is found to change with time. */
export function inflowTerm(
  context: Context,
  cells: Int32Array,
  pointsOf: (c: number) => readonly InflowPoint[],
  { rate, resistance, isNonlinear }: Inflow,
): Term {
  const find = temperatureFinder(context);
  const owners = Array.from(cells, (cell) => find(nodesOf(context.mesh, cell)));
  const placeOf = ({ position: [x, y, z] }: InflowPoint, t: number) => ({ x, y, z, t });
  const tangent = resistance && { constant: !isNonlinear, symmetric: true };
  let known: { readonly time: number; readonly all: readonly number[] } | undefined;
  return {
    tangent,
    isLoad: true,
    couplings: () => (resistance ? owners.map((unknowns) => ({ size: unknowns.length, unknowns })) : []),
    update({ time }) {
      if (!(resistance && tangent?.constant) || known?.time === time) return true;
      const all = owners.flatMap((_, c) => pointsOf(c).map((point) => resistance(placeOf(point, time), 0)));
      tangent.constant = known?.all.every((value, k) => value === all[k]) ?? true;
      known = { time, all };
      return true;
    },
    assemble({ values, time, loadFactor }, residual, sink) {
      owners.forEach((own, c) => {
        const matrix = sink && resistance && new Float64Array(own.length ** 2);
        for (const point of pointsOf(c)) {
          const { shape, measure } = point;
          const [place, here] = [placeOf(point, time), interpolate(values, own, shape)];
          const heat = measure * rate(place, here, loadFactor);
          for (let a = 0; a < own.length; a++) residual[own[a]] -= shape[a] * heat;
          if (matrix) addProduct(matrix, shape.length, measure * resistance(place, here), shape, 0, shape, 0);
        }
        if (matrix) sink.add(own, matrix);
      });
    },
    supplies: [
      {
        field: temperature,
        cells,
        at: (place, { values, loadFactor }) => [
          rate(place, interpolate(values, find(nodesOf(context.mesh, place.cell)), place.shape), loadFactor),
        ],
      },
    ],
  };
}
