/** An integration rule, point by point. */
export type Rule = readonly { readonly at: readonly number[]; readonly weight: number }[];

/** The classical symmetric rule on the unit triangle, up to degree 5. */
export function symmetricTriangleRule(degree: number): Rule | undefined {
  const orbit = (a: number, weight: number) => simplexOrbit([1 - 2 * a, a, a], weight);
  const centroid = (weight: number) => [{ at: [1 / 3, 1 / 3], weight }];
  if (degree <= 1) return centroid(1 / 2);
  if (degree <= 2) return orbit(1 / 6, 1 / 6);
  if (degree <= 4) {
    const spread = Math.sqrt(38 - 44 * Math.sqrt(2 / 5));
    const excess = Math.sqrt(213125 - 53320 * Math.sqrt(10));
    return [-1, 1].flatMap((sign) => orbit((8 - Math.sqrt(10) + sign * spread) / 18, (620 + sign * excess) / 7440));
  }
  if (degree <= 5) {
    const roots = [Math.sqrt(15), -Math.sqrt(15)];
    return [...centroid(9 / 80), ...roots.flatMap((root) => orbit((6 + root) / 21, (155 + root) / 2400))];
  }
  return undefined;
}

/** The classical symmetric rule on the unit tetrahedron, up to degree 5. */
export function symmetricTetrahedronRule(degree: number): Rule | undefined {
  const orbit = (a: number, weight: number) => simplexOrbit([1 - 3 * a, a, a, a], weight);
  if (degree <= 1) return orbit(1 / 4, 1 / 6);
  if (degree <= 2) return orbit((5 - Math.sqrt(5)) / 20, 1 / 24);
  if (degree <= 5) {
    const [near, far] = [(5 - Math.sqrt(15)) / 20, (5 + Math.sqrt(15)) / 20];
    return [
      ...orbit(1 / 4, 8 / 405),
      ...[Math.sqrt(15), -Math.sqrt(15)].flatMap((root) => orbit((7 + root) / 34, (2665 - 14 * root) / 226800)),
      ...simplexOrbit([near, near, far, far], 5 / 567),
    ];
  }
  return undefined;
}

/** Five points of equal weight in the reference pyramid, exact to degree 2. */
export function fivePointPyramidRule(): Rule {
  const low = 1 / 4 - Math.sqrt(15) / 40;
  const high = 1 / 4 + Math.sqrt(15) / 10;
  const lower = [-1 / 2, 1 / 2].flatMap((y) => [-1 / 2, 1 / 2].map((x) => [x, y, low]));
  return [...lower, [0, 0, high]].map((at) => ({ at, weight: 4 / 15 }));
}

/** A point for each distinct ordering of the barycentric coordinates. */
function simplexOrbit(barycentric: readonly number[], weight: number): Rule {
  return orderings(barycentric).map((ordering) => ({ at: ordering.slice(1), weight }));
}

function orderings(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    orderings(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}
