import type { Material } from "@fe/materials";
import { nodesOf } from "@fe/mesh";
import { type Context, internalForce, type Output, type Quantity, type State, type Term } from "@fe/model";
import { givenAt } from "@fe/model/internal";
import { NORMAL_STRESSES, SECTION_FORCE } from "../beam/outputs.ts";
import { addMass, type Leg } from "./leg.ts";
import type { Strand } from "./strand.ts";

/**
 * How the strand with an index answers its strain, which is its lengthening over its length, at a mean temperature
 * rise.
 */
export interface AxialLaw {
  /** The force, its slope by the strain, and the stress. In a `committed` state, history must stay as it is. */
  respond(s: number, strain: number, rise: number, state: State, committed?: boolean): [number, number, number];
  /** The force that resists turning in the tangent, given the true one or the last iteration's prediction of it. */
  turningForce(s: number, force: number): number;
  /** Further results, of the strand last asked for. */
  readonly variables?: readonly { readonly name: string; read(): number }[];
}

/** What bars and cables share: all but their law. */
export function axialTerm(
  context: Context,
  strands: readonly Strand[],
  { density = 0, damping }: Material,
  law: AxialLaw,
) {
  const riseAt = givenAt(context, "temperatureRise");
  function respond(s: number, state: State, committed?: boolean) {
    const { legs, length } = strands[s];
    let rise = 0;
    for (const { cell, points } of riseAt ? legs : [])
      for (const point of points)
        rise += point.length * (riseAt?.(cell, { ...point.place, t: state.time }, state) ?? 0);
    const strain = strands[s].measure(state.values);
    const [force, slope, stress] = law.respond(s, strain, rise / length, state, committed);
    return { strain, force, slope, stress };
  }

  const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
    strands.forEach((strand, s) => {
      const { unknowns, slopes } = strand;
      const predicted = tangent && state.origin ? strand.predict(state.origin, state.values) : undefined;
      const { strain, force, slope } = respond(s, state);
      for (let k = 0; k < unknowns.length; k++) if (unknowns[k] >= 0) residual[unknowns[k]] += force * slopes[k];
      const turning = law.turningForce(s, force + slope * ((predicted ?? strain) - strain));
      tangent?.add(unknowns, strand.matrixOf(slope / strand.length, turning));
    });
  };

  const output = (
    quantity: Quantity,
    read: (found: ReturnType<typeof respond>) => number[],
    itemsOf = nodesAlong,
  ): Output => ({
    quantity,
    contribute(state, add) {
      strands.forEach(({ legs }, s) => {
        const values = read(respond(s, state, true));
        for (const leg of legs) for (const item of itemsOf(leg, nodesOf(context.mesh, leg.cell))) add(item, values);
      });
    },
  });
  const forces = ({ force }: { force: number }) => [force, 0, 0];
  const ends = ["Start", "End"].map((place, end) =>
    output({ ...SECTION_FORCE, name: SECTION_FORCE.name + place, onCells: true }, forces, ({ cell, nodes }, ofCell) =>
      nodes[end] === ofCell[end] ? [cell] : [],
    ),
  );
  return {
    couplings: () => strands,
    assemble,
    rayleigh: damping,
    mass(sink, { lumped = false } = {}) {
      for (const leg of strands.flatMap(({ legs }) => legs)) addMass(leg, density, context.unknowns, sink, lumped);
    },
    geometricStiffness(state, sink) {
      for (const [s, strand] of strands.entries())
        sink.add(strand.unknowns, strand.matrixOf(0, respond(s, state).force));
    },
    outputs: [
      output(SECTION_FORCE, forces),
      ...ends,
      ...NORMAL_STRESSES.map((quantity) => output(quantity, ({ stress }) => [stress])),
      ...(law.variables ?? []).map(({ name, read }) =>
        output({ name, components: [], combine: "mean" }, () => [read()]),
      ),
      internalForce(context.unknowns, assemble),
    ],
  } satisfies Term;
}

/** A leg that spans its whole cell passes the middle node too. */
function nodesAlong({ nodes }: Leg, ofCell: Int32Array): Iterable<number> {
  return nodes[0] === ofCell[0] && nodes[1] === ofCell[1] ? ofCell : nodes;
}
