import { TENSOR_COMPONENTS } from "@fe/materials";
import { StrainMap } from "@fe/materials/internal";
import type { Mesh } from "@fe/mesh";
import { displacement, type Flux, type Output, type Quantity } from "@fe/model";
import { pointOutput, type SampledCells, stressQuantity, variableOutputs } from "@fe/model/internal";
import type { Block } from "./block.ts";

const STRAIN: Quantity = { name: "strain", components: TENSOR_COMPONENTS, combine: "mean" };

function sampling(mesh: Mesh, block: Block) {
  const [strain, stress] = [new Float64Array(6), new Float64Array(6)];
  const { cells, rule } = block;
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
  return { sampled, strain, stress };
}

/** What a block knows at its points, carried to the nodes of each cell. */
export function pointOutputs(mesh: Mesh, block: Block): Output[] {
  const { sampled, strain, stress } = sampling(mesh, block);
  return [
    pointOutput(stressQuantity(), sampled, (k) => stress[k]),
    pointOutput(STRAIN, sampled, (k) => (k < 3 ? strain[k] : strain[k] / 2)),
    ...variableOutputs(block.matter.material, block.matter.point.state, sampled),
  ];
}

export function stressFlux(mesh: Mesh, block: Block): Flux {
  const { sampled, stress } = sampling(mesh, block);
  const { matter } = block;
  const { material, point } = matter;
  const [back, plastic] = ["backStress", "equivalentPlasticStrain"].map(
    (wanted) => material.variables?.find(({ name }) => name === wanted)?.at,
  );
  const turn = new StrainMap();
  const yielding: Flux["yielding"] = {
    stress(centred) {
      if (!centred || back === undefined) return point.stress;
      const centre = point.state.slice(back, back + 6);
      turn.rotation(point.axes).stressBack(centre, centre);
      return point.stress.map((component, k) => component - centre[k]);
    },
    hasYielded: () => plastic === undefined || point.state[plastic] > 0,
  };
  return {
    ...sampled,
    field: displacement,
    quantity: stressQuantity(),
    read: (k) => stress[k],
    modulus: () => matter.atRest().tangent,
    yielding: material.stateSize ? yielding : undefined,
  };
}
