import type { Material } from "@fe/materials";
import { type Mesh, positionOf } from "@fe/mesh";
import { gaussLegendre } from "@fe/mesh/internal";
import { type BodyLoad, displacement, InputError, type Place, type TangentSink, type Unknowns } from "@fe/model";
import { onEachAxis, unknownsOfNodes } from "@fe/model/internal";
import { amountOf } from "../member.ts";
import { type BeamSection, constantsAt, isTapered } from "../section/shapes.ts";

/** A straight piece of a bar or a cable. */
export interface Leg {
  readonly cell: number;
  readonly nodes: readonly number[];
  /** From the first node to the second, undeformed. */
  readonly chord: readonly number[];
  readonly length: number;
  /** `share` is that of the second node. */
  readonly points: readonly {
    readonly place: Omit<Place, "t">;
    readonly length: number;
    readonly area: number;
    readonly share: number;
  }[];
}

export function legOf(mesh: Mesh, cell: number, nodes: readonly number[], section: BeamSection): Leg {
  const [start, end] = nodes.map((node) => positionOf(mesh, node));
  const chord = end.map((x, i) => x - start[i]);
  const length = Math.hypot(...chord);
  const rule = gaussLegendre(isTapered(section) ? 12 : 3);
  const points = Array.from(rule.points, (xi, q) => {
    const share = (1 + xi) / 2;
    const [x, y, z] = start.map((from, i) => from + share * chord[i]);
    const { area } = constantsAt(section, { x, y, z, t: 0 });
    return { place: { x, y, z }, length: (length * rule.weights[q]) / 2, area, share };
  });
  return { cell, nodes, chord, length, points };
}

/** Returns what adds the nodal forces of a body load on some legs. */
export function bodyLoadOn(legs: readonly Leg[], material: Material) {
  return (load: BodyLoad, t: number, unknowns: Unknowns, forces: Float64Array): void => {
    for (const { cell, nodes, points } of legs.filter((leg) => load.cells?.has(leg.cell) ?? true)) {
      if (load.isMoment) throw new InputError("a bar or a cable does not support a distributedMoment");
      const own = unknownsOfNodes(unknowns, nodes, [displacement]);
      for (const { place, length, area, share } of points) {
        const [force, amount] = [load.at({ ...place, t }), length * amountOf(load, cell, area, material)];
        for (let k = 0; k < 6; k++)
          if (own[k] >= 0) forces[own[k]] += amount * (k < 3 ? 1 - share : share) * force[k % 3];
      }
    }
  };
}

export function addMass(
  { nodes, points }: Leg,
  density: number,
  unknowns: Unknowns,
  sink: TangentSink,
  lumped: boolean,
) {
  const scalars = [0, 0, 0, 0];
  for (const { length, area, share } of points) {
    const shape = [1 - share, share];
    for (let k = 0; k < 4; k++)
      scalars[lumped ? 3 * (k >> 1) : k] += density * area * length * shape[k >> 1] * shape[k % 2];
  }
  sink.add(unknownsOfNodes(unknowns, nodes, [displacement]), onEachAxis(scalars, 3));
}
