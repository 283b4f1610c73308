import type { CellFamily } from "../cells/family.ts";
import { referenceCell } from "../cells/reference-cell.ts";
import { MeshError } from "../error.ts";
import type { CellType } from "../mesh.ts";
import { gaussJacobi, gaussLegendre, type Quadrature } from "./gauss.ts";
import { fivePointPyramidRule, type Rule, symmetricTetrahedronRule, symmetricTriangleRule } from "./symmetric-rules.ts";

const cache = new Map<CellType, Quadrature[]>();

/**
 * A rule with positive weights and interior points that is exact for polynomials of `degree`: in each direction on
 * quadrangles and hexahedra, in the triangle and along the axis on prisms, and in total on the other cells.
 */
export function quadrature(type: CellType, degree: number): Quadrature {
  const known = cache.get(type)?.[degree];
  if (known) return known;
  if (!Number.isInteger(degree) || degree < 0) throw new MeshError(`No quadrature rule has the degree ${degree}.`);
  const rule = ruleFor(referenceCell(type).family, degree);
  const byDegree = cache.get(type) ?? [];
  byDegree[degree] = {
    count: rule.length,
    points: Float64Array.from(rule.flatMap(({ at }) => at)),
    weights: Float64Array.from(rule, ({ weight }) => weight),
  };
  cache.set(type, byDegree);
  return byDegree[degree];
}

function ruleFor(family: CellFamily, degree: number): Rule {
  const count = Math.floor(degree / 2) + 1;
  switch (family) {
    case "point":
      return [{ at: [], weight: 1 }];
    case "segment":
      return pointByPoint(gaussLegendre(count));
    case "quadrangle":
      return product(ruleFor("segment", degree), ruleFor("segment", degree));
    case "hexahedron":
      return product(ruleFor("quadrangle", degree), ruleFor("segment", degree));
    case "triangle":
      return symmetricTriangleRule(degree) ?? cone(cone(ruleFor("point", degree), count), count);
    case "tetrahedron":
      return symmetricTetrahedronRule(degree) ?? cone(ruleFor("triangle", degree), count);
    case "prism":
      // Degree 4 takes the classical 21 points rather than 18, so that quadratic prisms match other codes.
      return product(ruleFor("triangle", degree === 4 ? 5 : degree), ruleFor("segment", degree));
    case "pyramid":
      return degree === 2 ? fivePointPyramidRule() : cone(ruleFor("quadrangle", degree), count);
  }
}

function product(first: Rule, second: Rule): Rule {
  return second.flatMap((b) => first.map((a) => ({ at: [...a.at, ...b.at], weight: a.weight * b.weight })));
}

/**
 * Integrates over the cone of unit height on a base of dimension d, with `count` layers:
 * ∫ f = ∫₀¹ (1 − h)ᵈ ∫_base f((1 − h) ξ, h) dξ dh, where Gauss-Jacobi absorbs the factor (1 − h)ᵈ.
 */
function cone(base: Rule, count: number): Rule {
  const dimension = base[0].at.length;
  return pointByPoint(gaussJacobi(count, dimension)).flatMap((layer) => {
    const height = (1 + layer.at[0]) / 2;
    return base.map(({ at, weight }) => ({
      at: [...at.map((x) => (1 - height) * x), height],
      weight: (weight * layer.weight) / 2 ** (dimension + 1),
    }));
  });
}

function pointByPoint({ points, weights }: Quadrature): Rule {
  return Array.from(points, (x, i) => ({ at: [x], weight: weights[i] }));
}
