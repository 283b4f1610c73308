import type { Face } from "@fe/model";
import { blend, type Dual, normalised, type Operands, vectorProduct } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";

/** The normals of a surface, averaged at its nodes and blended between them, with their derivatives. */
export class MovingNormals {
  private readonly facesAt = new Map<number, Face[]>();
  private readonly known = new WeakMap<LocalEquations, Map<number, Dual[]>>();

  constructor(
    faces: readonly Face[],
    private readonly positions: Float64Array,
  ) {
    for (const face of faces)
      for (const node of face.nodes) this.facesAt.set(node, [...(this.facesAt.get(node) ?? []), face]);
  }

  at(local: LocalEquations, nodes: readonly number[], shape: Operands): Dual[] {
    const known = this.known.get(local) ?? new Map<number, Dual[]>();
    this.known.set(local, known);
    const normals = nodes.map((node) => {
      const normal = known.get(node) ?? this.atNode(local, node);
      known.set(node, normal);
      return normal;
    });
    return normalised(blend(shape, normals));
  }

  private atNode(local: LocalEquations, node: number): Dual[] {
    const normals = (this.facesAt.get(node) ?? []).map(({ reference, nodes, sign }) => {
      const { dimension } = reference;
      const gradient = new Float64Array(nodes.length * dimension);
      reference.gradient(reference.nodes.subarray(nodes.indexOf(node) * dimension), gradient);
      const corners = Array.from(nodes, (other) => local.node(other, this.positions));
      const [s, t] = [0, 1].map((k) =>
        k < dimension
          ? blend(
              corners.map((_, a) => gradient[a * dimension + k]),
              corners,
            )
          : [0, 0, 1],
      );
      return normalised(vectorProduct(s, t), sign);
    });
    return normalised(
      blend(
        normals.map(() => 1),
        normals,
      ),
    );
  }
}
