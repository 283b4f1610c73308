import { cellOf } from "@fe/mesh";
import { type Context, displacement, type TangentSink } from "@fe/model";
import { CellPoints, lump, onEachAxis, productRule } from "@fe/model/internal";
import type { Formulation } from "./block.ts";

/**
 * ∫ b² dV / V of a bubble of unit mean on a brick. It is left uncoupled, so the nodes keep the whole mass and momentum.
 */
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
  const table = unknowns.table(displacement);
  const [scalars, matrix] = [count, dimension * count].map((size) => new Float64Array(size * size));
  const own = new Int32Array(dimension * count);
  for (const cell of cells) {
    points.visit(cell);
    integrate(points, density, scalars);
    for (const bubble of bubbles.get(cell) ?? [])
      sink.add(bubble.unknowns, onEachAxis([BUBBLE[dimension] * scalars.reduce((sum, mass) => sum + mass)], 3));
    for (let a = 0, at = mesh.cellOffsets[cell]; a < count; a++)
      for (let i = 0; i < dimension; i++) own[dimension * a + i] = table[3 * mesh.cellNodes[at + a] + i];
    sink.add(own, onEachAxis(lumped ? lump(scalars) : scalars, dimension, matrix));
  }
}

function integrate({ rule, volumes }: CellPoints, density: number, scalars: Float64Array): void {
  const { shapes, count: points } = rule;
  const count = rule.cell.nodeCount;
  for (let a = 0; a < count; a++) {
    for (let b = a; b < count; b++) {
      let sum = 0;
      for (let q = 0; q < points; q++) sum += volumes[q] * shapes[q * count + a] * shapes[q * count + b];
      scalars[a * count + b] = scalars[b * count + a] = density * sum;
    }
  }
}
