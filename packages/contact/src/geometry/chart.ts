import { cross, dot, type Face, type Vector } from "@fe/model";

/**
 * The position x(ξ, η) of a face around one of its points, to second order. An edge of a plane model has the z axis as
 * its second tangent, so that both kinds of face share every formula.
 */
export class Chart {
  readonly shape = new Float64Array(9);
  /** ∂Nₐ/∂ξₖ, as the reference cell orders it. */
  readonly gradient = new Float64Array(18);
  readonly position: Vector = [0, 0, 0];
  readonly tangents: readonly [Vector, Vector] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  /** ∂²x/∂ξ², ∂²x/∂ξ∂η and ∂²x/∂η². */
  readonly bends: readonly [Vector, Vector, Vector] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  private readonly hessian = new Float64Array(36);

  /** Moves to a point of a face whose nodes lie at `positions`. */
  at({ reference, nodes }: Face, positions: Float64Array, xi: ArrayLike<number>): this {
    const { shape, gradient, hessian, position, tangents, bends } = this;
    const isEdge = reference.dimension === 1;
    reference.shape(xi, shape);
    reference.gradient(xi, gradient);
    reference.hessian(xi, hessian);
    for (let i = 0; i < 3; i++) {
      const origin = positions[3 * nodes[0] + i];
      position[i] = tangents[0][i] = tangents[1][i] = bends[0][i] = bends[1][i] = bends[2][i] = 0;
      for (let a = 1; a < nodes.length; a++) {
        const offset = positions[3 * nodes[a] + i] - origin;
        position[i] += shape[a] * offset;
        tangents[0][i] += gradient[isEdge ? a : 2 * a] * offset;
        bends[0][i] += hessian[isEdge ? a : 4 * a] * offset;
        if (isEdge) continue;
        tangents[1][i] += gradient[2 * a + 1] * offset;
        bends[1][i] += hessian[4 * a + 1] * offset;
        bends[2][i] += hessian[4 * a + 3] * offset;
      }
      position[i] += origin;
    }
    if (isEdge) tangents[1][2] = 1;
    return this;
  }

  /** The unit normal on the side that `sign` gives. Zero where the face is collapsed. */
  normal(sign: number): Vector {
    const normal = cross(...this.tangents);
    const scale = sign / (Math.sqrt(dot(normal, normal)) || 1);
    return [scale * normal[0], scale * normal[1], scale * normal[2]];
  }
}
