import { type CellType, quadrature, type ReferenceCell, referenceCell } from "@fe/mesh";

/**
 * The shape functions of a cell at one point. Translations and geometry leave out the centre node; rotations have it.
 */
export interface Tabulated {
  readonly weight: number;
  /** The reference coordinates, from the centre. */
  readonly offset: Float64Array;
  readonly rimShape: Float64Array;
  readonly rimGradient: Float64Array;
  readonly shape: Float64Array;
  readonly gradient: Float64Array;
}

/** The points of a heterosis cell. */
export interface Rule {
  readonly cell: ReferenceCell;
  /** How many nodes carry translations. */
  readonly rim: number;
  /** Where the law is asked and bending is sampled, and their reference coordinates. */
  readonly full: readonly Tabulated[];
  readonly points: Float64Array;
  /** Where the membrane and shear strains are sampled, which would lock at the others. */
  readonly reduced: readonly Tabulated[];
  /** In a triangle, where their parts along the edges are sampled too, and the direction of each one's edge. */
  readonly ties: readonly Tabulated[];
  readonly tieDirections: Float64Array;
  readonly nodes: readonly Tabulated[];
  readonly centre: Tabulated;
  /** For each full point, the share of each reduced one in what is linear in each direction. */
  readonly shares: readonly Float64Array[];
}

export function ruleOf(type: CellType): Rule {
  const cell = referenceCell(type);
  const isQuadrangle = cell.cornerCount === 4;
  const rim = referenceCell(isQuadrangle ? "QUAD8" : "TRIA6");
  const [full, reduced] = [quadrature(type, 5), quadrature(type, isQuadrangle ? 3 : 2)];
  const tabulate = (points: Float64Array, weights?: Float64Array) =>
    Array.from({ length: points.length / 2 }, (_, q): Tabulated => {
      const [[rimShape, rimGradient], [shape, gradient]] = [rim, cell].map((one) => {
        const tables = [1, 2].map((width) => new Float64Array(width * one.nodeCount));
        one.shape(points.subarray(2 * q), tables[0]);
        one.gradient(points.subarray(2 * q), tables[1]);
        return tables;
      });
      const offset = cell.centre.map((middle, k) => points[2 * q + k] - middle);
      return { weight: weights?.[q] ?? 0, offset, rimShape, rimGradient, shape, gradient };
    });

  // The reduced points are the corners, drawn towards the centre. Seen from them, the full points lie that much farther
  // out.
  const spread = isQuadrangle ? Math.sqrt(3) : 2;
  const cornerShapes = (points: Float64Array, q: number) => {
    const shape = new Float64Array(cell.cornerCount);
    referenceCell(cell.linear).shape(
      cell.centre.map((middle, k) => middle + spread * (points[2 * q + k] - middle)),
      shape,
    );
    return shape;
  };
  const corners = Array.from(reduced.weights, (_, r) =>
    cornerShapes(reduced.points, r).findIndex((share) => share > 0.5),
  );
  const ties = (isQuadrangle ? [] : [0, 1, 2]).flatMap((a) => {
    const direction = [0, 1].map((k) => cell.nodes[2 * ((a + 1) % 3) + k] - cell.nodes[2 * a + k]);
    const pointAt = (s: number) => direction.map((part, k) => cell.nodes[2 * a + k] + ((1 + s) / 2) * part);
    return [-1, 1].map((side) => ({ direction, point: pointAt(side / Math.sqrt(3)) }));
  });
  return {
    cell,
    rim: rim.nodeCount,
    full: tabulate(full.points, full.weights),
    points: full.points,
    reduced: tabulate(reduced.points, reduced.weights),
    ties: tabulate(Float64Array.from(ties.flatMap(({ point }) => point))),
    tieDirections: Float64Array.from(ties.flatMap(({ direction }) => direction)),
    nodes: tabulate(cell.nodes),
    centre: tabulate(cell.centre)[0],
    shares: Array.from(full.weights, (_, q) =>
      Float64Array.from(corners, (corner) => cornerShapes(full.points, q)[corner]),
    ),
  };
}
