import type { ReferenceCell } from "@fe/mesh";
import type { Vector } from "@fe/model";
import type { Face } from "@fe/model/internal";

/**
 * The position x(ξ, η) of a face around one of its points, to second order. An edge of a plane model has the z axis as
 * its second tangent, so that both kinds of face share every formula.
 */
export class Chart {
  /** Only `at` and `tabulate` fill these two. */
  readonly shape = new Float64Array(9);
  /** ∂Nₐ/∂ξₖ, as the reference cell orders it. */
  readonly gradient = new Float64Array(18);
  readonly xi = new Float64Array(2);
  readonly position = vector();
  readonly tangents = [vector(), vector()] as const;
  /** ∂²x/∂ξ², ∂²x/∂ξ∂η and ∂²x/∂η². */
  readonly bends = [vector(), vector(), vector()] as const;
  /** For each axis, the coefficient of ξⁱ ηʲ at 3 j + i. */
  private readonly coefficients = new Float64Array(27);
  private reference!: ReferenceCell;

  /** Takes up a face whose nodes lie at `positions`. Moving about on it is then cheap. */
  on({ reference, nodes }: Face, positions: Float64Array): this {
    const coefficients = this.coefficients.fill(0);
    const { node, monomial, weight } = expansionOf(reference);
    for (let i = 0; i < 3; i++) {
      // Differences from the first node lose nothing far from the origin.
      const origin = positions[3 * nodes[0] + i];
      for (let k = 0; k < node.length; k++)
        coefficients[9 * i + monomial[k]] += weight[k] * (positions[3 * nodes[node[k]] + i] - origin);
      coefficients[9 * i] += origin;
    }
    this.reference = reference;
    return this;
  }

  to(xi: number, eta: number): this {
    const { coefficients: c, position, tangents, bends } = this;
    this.xi[0] = xi;
    this.xi[1] = eta;
    for (let i = 0, k = 0; i < 3; i++, k += 9) {
      // x = a + b ξ + d ξ², where a, b and d are parabolas in η.
      const b = c[k + 1] + eta * (c[k + 4] + eta * c[k + 7]);
      const d = c[k + 2] + eta * (c[k + 5] + eta * c[k + 8]);
      const bSlope = c[k + 4] + 2 * eta * c[k + 7];
      const dSlope = c[k + 5] + 2 * eta * c[k + 8];
      position[i] = c[k] + (eta * (c[k + 3] + eta * c[k + 6]) + xi * (b + xi * d));
      tangents[0][i] = b + 2 * xi * d;
      tangents[1][i] = c[k + 3] + 2 * eta * c[k + 6] + xi * (bSlope + xi * dSlope);
      bends[0][i] = 2 * d;
      bends[1][i] = bSlope + 2 * xi * dSlope;
      bends[2][i] = 2 * (c[k + 6] + xi * (c[k + 7] + xi * c[k + 8]));
    }
    if (this.reference.dimension === 1) tangents[1][2] = 1;
    return this;
  }

  /** Fills the shape functions and their gradients at the present point. */
  tabulate(): this {
    this.reference.shape(this.xi, this.shape);
    this.reference.gradient(this.xi, this.gradient);
    return this;
  }

  /** All of the above at once. */
  at(face: Face, positions: Float64Array, xi: ArrayLike<number>): this {
    return this.on(face, positions)
      .to(xi[0], face.reference.dimension === 1 ? 0 : xi[1])
      .tabulate();
  }

  /** The unit normal on the side that `sign` gives. Zero where the face is collapsed. */
  normal(sign: number): Vector {
    const s = this.tangents[0];
    const t = this.tangents[1];
    const scale = sign / (this.area() || 1);
    return [
      scale * (s[1] * t[2] - s[2] * t[1]),
      scale * (s[2] * t[0] - s[0] * t[2]),
      scale * (s[0] * t[1] - s[1] * t[0]),
    ];
  }

  /** For each unit of reference area. */
  area(): number {
    const s = this.tangents[0];
    const t = this.tangents[1];
    const x = s[1] * t[2] - s[2] * t[1];
    const y = s[2] * t[0] - s[0] * t[2];
    const z = s[0] * t[1] - s[1] * t[0];
    return Math.sqrt(x * x + y * y + z * z);
  }
}

const vector = (): Vector => [Number.NaN, Number.NaN, Number.NaN];

/** The terms of a face's shape functions, but for those of its first node. */
interface Expansion {
  readonly node: Uint8Array;
  readonly monomial: Uint8Array;
  readonly weight: Float64Array;
}

/** The coefficients of 1, s and s² in a parabola, from its values at −1, 0 and 1. */
const PARABOLA = [
  [0, 1, 0],
  [-0.5, 0, 0.5],
  [0.5, -1, 0.5],
];

const expansions = new Map<ReferenceCell, Expansion>();

/**
 * For each shape function of a face, the coefficient of ξⁱ ηʲ at 3 j + i. None is more than quadratic in either
 * coordinate, so nine values fix it.
 */
export function monomialsOf(reference: ReferenceCell): Float64Array {
  const samples = Array.from({ length: 9 }, (_, k) => {
    const shape = new Float64Array(reference.nodeCount);
    reference.shape([(k % 3) - 1, Math.floor(k / 3) - 1], shape);
    return shape;
  });
  return Float64Array.from({ length: 9 * reference.nodeCount }, (_, at) => {
    const [node, ofXi, ofEta] = [Math.floor(at / 9), PARABOLA[at % 3], PARABOLA[Math.floor(at / 3) % 3]];
    const weight = samples.reduce((sum, shape, k) => sum + ofXi[k % 3] * ofEta[Math.floor(k / 3)] * shape[node], 0);
    return Math.abs(weight) > 1e-12 ? weight : 0;
  });
}

function expansionOf(reference: ReferenceCell): Expansion {
  const known = expansions.get(reference);
  if (known) return known;
  const terms = Array.from(monomialsOf(reference), (weight, at) => ({
    node: Math.floor(at / 9),
    monomial: at % 9,
    weight,
  })).filter(({ node, weight }) => node > 0 && weight !== 0);
  const expansion = {
    node: Uint8Array.from(terms, ({ node }) => node),
    monomial: Uint8Array.from(terms, ({ monomial }) => monomial),
    weight: Float64Array.from(terms, ({ weight }) => weight),
  };
  expansions.set(reference, expansion);
  return expansion;
}
