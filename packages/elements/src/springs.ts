import { cellLabel, nodesOf, type Selection } from "@fe/mesh";
import { sortedSet } from "@fe/mesh/internal";
import {
  type Context,
  displacement,
  InputError,
  internalForce,
  type Plan,
  requireCells,
  requireNodes,
  rotation,
  type Term,
  type TermDefinition,
  type Vector,
} from "@fe/model";
import { componentsIn, frameOf, memberFrame, requireChoice, unitVector } from "@fe/model/internal";

export interface GroundSpringOptions {
  readonly on: Selection;
  /** One for each translation, then optionally one for each rotation. Per radian in axisymmetry. */
  readonly stiffness?: readonly number[];
  /** Likewise, of dashpots beside the springs. Give either list, or both. */
  readonly damping?: readonly number[];
}

export interface SpringOptions extends GroundSpringOptions {
  /** With "member", x runs from a cell's first node to its second, and y is Z × x, or Y along Z. Default "global". */
  readonly axes?: "global" | "member";
}

type Frame = readonly [Vector, Vector, Vector];

const GLOBAL = frameOf([1, 0, 0], [0, 1, 0]);

/** Springs on two-node segments. Each acts on the difference of a component; its length couples nothing. */
export function spring(options: SpringOptions): TermDefinition {
  const { on, axes = "global" } = options;
  return {
    name: "spring",
    space: spaceOf(options),
    declare(plan) {
      const { mesh } = plan;
      requireChoice("axes", axes, ["global", "member"]);
      const cells = requireCells(mesh, on, 1);
      const springs = Array.from(cells, (cell) => {
        // A mesh that was raised for its shells has a node in the middle, which takes no part.
        const nodes = Array.from(nodesOf(mesh, cell).subarray(0, 2));
        const name = `element ${cellLabel(mesh, cell)}`;
        const span = [0, 1, 2].map((i) => mesh.coordinates[3 * nodes[1] + i] - mesh.coordinates[3 * nodes[0] + i]);
        return { nodes, frame: axes === "member" ? memberFrame(unitVector(span, name)) : GLOBAL };
      });
      plan.addPart({ on, cells, solid: false, thickness: 1, hasMass: false, expands: false });
      return declareSprings(plan, sortedSet(springs.flatMap(({ nodes }) => nodes)), options, springs);
    },
  };
}

/** Springs from each selected node to the ground. The nodes carry those components even at zero stiffness. */
export function groundSpring(options: GroundSpringOptions): TermDefinition {
  const { on } = options;
  return {
    name: "ground spring",
    space: spaceOf(options),
    declare(plan) {
      const nodes = requireNodes(plan.mesh, on);
      return declareSprings(
        plan,
        nodes,
        options,
        Array.from(nodes, (node) => ({ nodes: [node], frame: GLOBAL })),
      );
    },
  };
}

/** Three numbers suit both a plane, with its one rotation, and space. */
function spaceOf({ stiffness, damping }: GroundSpringOptions): TermDefinition["space"] {
  const { length } = stiffness ?? damping ?? [];
  return length === 2 ? { dimension: 2 } : length === 6 ? { dimension: 3 } : undefined;
}

function declareSprings(
  plan: Plan,
  nodes: Int32Array,
  { damping, stiffness = damping?.map(() => 0) ?? [] }: GroundSpringOptions,
  springs: readonly { nodes: readonly number[]; frame: Frame }[],
): (context: Context) => Term {
  const { dimension } = plan;
  const fields = stiffness.length > dimension ? [displacement, rotation] : [displacement];
  const slots = fields.flatMap((field) => componentsIn(field, dimension).map((axis) => ({ field, axis })));
  for (const [name, list = stiffness] of Object.entries({ stiffness, damping })) {
    if (slots.length !== list.length || !list.every((k) => k >= 0 && k < Infinity))
      throw new InputError(`${name} takes ${dimension === 2 ? "2 or 3" : "3 or 6"} numbers, none of them negative`);
  }
  for (const field of fields) plan.addUnknowns(field, nodes);

  return ({ unknowns }) => {
    const elements = springs.map(({ nodes: ends, frame }) => {
      const entries = ends.flatMap((node, end) => slots.map((slot) => ({ ...slot, node, sign: end === 0 ? 1 : -1 })));
      // K = Σ stiffness · direction ⊗ direction, over the local axes of each field.
      const blockOf = (values: readonly number[]) =>
        entries.flatMap((a) =>
          entries.map((b) =>
            slots.reduce((sum, { field, axis }, s) => {
              if (field !== a.field || field !== b.field) return sum;
              return sum + a.sign * b.sign * values[s] * frame[axis][a.axis] * frame[axis][b.axis];
            }, 0),
          ),
        );
      return {
        block: blockOf(stiffness),
        blockOf,
        at: entries.map(({ field, axis, node }) => unknowns.find(node, field.components[axis])),
      };
    });
    const assemble: Required<Term>["assemble"] = ({ values }, residual, tangent) => {
      for (const { at, block } of elements) {
        for (let k = 0; k < block.length; k++)
          residual[at[Math.floor(k / at.length)]] += block[k] * values[at[k % at.length]];
        tangent?.add(at, block);
      }
    };
    return {
      tangent: { constant: true, symmetric: true },
      couplings: () => [{ size: elements[0].at.length, unknowns: Int32Array.from(elements.flatMap(({ at }) => at)) }],
      assemble,
      damping: damping && ((sink) => void elements.map(({ at, blockOf }) => sink.add(at, blockOf(damping)))),
      outputs: [internalForce(unknowns, assemble)],
    };
  };
}
