import { inPlace, inUniaxialStress, kinematicsFor, Matter, STRETCHES } from "@fe/materials/internal";
import { cellLabel, nodesOf, nodesOfCells } from "@fe/mesh";
import { type Constraint, type Context, displacement, historyOf, StepFailure, type TermDefinition } from "@fe/model";
import { requireChoice } from "@fe/model/internal";
import { bodyLoadOn, legOf } from "./axial/leg.ts";
import { Strand } from "./axial/strand.ts";
import { axialTerm } from "./axial/term.ts";
import { type MemberOptions, memberCells, memberPart } from "./member.ts";

/** From the lengthening e over the length: the strain that the law sees, and its two derivatives. */
const STRAINS = {
  small: (e: number) => [e, 1, 0],
  "large-rotation": (e: number) => [e + (e * e) / 2, 1 + e, 1],
  "large-strain": (e: number) => [Math.log1p(e), 1 / (1 + e), -1 / (1 + e) ** 2],
};

export interface BarOptions extends MemberOptions {
  /**
   * "large-rotation" gives the law the Green-Lagrange strain, and "large-strain" the logarithmic one. The default is
   * "small", but "large-strain" for rubber.
   */
  readonly kinematics?: "small" | "large-rotation" | "large-strain";
}

/** Straight members that bear only a normal force, with any law. The middle node of a SEG3 follows its ends. */
export function bar(options: BarOptions): TermDefinition {
  const { on, material, section } = options;
  return {
    name: "bar",
    space: { axisymmetric: false },
    declare(plan) {
      const { mesh } = plan;
      const kinematics = kinematicsFor([material], options.kinematics);
      requireChoice("kinematics", kinematics, Object.keys(STRAINS));
      const [cells, large] = [memberCells(plan, on), kinematics !== "small"];
      const legs = Array.from(cells, (cell) => legOf(mesh, cell, [...nodesOf(mesh, cell).subarray(0, 2)], section));
      plan.addUnknowns(displacement, nodesOfCells(mesh, cells));
      plan.addPart({ ...memberPart(options, cells), large, addBodyLoad: bodyLoadOn(legs, material) });

      return (context) => {
        const strands = legs.map((leg) => new Strand([leg], context.unknowns, large));
        const matter = new Matter(inUniaxialStress(inPlace(material, false)), strands.length);
        const [{ point }, strainOf, stretchOf] = [matter, STRAINS[kinematics], STRETCHES[kinematics]];
        /** The area over its first value. */
        const narrowing = () => stretchOf(matter.thinning) ** 2;
        const term = axialTerm(context, strands, material, {
          respond(s, given, rise, { timeStep }, committed) {
            const [[strain, slope, bend], { area, length }] = [strainOf(given), strands[s]];
            point.strain.fill(0)[0] = strain;
            Object.assign(point, { timeStep, temperatureRise: rise });
            if (committed) matter.recall(s);
            else matter.respond(s, area * length);
            const [stress, modulus] = [point.stress[0], point.tangent[0]];
            if (Number.isNaN(stress))
              throw new StepFailure(
                `element ${cellLabel(mesh, cells[s])} has a strain for which its material finds no stress`,
              );
            return [
              area * stress * slope,
              area * (modulus * slope * slope + stress * bend),
              (stress * slope) / narrowing(),
            ];
          },
          turningForce: (_, force) => (large ? force : 0),
          variables: material.variables?.flatMap(({ name, at, kind = "scalar" }) =>
            kind === "scalar" ? [{ name, read: () => point.state[at] }] : [],
          ),
        });
        return {
          ...term,
          tangent: { constant: !large && !!material.linear, symmetric: true, geometric: large },
          dissipated: () => matter.dissipated(),
          constraints: [...cells].flatMap((cell) => followEnds(context, cell)),
          ...historyOf([matter]),
        };
      };
    },
  };
}

function followEnds({ mesh, unknowns, dimension }: Context, cell: number): Constraint[] {
  const nodes = [...nodesOf(mesh, cell)].reverse();
  return displacement.components.slice(0, nodes.length === 3 ? dimension : 0).map((name) => ({
    kind: "weak",
    unknowns: nodes.map((node) => unknowns.find(node, name)),
    coefficients: [1, -0.5, -0.5],
  }));
}
