import type { Output, Quantity, State } from "@fe/model";
import { dot } from "@fe/model/internal";
import type { Constants } from "../section/shapes.ts";
import type { Span } from "./span.ts";

const XYZ = ["x", "y", "z"];

/** The normal force and both shears, in the section's axes, as the part beyond exerts them. */
export const SECTION_FORCE: Quantity = { name: "sectionForce", components: XYZ, combine: "mean" };
const SECTION_MOMENT: Quantity = { name: "sectionMoment", components: XYZ, combine: "mean" };

export const NORMAL_STRESSES = (["min", "max"] as const).map(
  (combine): Quantity => ({ name: `${combine}NormalStress`, components: [], combine }),
);
const SHEAR_STRESS: Quantity = { name: "maxShearStress", components: [], combine: "max" };

/**
 * `wrenchesAt` gives those at both ends of the span with an index. Stresses are left out where a section has no
 * outline.
 */
export function beamOutputs(spans: readonly Span[], wrenchesAt: (s: number, state: State) => number[][]): Output[] {
  const known = new WeakMap<State, number[][][]>();
  const forcesAt = (state: State) => {
    const all =
      known.get(state) ??
      spans.map(({ ends }, s) =>
        wrenchesAt(s, state).map((wrench, end) => ends[end].screws.map((one) => dot(one, wrench))),
      );
    known.set(state, all);
    return all;
  };
  const atNodes = (quantity: Quantity, read: (forces: number[], constants: Constants) => number[]): Output => ({
    quantity,
    contribute(state, add) {
      forcesAt(state).forEach((both, s) => {
        for (const [end, forces] of both.entries()) {
          const values = read(forces, spans[s].ends[end].constants);
          if (!Number.isNaN(values[0])) add(spans[s].axis.nodes[end], values);
        }
      });
    },
  });
  const onCells = ({ name, components }: Quantity, from: number) =>
    ["Start", "End"].map(
      (place, end): Output => ({
        quantity: { name: name + place, components, combine: "mean", onCells: true },
        contribute(state, add) {
          for (const [s, { axis }] of spans.entries())
            if (spans[s + 2 * end - 1]?.axis.cell !== axis.cell)
              add(axis.cell, forcesAt(state)[s][end].slice(from, from + 3));
        },
      }),
    );
  return [
    ...[SECTION_FORCE, SECTION_MOMENT].flatMap((quantity, k) => [
      atNodes(quantity, (forces) => forces.slice(3 * k, 3 * k + 3)),
      ...onCells(quantity, 3 * k),
    ]),
    ...NORMAL_STRESSES.map((quantity, k) =>
      atNodes(quantity, (forces, constants) => [normalStresses(forces, constants)[k]]),
    ),
    atNodes(SHEAR_STRESS, ([, y, z, torque], { shearAreaY, shearAreaZ, area, torsion, torsionRadius }) => [
      Math.hypot(y / (shearAreaY || area), z / (shearAreaZ || area)) + (Math.abs(torque) * torsionRadius) / torsion,
    ]),
  ];
}

/** The least and the largest of σ = N / area + My z / iy − Mz y / iz. */
function normalStresses(
  [normal, , , , aboutY, aboutZ]: number[],
  { area, iy, iz, radius, fibres }: Constants,
): number[] {
  const slope = [-aboutZ / iz, aboutY / iy];
  const round = (radius ?? Number.NaN) * Math.hypot(...slope);
  const bending = fibres?.map((fibre) => dot(fibre, slope)) ?? [-round, round];
  return [Math.min(...bending), Math.max(...bending)].map((stress) => normal / area + stress);
}
