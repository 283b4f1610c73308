import { type Mesh, nodesOf } from "@fe/mesh";
import { type BodyLoad, type Context, displacement, type MassKind, type TangentSink, type Unknowns } from "@fe/model";
import { addScaled, lump, orientationOf, shiftBy } from "@fe/model/internal";
import { Scratch } from "../kernels.ts";
import type { Lamina } from "../section/layup.ts";
import type { HeterosisBlock } from "./block.ts";
import type { CellGeometry } from "./cell-geometry.ts";

/** ∫ ρ zⁿ dV over the area of a full point; unless `weighed`, with a density of 1. Layers widen as the shell curves. */
function momentAt(geometry: CellGeometry, q: number, laminae: readonly Lamina[], n: number, weighed = true): number {
  const { thickness, curvature } = geometry.points[q];
  const widening = [1, curvature[0] + curvature[1], curvature[0] * curvature[1] - curvature[2] ** 2];
  const moments = laminae.map(({ material, bottom, top }) => {
    const power = (k: number) => ((thickness * top) ** k - (thickness * bottom) ** k) / k;
    return (
      (weighed ? (material.density ?? 0) : 1) * widening.reduce((sum, term, k) => sum + term * power(n + k + 1), 0)
    );
  });
  return geometry.areaOf(q) * moments.reduce((sum, moment) => sum + moment);
}

/**
 * A point at the height z moves by u + z δd, so the spin about the normal has no mass. The normals have turned by the
 * `orientations`. For a shell that is `turning`, that spin has the inertia of the others instead, which makes the mass
 * constant.
 */
export function addMass(
  block: HeterosisBlock,
  geometry: CellGeometry,
  sink: TangentSink,
  { lumped, turning, orientations }: MassKind & Partial<Pick<Context, "orientations">>,
): void {
  const { rim, full } = geometry.rule;
  const count = block.size / 3;
  const { kernels, take } = new Scratch(`mass of ${geometry.rule.cell.type}`);
  const [scalars, matrix] = [count, block.size].map((size) => take(size * size));
  block.cells.forEach((cell, c) => {
    geometry.visit(cell);
    scalars.fill(0);
    full.forEach(({ rimShape, shape }, q) => {
      const shapes = [...rimShape, ...shape];
      const moments = [0, 1, 2].map((n) => momentAt(geometry, q, block.section.laminae, n));
      if (turning) moments[1] = 0;
      for (let a = 0; a < count; a++)
        for (let b = 0; b < count; b++)
          scalars[a * count + b] += shapes[a] * shapes[b] * moments[Number(a >= rim) + Number(b >= rim)];
    });
    if (lumped) lump(scalars, [rim, count - rim]);
    kernels.addOnEachAxis(scalars.byteOffset, matrix.fill(0).byteOffset, count);
    const normals = geometry.nodal.subarray(3 * rim);
    for (let at = 0; orientations && at < normals.length; at += 3) {
      const psi = orientations.vectorOf(block.unknownsOf(c).subarray(3 * rim + at, 3 * rim + at + 3));
      addScaled(normals.subarray(at), 1, shiftBy(orientationOf({ base: [0, 0, 0, 1], psi }), normals, at));
    }
    if (!turning) kernels.toSpins(normals.byteOffset, rim + 1, matrix.byteOffset, block.size);
    sink.add(block.unknownsOf(c), matrix);
  });
}

/** The force is taken at the middle surface, and acts there. */
export function addHeterosisBodyLoad(
  {
    mesh,
    cells,
    geometry,
    laminae,
  }: { mesh: Mesh; cells: Int32Array; geometry: CellGeometry; laminae: readonly Lamina[] },
  load: BodyLoad,
  time: number,
  unknowns: Unknowns,
  forces: Float64Array,
): void {
  const table = unknowns.table(displacement);
  for (const cell of cells.filter((one) => load.cells?.has(one) ?? true)) {
    const nodes = nodesOf(mesh, cell);
    geometry.visit(cell);
    geometry.rule.full.forEach(({ rimShape }, q) => {
      const [force, amount] = [
        load.at(geometry.placeOf(q, time)),
        momentAt(geometry, q, laminae, 0, load.per === "mass"),
      ];
      for (const [a, share] of rimShape.entries())
        for (let i = 0; i < 3; i++) forces[table[3 * nodes[a] + i]] += amount * share * force[i];
    });
  }
}
