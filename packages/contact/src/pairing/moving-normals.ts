import type { Face } from "@fe/model/internal";
import { blend, type Dual, normalised, type Operands, vectorProduct } from "../calculus/dual.ts";
import type { LocalEquations } from "../calculus/local-equations.ts";

/** The normals of a surface, averaged at its nodes and blended between them, with their derivatives in one state. */
export class MovingNormals {
  private readonly facesAt = new Map<number, Face[]>();
  private readonly known = new Map<number, { readonly own: LocalEquations; readonly normal: Dual[] }>();

  constructor(
    faces: readonly Face[],
    private readonly positions: Float64Array,
  ) {
    for (const face of faces)
      for (const node of face.nodes) this.facesAt.set(node, [...(this.facesAt.get(node) ?? []), face]);
  }

  at(local: LocalEquations, nodes: readonly number[], shape: Operands): Dual[] {
    const normals = nodes.map((node) => this.atNode(local, node));
    return normalised(blend(shape, normals));
  }

  /** Many faces share a node, so its normal is differentiated once, over its own unknowns. */
  atNode(local: LocalEquations, node: number): Dual[] {
    let known = this.known.get(node);
    if (!known) {
      const own = local.sibling();
      known = { own, normal: this.average(own, node) };
      this.known.set(node, known);
    }
    return local.adopt(known.own, known.normal);
  }

  private average(local: LocalEquations, node: number): Dual[] {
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
