import { cellOf } from "@fe/mesh";
import { type Context, displacement, type TangentSink } from "@fe/model";
import { CellPoints, lump, onEachAxis, productRule } from "@fe/model/internal";
import type { Formulation } from "./block.ts";

/** ∫ b² dV / V of a bubble of unit mean on a brick. It is left uncoupled, so the nodes keep the whole mass and momentum. */
const BUBBLE = { 2: 0.4, 3: 0.48 };

/** ∫ ρ Nₐ N_b dV over cells of one type, in full whatever their rule. */
export function addMass(
  { mesh, unknowns, dimension, bubbles }: Context,
  cells: Int32Array,
  { material: { density }, depth }: Formulation,
  sink: TangentSink,
  lumped: boolean,
): void {
  if (!density) return;
  const { type, nodeCount: count } = cellOf(mesh, cells[0]);
  const points = new CellPoints(mesh, productRule(type), depth);
  const [{ shapes }, table] = [points.rule, unknowns.table(displacement)];
  const [scalars, matrix] = [count, dimension * count].map((size) => new Float64Array(size * size));
  const own = new Int32Array(dimension * count);
  for (const cell of cells) {
    points.visit(cell);
    scalars.fill(0);
    for (let q = 0; q < points.rule.count; q++) {
      for (let a = 0; a < count; a++) {
        const mass = density * points.volumes[q] * shapes[q * count + a];
        for (let b = 0; b < count; b++) scalars[a * count + b] += mass * shapes[q * count + b];
      }
    }
    for (const bubble of bubbles.get(cell) ?? [])
      sink.add(bubble.unknowns, onEachAxis([BUBBLE[dimension] * scalars.reduce((sum, mass) => sum + mass)], 3));
    for (let k = 0; k < own.length; k++)
      own[k] = table[3 * mesh.cellNodes[mesh.cellOffsets[cell] + Math.floor(k / dimension)] + (k % dimension)];
    sink.add(own, onEachAxis(lumped ? lump(scalars) : scalars, dimension, matrix));
  }
}
