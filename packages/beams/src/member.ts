import { type Material, materialPoint } from "@fe/materials";
import { inUniaxialStress, traitsOf } from "@fe/materials/internal";
import { cellLabel, cellOf, type Mesh, nodesOf, nodesOfCells, positionOf, type Selection } from "@fe/mesh";
import { type BodyLoad, InputError, type Part, type Plan, requireCells, type Value } from "@fe/model";
import { requirePlane } from "@fe/model/internal";
import type { BeamSection } from "./section/shapes.ts";

/** What beams, bars and cables share. */
export interface MemberOptions {
  /** Only its segments count: SEG2 or SEG3. */
  readonly on: Selection;
  readonly material: Material;
  readonly section: BeamSection;
  /** What contact takes off the gap. By default the radius of a round section. */
  readonly contactRadius?: Value;
}

/** Throws an InputError unless the selection has segments, each of two or three distinct points. */
export function memberCells(plan: Plan, on: Selection): Int32Array {
  const { mesh } = plan;
  const cells = requireCells(mesh, on, 1);
  for (const cell of cells) {
    const { order, type } = cellOf(mesh, cell);
    const name = `element ${cellLabel(mesh, cell)}`;
    if (order > 2) throw new InputError(`${name} is a ${type}, but a member takes SEG2 and SEG3`);
    const points = Array.from(nodesOf(mesh, cell), (node) => `${positionOf(mesh, node)}`);
    if (new Set(points).size < points.length) throw new InputError(`${name} has no length`);
  }
  if (plan.dimension === 2) requirePlane(mesh, nodesOfCells(mesh, cells), plan);
  return cells;
}

/** The pairs of nodes that follow one another along a cell. */
export function legsOf(mesh: Mesh, cell: number): [number, number][] {
  const [start, end, middle] = nodesOf(mesh, cell);
  return middle === undefined
    ? [[start, end]]
    : [
        [start, middle],
        [middle, end],
      ];
}

export function memberPart({ on, material, section, contactRadius }: MemberOptions, cells: Int32Array): Part {
  return {
    on,
    cells,
    solid: false,
    line: { radius: contactRadius ?? (section.shape === "circle" ? section.radius : undefined) },
    thickness: 1,
    ...traitsOf([material]),
  };
}

/** What a body load is multiplied by for each unit of a cell's length. */
export function amountOf(load: BodyLoad, cell: number, area: number, { density = 0 }: Material): number {
  if (load.cells && !load.cells.has(cell)) return 0;
  return load.per === "length" ? 1 : area * (load.per === "mass" ? density : 1);
}

/**
 * Of a material that is pulled along its x axis. Throws an InputError, about a `member`, unless they are all there is
 * to it.
 */
export function moduliOf(material: Material, member: string, cure: string) {
  if (!material.linear || material.stateSize)
    throw new InputError(
      `a ${member} does not support plasticity, rubber or constants that depend on the temperature: ${cure}`,
    );
  const point = materialPoint(material);
  point.strain[0] = 1;
  inUniaxialStress(material).respond(point);
  return { young: point.tangent[0], poisson: -point.strain[1], shearY: point.tangent[21], shearZ: point.tangent[35] };
}
