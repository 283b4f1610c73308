import type { Selection } from "@fe/mesh";
import type { TermDefinition } from "../definition.ts";
import { displacement } from "../field.ts";
import { anchorRows, rigidRows } from "../rigid-motion.ts";
import { describeSelection, requireNodes } from "../selection.ts";
import type { Constraint } from "../term.ts";
import { declareTurningBody } from "./turning-body.ts";

/** The nodes of a `rigidLink`. */
export interface RigidLinkOptions {
  readonly on: Selection;
}

/**
 * Moves the selected nodes as one rigid body; those that carry rotations turn with it. Its rotation is small, unless
 * that of some part may be large.
 * A node that is in no part gains translations, so that it can carry a load or a support from afar.
 * In axisymmetry it is the section that stays rigid: the ring may still widen.
 */
export function rigidLink({ on }: RigidLinkOptions): TermDefinition {
  return {
    name: "rigid link",
    declare(plan) {
      const nodes = requireNodes(plan.mesh, on);
      plan.addUnknowns(displacement, nodes);
      const turning = plan.largeRotations ? declareTurningBody(plan, nodes) : undefined;
      return (context) => {
        if (nodes.length < 2) context.warn(`${describeSelection(on)} holds only one node`);
        if (turning) return turning(context);
        const rows = rigidRows(context, nodes);
        const { anchors, weights } = anchorRows(rows);
        const constraints = rows.flatMap((row, r): Constraint[] => {
          if (anchors.includes(row)) return [];
          const unknowns = [row.unknown, ...anchors.map(({ unknown }) => unknown)];
          const coefficients = [row.scale, ...anchors.map(({ scale }, a) => -weights[r][a] * scale)];
          return [{ kind: "link", unknowns, coefficients }];
        });
        return { constraints };
      };
    },
  };
}
