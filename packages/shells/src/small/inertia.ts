import { type Mesh, nodesOf } from "@fe/mesh";
import { type BodyLoad, displacement, rotation, type Unknowns } from "@fe/model";
import { addProduct, cross, lump, unknownsOfNodes } from "@fe/model/internal";
import type { Lamina } from "../section/layup.ts";
import type { Section } from "../section/section.ts";
import type { SmallCell } from "./cell.ts";

/** ∫ ρ zⁿ dz for n = 0, 1 and 2, with z from the mesh; unless `weighed`, with a density of 1. */
function momentsOf(laminae: readonly Lamina[], thickness: number, offset: number, weighed = true): number[] {
  return [1, 2, 3].map((n) =>
    laminae.reduce((sum, { material, bottom, top }) => {
      const power = (offset + thickness * top) ** n - (offset + thickness * bottom) ** n;
      return sum + ((weighed ? (material.density ?? 0) : 1) * power) / n;
    }, 0),
  );
}

/** Of the visited cell. Without rotary inertia, all the mass of a section lies at its centre of gravity. */
export function massOf(element: SmallCell, { laminae }: Section, lumped: boolean): Float64Array {
  const count = element.reference.nodeCount;
  const size = 6 * count;
  const matrix = new Float64Array(size * size);
  const scalars = [0, 1].map(() => new Float64Array(count * count));
  for (const { area, thickness, shape, motion, tilt } of element.samples()) {
    const [mass, first, second] = momentsOf(laminae, thickness, element.stations[0].offset).map((m) => m * area);
    const rotary = element.hasRotaryInertia ? second : mass && (first * first) / mass;
    addProduct(scalars[0], count, mass, shape, 0, shape, 0);
    if (element.hasRotaryInertia) addProduct(scalars[1], count, rotary, shape, 0, shape, 0);
    for (let i = 0; i < 3 && !lumped; i++) {
      addProduct(matrix, size, mass, motion, i, motion, i);
      if (rotary === 0) continue;
      addProduct(matrix, size, first, motion, i, tilt, i);
      addProduct(matrix, size, first, tilt, i, motion, i);
      addProduct(matrix, size, rotary, tilt, i, tilt, i);
    }
  }
  if (!lumped) return matrix;
  const masses = scalars.map((one) => lump(one));
  for (let k = 0; k < size; k++) matrix[k * (size + 1)] = masses[k % 6 < 3 ? 0 : 1][Math.floor(k / 6) * (count + 1)];
  return matrix;
}

/** The force is taken on the mesh, and acts at the section's centre. */
export function addSmallBodyLoad(
  { mesh, cells, element, section }: { mesh: Mesh; cells: Int32Array; element: SmallCell; section: Section },
  load: BodyLoad,
  t: number,
  unknowns: Unknowns,
  forces: Float64Array,
): void {
  for (const cell of cells.filter((one) => load.cells?.has(one) ?? true)) {
    const own = unknownsOfNodes(unknowns, nodesOf(mesh, cell), [displacement, rotation]);
    element.visit(cell, section);
    for (const { area, thickness, position, shape, normal } of element.samples()) {
      const [amount, lever] = momentsOf(section.laminae, thickness, element.stations[0].offset, load.per === "mass");
      const force = Array.from(load.at({ x: position[0], y: position[1], z: position[2], t }));
      const six = [...force.map((x) => amount * x), ...cross(normal, force).map((x) => lever * x)];
      for (const [k, unknown] of own.entries())
        if (unknown >= 0) forces[unknown] += area * shape[Math.floor(k / 6)] * six[k % 6];
    }
  }
}
