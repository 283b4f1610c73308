import { type Mesh, nodeLabel, nodesOfCells, type Selection } from "@fe/mesh";
import { displacement, InputError, requireNodes, type TermDefinition } from "@fe/model";
import { requirePositive } from "@fe/model/internal";
import { bodyLoadOn, type Leg, legOf } from "./axial/leg.ts";
import { Strand } from "./axial/strand.ts";
import { axialTerm } from "./axial/term.ts";
import { legsOf, type MemberOptions, memberCells, memberPart, moduliOf } from "./member.ts";

export interface CableOptions extends MemberOptions {
  /** The force that it has as it is meshed. Default 0. */
  readonly tension?: number;
  /** The share of its stiffness that it keeps when it is slack. Default 1e-4. */
  readonly slackStiffness?: number;
  /** Nodes over which it runs without friction. The two cells at each bear one force, and trade their length. */
  readonly pulleys?: Selection;
}

/** A cable without force has no stiffness across itself. The tangent takes it as stretched by at least this. */
const LEAST_STRAIN = 1e-9;

/** In radians: the most that an iteration may turn a leg. */
const MOST_TURN = 1;

/** Elastic cables in large displacement, straight from node to node. They may start slack, or straight and unloaded. */
export function cable(options: CableOptions): TermDefinition {
  const { on, material, section, pulleys, tension = 0, slackStiffness = 1e-4 } = options;
  return {
    name: "cable",
    space: { axisymmetric: false },
    declare(plan) {
      const { mesh } = plan;
      const [{ young }, expansion] = [moduliOf(material, "cable", "use a bar"), material.thermalStrain?.[0] ?? 0];
      requirePositive("tension", tension, true);
      requirePositive("slackStiffness", slackStiffness);
      const cells = memberCells(plan, on);
      const legs = [...cells].flatMap((cell) => legsOf(mesh, cell).map((nodes) => legOf(mesh, cell, nodes, section)));
      const runs = overPulleys(mesh, legs, pulleys === undefined ? [] : requireNodes(mesh, pulleys));
      plan.addUnknowns(displacement, nodesOfCells(mesh, cells));
      plan.addPart({ ...memberPart(options, cells), large: true, addBodyLoad: bodyLoadOn(legs, material) });

      return (context) => {
        const strands = runs.map((run) => new Strand(run, context.unknowns, true));
        const term = axialTerm(context, strands, material, {
          respond(s, strain, rise, { ramp = 1 }) {
            const { area } = strands[s];
            const taut = young * area * (strain - expansion * rise) + ramp * tension;
            const share = taut < 0 ? slackStiffness : 1;
            return [share * taut, share * young * area, (share * taut) / area];
          },
          turningForce: (s, force) => Math.max(Math.abs(force), LEAST_STRAIN * young * strands[s].area),
        });
        return {
          ...term,
          tangent: { constant: false, symmetric: true, geometric: true },
          reach: (increment) => reachOf(strands, increment),
        };
      };
    },
  };
}

function reachOf(strands: readonly Strand[], increment: Float64Array): number {
  let share = 1;
  for (const strand of strands) {
    strand.legs.forEach(({ length }, l) => {
      const change = Math.hypot(...[0, 1, 2].map((i) => strand.changeOf(l, increment, i)));
      share = Math.min(share, (MOST_TURN * length) / change);
    });
  }
  return share;
}

/** Gathers the legs that pulleys join. */
function overPulleys(mesh: Mesh, legs: readonly Leg[], pulleys: Iterable<number>): Leg[][] {
  const runOf = new Map(legs.map((leg) => [leg, [leg]]));
  const around = new Map(Array.from(pulleys, (node): [number, Leg[]] => [node, []]));
  for (const leg of legs) for (const node of leg.nodes) around.get(node)?.push(leg);
  for (const [node, meeting] of around) {
    if (meeting.length !== 2)
      throw new InputError(
        `${meeting.length} cells of the cable meet at the pulley on node ${nodeLabel(mesh, node)}, not two`,
      );
    const run = [...new Set(meeting.flatMap((leg) => runOf.get(leg) ?? []))];
    for (const leg of run) runOf.set(leg, run);
  }
  return [...new Set(runOf.values())];
}
