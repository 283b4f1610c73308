import { TENSOR_COMPONENTS, vonMisesStress } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import type { Output, Quantity } from "@fe/model";
import type { Block } from "./block.ts";
import { extrapolation } from "./rule.ts";

const STRESS: Quantity = {
  name: "stress",
  components: TENSOR_COMPONENTS,
  combine: "mean",
  derived: { vonMises: vonMisesStress },
};

const STRAIN: Quantity = { name: "strain", components: TENSOR_COMPONENTS, combine: "mean" };

/** What a block knows at its points, carried to the nodes of each cell. */
export function pointOutputs(mesh: Mesh, block: Block): Output[] {
  const [strain, stress] = [new Float64Array(6), new Float64Array(6)];

  const output = (quantity: Quantity, read: (component: number) => number): Output => ({
    quantity,
    contribute(state, add) {
      const { count, cell } = block.rule;
      const width = quantity.components.length || 1;
      const toNodes = extrapolation(block.rule);
      const [atPoints, atNode] = [new Float64Array(count * width), new Float64Array(width)];
      for (let c = 0; c < block.cells.length; c++) {
        block.visit(c, state);
        for (let q = 0; q < count; q++) {
          block.recall(c, q, strain, stress);
          for (let k = 0; k < width; k++) atPoints[q * width + k] = read(k);
        }
        for (let a = 0; a < cell.nodeCount; a++) {
          for (let k = 0; k < width; k++) {
            let sum = 0;
            for (let q = 0; q < count; q++) sum += toNodes[a * count + q] * atPoints[q * width + k];
            atNode[k] = sum;
          }
          add(mesh.cellNodes[mesh.cellOffsets[block.cells[c]] + a], atNode);
        }
      }
    },
  });

  const { material, point } = block.matter;
  const variables = (material.variables ?? []).map(({ name, at, kind = "scalar" }) =>
    output({ name, components: kind === "scalar" ? [] : TENSOR_COMPONENTS, combine: "mean" }, (k) =>
      kind === "strain" && k >= 3 ? point.state[at + k] / 2 : point.state[at + k],
    ),
  );
  return [output(STRESS, (k) => stress[k]), output(STRAIN, (k) => (k < 3 ? strain[k] : strain[k] / 2)), ...variables];
}
