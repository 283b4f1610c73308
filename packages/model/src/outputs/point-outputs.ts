import { type Material, TENSOR_COMPONENTS, vonMisesStress } from "@fe/materials";
import { type Mesh, type ReferenceCell, referenceCell } from "@fe/mesh";
import { Matrix, pseudoInverse } from "ml-matrix";
import type { State } from "../term.ts";
import type { Output, Quantity } from "./output.ts";

/** Cells of one type, and the reference coordinates of the points at which they know their results. */
export interface SampledCells {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly reference: ReferenceCell;
  readonly points: Float64Array;
  /**
   * The matrix, nodes by points, that takes values to the nodes. By default a fit with the corners' shape functions.
   */
  readonly fit?: Float64Array;
  /** Takes up the cell at index `c`, and returns what takes up each of its points. */
  visit(c: number, state: State): (q: number) => void;
}

/** A quantity that `read` gives at the point last taken up, carried to the nodes of each cell. */
export function pointOutput(quantity: Quantity, sampled: SampledCells, read: (component: number) => number): Output {
  const { mesh, cells, reference, points } = sampled;
  return {
    quantity,
    contribute(state, add) {
      const [count, width] = [points.length / reference.dimension, quantity.components.length || 1];
      const toNodes = sampled.fit ?? nodalFit(reference, points);
      const [atPoints, atNode] = [new Float64Array(count * width), new Float64Array(width)];
      for (let c = 0; c < cells.length; c++) {
        const moveTo = sampled.visit(c, state);
        for (let q = 0; q < count; q++) {
          moveTo(q);
          for (let k = 0; k < width; k++) atPoints[q * width + k] = read(k);
        }
        for (let a = 0; a < reference.nodeCount; a++) {
          for (let k = 0; k < width; k++) {
            let sum = 0;
            for (let q = 0; q < count; q++) sum += toNodes[a * count + q] * atPoints[q * width + k];
            atNode[k] = sum;
          }
          add(mesh.cellNodes[mesh.cellOffsets[cells[c]] + a], atNode);
        }
      }
    },
  };
}

/** "stress" with "vonMises" or, for a place such as "Top", "stressTop" with "vonMisesTop". */
export function stressQuantity(place = ""): Quantity {
  const derived = { [`vonMises${place}`]: vonMisesStress };
  return { name: `stress${place}`, components: TENSOR_COMPONENTS, combine: "mean", derived };
}

/** A law's internal variables, from the `state` of the point last taken up. */
export function variableOutputs(
  { variables = [] }: Material,
  state: Float64Array,
  sampled: SampledCells,
  place = "",
): Output[] {
  return variables.map(({ name, at, kind = "scalar" }) =>
    pointOutput(
      { name: name + place, components: kind === "scalar" ? [] : TENSOR_COMPONENTS, combine: "mean" },
      sampled,
      (k) => (kind === "strain" && k >= 3 ? state[at + k] / 2 : state[at + k]),
    ),
  );
}

/**
 * The matrix, nodes by points, that takes values at some points to the nodes: a least-squares fit with the corners'
 * shape functions, or the plain mean where there are fewer points than corners.
 */
function nodalFit(
  { dimension, cornerCount, nodeCount, linear, parents }: ReferenceCell,
  points: Float64Array,
): Float64Array {
  const count = points.length / dimension;
  if (count < cornerCount) return new Float64Array(nodeCount * count).fill(1 / count);
  const atPoints = Array.from({ length: count }, (_, q) => {
    const shape = new Float64Array(cornerCount);
    referenceCell(linear).shape(points.subarray(q * dimension), shape);
    return shape;
  });
  const atNodes = parents.map((some) =>
    Array.from({ length: cornerCount }, (_, corner) => (some.includes(corner) ? 1 / some.length : 0)),
  );
  return Float64Array.from(new Matrix(atNodes).mmul(pseudoInverse(new Matrix(atPoints))).to1DArray());
}
