import { TENSOR_COMPONENTS } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import { type Output, pointOutput, type Quantity, type SampledCells, stressQuantity, variableOutputs } from "@fe/model";
import type { Block } from "./block.ts";

const STRAIN: Quantity = { name: "strain", components: TENSOR_COMPONENTS, combine: "mean" };

/** What a block knows at its points, carried to the nodes of each cell. */
export function pointOutputs(mesh: Mesh, block: Block): Output[] {
  const [strain, stress] = [new Float64Array(6), new Float64Array(6)];
  const { cells, rule, matter } = block;
  const sampled: SampledCells = {
    mesh,
    cells,
    reference: rule.cell,
    points: rule.points,
    visit(c, state) {
      block.visit(c, state);
      return (q) => block.recall(c, q, strain, stress);
    },
  };
  return [
    pointOutput(stressQuantity(), sampled, (k) => stress[k]),
    pointOutput(STRAIN, sampled, (k) => (k < 3 ? strain[k] : strain[k] / 2)),
    ...variableOutputs(matter.material, matter.point.state, sampled),
  ];
}
