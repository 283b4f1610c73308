import { cellOf, type Mesh } from "@fe/mesh";
import type { State, TangentSink } from "@fe/model";
import { addProduct, CellPoints, lump, productRule } from "@fe/model/internal";
import type { ConductingCells } from "./conducting-cells.ts";
import type { Enthalpy } from "./enthalpy.ts";
import { KeptMatrices } from "./kept-matrices.ts";
import { interpolate } from "./temperature.ts";

/**
 * Returns what adds ∫ Nₐ (H(T) − H(T⁻)) dV over some cells. If it is `lumped`, each node has its own share of the
 * volume.
 */
export function storingCells(
  mesh: Mesh,
  { cells, unknowns, size }: ConductingCells,
  enthalpy: Enthalpy,
  depth: number | "radius",
) {
  const points = new CellPoints(mesh, productRule(cellOf(mesh, cells[0]).type), depth);
  const { rule, volumes } = points;
  const { shapes } = rule;
  const matrix = new Float64Array(size * size);
  const integrate = (
    { values, previous }: State,
    gains: Float64Array,
    tangent: TangentSink | undefined,
    lumped: boolean,
  ) => {
    for (let c = 0; c < cells.length; c++) {
      const own = unknowns.subarray(c * size, (c + 1) * size);
      points.visit(cells[c]);
      matrix.fill(0);
      if (lumped) {
        for (let q = 0; q < rule.count; q++) addProduct(matrix, size, volumes[q], shapes, q, shapes, q);
        lump(matrix);
        for (let a = 0, at = 0; a < size; a++, at += size + 1) {
          gains[own[a]] += matrix[at] * enthalpy.gain(previous[own[a]], values[own[a]]);
          if (tangent) matrix[at] *= enthalpy.capacity(values[own[a]]);
        }
      } else {
        for (let q = 0; q < rule.count; q++) {
          const now = interpolate(values, own, shapes, q * size);
          const gain = volumes[q] * enthalpy.gain(interpolate(previous, own, shapes, q * size), now);
          for (let a = 0; a < size; a++) gains[own[a]] += shapes[q * size + a] * gain;
          if (tangent) addProduct(matrix, size, volumes[q] * enthalpy.capacity(now), shapes, q, shapes, q);
        }
      }
      tangent?.add(own, matrix);
    }
  };
  let kept: KeptMatrices | undefined;
  const multiply: typeof integrate = (state, gains, tangent, lumped) => {
    kept ??= new KeptMatrices({ unknowns, size }, (sink) =>
      integrate(state, new Float64Array(gains.length), sink, lumped),
    );
    kept.add(state.values, state.previous, gains, tangent);
  };
  return enthalpy.isLinear ? multiply : integrate;
}
