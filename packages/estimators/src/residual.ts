import { cellOf, cellOrientation, nodesOf, positionOf, referenceCell } from "@fe/mesh";
import type { CellPlace, Context, Field, State } from "@fe/model";
import { addScaled, dot, type Face, faceNormal, facePoints } from "@fe/model/internal";
import { blend } from "./broken-field.ts";
import type { Member, Region } from "./region.ts";
import { Supplies } from "./supplies.ts";

/** The components of a stress that make up each of its rows. */
const ROWS = [
  [0, 3, 5],
  [3, 1, 4],
  [5, 4, 2],
];

/**
 * Returns what gives a cell its squared error, from what the flux leaves of the balance div σ + f = 0 inside it, and of
 * the tractions on its sides: (h² ‖div σ + f‖² / p + h ‖jump‖²) / 24 p k, for the size h, the order p and the modulus
 * k.
 */
export function residualErrors(context: Context, region: Region, field: Field, state: State) {
  const { mesh, dimension, axisymmetric, unknowns, partOf } = context;
  const { width } = region;
  const [rows, sign] = width === 6 ? [ROWS.slice(0, dimension), 1] : [[[0, 1, 2]], -1];
  const supplies = new Supplies(context, field, state);
  const holdable = new Set(context.terms().flatMap(({ holds = [] }) => [...holds]));
  const table = unknowns.table(field);
  const isFree = (node: number, i: number) => {
    const unknown = table[node * field.components.length + i];
    return context.isUntied(unknown) && !holdable.has(unknown);
  };

  function inside({ cell, field: broken, c }: Member): number {
    const [{ points }, nodal] = [broken, broken.of(c)];
    const { count, shapes, cell: reference } = points.rule;
    points.visit(cell);
    let sum = 0;
    for (let q = 0; q < count; q++) {
      const shape = shapes.subarray(q * reference.nodeCount, (q + 1) * reference.nodeCount);
      const misfit = supplies.inside({ ...points.place(q, state.time), cell, shape });
      for (let a = 0; a < reference.nodeCount; a++) {
        const [gradient, at] = [points.gradients.subarray(3 * (q * reference.nodeCount + a)), a * width];
        for (const [i, row] of rows.entries()) {
          for (let j = 0; j < dimension; j++) misfit[i] += sign * gradient[j] * nodal[at + row[j]];
          // The last entry of the gradient is then N / r.
          const hoop = width === 6 && i === 0 ? nodal[at + 2] : 0;
          if (axisymmetric) misfit[i] += sign * gradient[2] * (nodal[at + row[0]] - hoop);
        }
      }
      sum += points.volumes[q] * dot(misfit, misfit);
    }
    return sum;
  }

  /** A side on the boundary counts twice its misfit, as if a mirror image lay across it. */
  function onSide(member: Member, face: Face, across?: Member): number {
    const { nodes } = face;
    const counted = rows.map((_, i) => nodes.some((node) => isFree(node, i)));
    const supplied = supplies.onSide(face);
    if (!supplied || !counted.includes(true)) return 0;
    const jumps = new Float64Array(nodes.length * width);
    const thicker = across ? (partOf(across.cell)?.thickness ?? 1) / (face.part?.thickness ?? 1) : 0;
    for (const [a, node] of nodes.entries()) {
      const jump = jumps.subarray(a * width, (a + 1) * width);
      jump.set(region.valueAt(member, node));
      if (across) addScaled(jump, -thicker, region.valueAt(across, node));
    }
    let sum = 0;
    for (const { xi, shape, position, area } of facePoints(face, mesh.coordinates, axisymmetric)) {
      const [[x, y, z], normal, jump] = [position, faceNormal(face, mesh.coordinates, xi), blend(jumps, width, shape)];
      const place: CellPlace = { x, y, z, t: state.time, cell: face.cell, shape, normal };
      const given = supplied(place);
      for (const [i, row] of rows.entries()) {
        const traction = sign * row.reduce((total, k, j) => total + jump[k] * normal[j], 0);
        if (counted[i]) sum += area * ((across ? 1 : 2) * (given[i] - traction)) ** 2;
      }
    }
    return sum;
  }

  return (member: Member): number => {
    const { cell, field: broken, c } = member;
    const { order, cornerCount } = cellOf(mesh, cell);
    const corners = Array.from(nodesOf(mesh, cell).subarray(0, cornerCount), (node) => positionOf(mesh, node));
    const spans = corners.flatMap((a) => corners.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])));
    const size = Math.max(...spans) / Math.sqrt(dimension);
    const [part, side] = [partOf(cell), cellOrientation(mesh, cell)];
    const jumps = region.sidesOf(cell).map(({ type, nodes, across }) => {
      return onSide(member, { cell, reference: referenceCell(type), nodes, solids: 1, part, sign: side }, across);
    });
    const { matrix } = broken.moduli[c];
    const modulus = Math.min(...[0, 1, 2].slice(0, dimension).map((i) => matrix[i * (width + 1)]));
    const sum = (size * size * inside(member)) / order + size * jumps.reduce((a, b) => a + b);
    return sum / (24 * order * modulus);
  };
}
