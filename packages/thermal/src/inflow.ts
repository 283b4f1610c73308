import { nodesOf, type Selection } from "@fe/mesh";
import { type Context, type Place, requireCells, type Term } from "@fe/model";
import { addProduct, type FacePoint, facePoints, facesOf } from "@fe/model/internal";
import { interpolate, temperature, temperatureFinder } from "./temperature.ts";

/** Heat that enters for each unit of area. */
export interface Inflow {
  rate(place: Place, temperature: number, loadFactor: number): number;
  /** Minus its derivative by the temperature. Absent if there is none. */
  resistance?(place: Place, temperature: number): number;
  /** Whether that follows the temperature. */
  readonly isNonlinear?: boolean;
}

/** The term of an inflow on some faces. Its tangent is constant until its resistance is found to change with time. */
export function inflowTerm(context: Context, on: Selection, { rate, resistance, isNonlinear }: Inflow): Term {
  const { mesh, dimension, axisymmetric } = context;
  const cells = requireCells(mesh, on, dimension - 1);
  const points = facesOf(context, cells).map((face) => facePoints(face, mesh.coordinates, axisymmetric));
  const find = temperatureFinder(context);
  const owners = Array.from(cells, (cell) => find(nodesOf(mesh, cell)));
  const placeOf = ({ position: [x, y, z] }: FacePoint, t: number) => ({ x, y, z, t });
  const tangent = resistance && { constant: !isNonlinear, symmetric: true };
  let known: { readonly time: number; readonly all: readonly number[] } | undefined;
  return {
    tangent,
    couplings: () => (resistance ? owners.map((unknowns) => ({ size: unknowns.length, unknowns })) : []),
    update({ time }) {
      if (!(resistance && tangent?.constant) || known?.time === time) return true;
      const all = points.flat().map((point) => resistance(placeOf(point, time), 0));
      tangent.constant = known?.all.every((value, k) => value === all[k]) ?? true;
      known = { time, all };
      return true;
    },
    assemble({ values, time, loadFactor }, residual, sink) {
      owners.forEach((own, c) => {
        const matrix = sink && resistance && new Float64Array(own.length ** 2);
        for (const point of points[c]) {
          const { shape, area } = point;
          const [place, here] = [placeOf(point, time), interpolate(values, own, shape)];
          const heat = area * rate(place, here, loadFactor);
          for (let a = 0; a < own.length; a++) residual[own[a]] -= shape[a] * heat;
          if (matrix) addProduct(matrix, shape.length, area * resistance(place, here), shape, 0, shape, 0);
        }
        if (matrix) sink.add(own, matrix);
      });
    },
    supplies: [
      {
        field: temperature,
        cells,
        at: (place, { values, loadFactor }) => [
          rate(place, interpolate(values, find(nodesOf(mesh, place.cell)), place.shape), loadFactor),
        ],
      },
    ],
  };
}
