import { nodeLabel, type Selection } from "@fe/mesh";
import type { TermDefinition } from "../definition.ts";
import { InputError, requireChoice } from "../errors.ts";
import { displacement, rotation } from "../field.ts";
import { describeSelection, requireNodes } from "../selection.ts";
import type { Constraint } from "../term.ts";
import { nodePlace, type Value, valueAt } from "../value.ts";

/** One node's share of the left side of an equation. */
export interface EquationTerm {
  /** One node. */
  readonly on: Selection;
  /** The coefficient of each component, by name: `ux: 1`. */
  readonly [component: string]: number | Selection | undefined;
}

/** The two sides of an `equationLink`. */
export interface EquationLinkOptions {
  readonly terms: readonly EquationTerm[];
  /** Zero by default. A function is evaluated at the first term's node. */
  readonly equals?: Value;
}

/** Holds Σ coefficient · component = equals, over any nodes. */
export function equationLink({ terms, equals = 0 }: EquationLinkOptions): TermDefinition {
  return {
    name: "equation link",
    declare({ mesh }) {
      const entries = terms.flatMap(({ on, ...components }) => {
        const nodes = requireNodes(mesh, on);
        if (nodes.length > 1) {
          throw new InputError(`a term takes one node, but ${describeSelection(on)} holds ${nodes.length}`);
        }
        return Object.entries(components).flatMap(([name, coefficient]) => {
          if (coefficient === undefined) return [];
          if (!Number.isFinite(coefficient)) throw new InputError(`the coefficient of ${name} must be a number`);
          return [{ node: nodes[0], name, coefficient: Number(coefficient) }];
        });
      });
      if (entries.every(({ coefficient }) => coefficient === 0)) throw new InputError("it has no coefficient but zero");

      return ({ unknowns }) => {
        const constraint: Constraint = {
          kind: "link",
          unknowns: entries.map(({ node, name }) => {
            const unknown = unknowns.find(node, name);
            if (unknown < 0) throw new InputError(`node ${nodeLabel(mesh, node)} does not carry ${name}`);
            return unknown;
          }),
          coefficients: entries.map(({ coefficient }) => coefficient),
          value: (time) => valueAt(equals, nodePlace(mesh.coordinates, entries[0].node, time)),
        };
        return { constraints: [constraint] };
      };
    },
  };
}

/** The nodes of an `equalLink`, and what they share. */
export interface EqualLinkOptions {
  readonly on: Selection;
  /** Such as `["ux", "uz"]`. */
  readonly components: readonly string[];
}

/** Gives each of the components one value over all selected nodes that carry it. */
export function equalLink({ on, components }: EqualLinkOptions): TermDefinition {
  return {
    name: "equal link",
    declare({ mesh }) {
      const nodes = requireNodes(mesh, on);
      if (components.length === 0) throw new InputError("it names no component");
      return ({ unknowns, warn }) => ({
        constraints: components.flatMap((name) => {
          requireChoice(
            "a component",
            name,
            [displacement, rotation, ...unknowns.fields].flatMap((field) => field.components),
          );
          const [first, ...others] = Array.from(nodes, (node) => unknowns.find(node, name)).filter((u) => u >= 0);
          if (others.length === 0) warn(`fewer than two nodes of ${describeSelection(on)} carry ${name}`);
          return others.map((other): Constraint => ({ kind: "link", unknowns: [other, first], coefficients: [1, -1] }));
        }),
      });
    },
  };
}
