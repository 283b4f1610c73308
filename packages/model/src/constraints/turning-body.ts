import { nodeLabel } from "@fe/mesh";
import type { Context, Plan } from "../definition.ts";
import { StepFailure } from "../errors.ts";
import { displacement, type Field, rotation } from "../field.ts";
import { anchorRows } from "../rigid-motion.ts";
import { toChart } from "../rotations/chart.ts";
import { orientationOf } from "../rotations/orientations.ts";
import { shiftBy } from "../rotations/quaternion.ts";
import type { Constraint, Term } from "../term.ts";
import { AXES, cross, dot, largestMagnitude, type Vector } from "../vector.ts";

/** Each is a force over a stiffness. */
const linkForce: Field = { name: "force of a rigid link", components: [], isLength: true };

/** The give of an arm, beside that of the parts. It keeps conditions that supports repeat from a singular tangent. */
const SLACK = 1e-8;

/** Of the body's size. An arm is stretched beyond that only by supports that leave it no choice. */
const TORN = 1e-6;

/**
 * Keeps some nodes rigid at any angle. Up to three arms from the first node span them all, and the others follow those
 * linearly. Each arm a is held to u(end) − u(first) = (R − I) a, by an augmented Lagrangian.
 */
export function declareTurningBody(plan: Plan, nodes: Int32Array): (context: Context) => Term {
  const { mesh, dimension } = plan;
  const [first] = nodes;
  const arms = Array.from(nodes, (node) =>
    [0, 1, 2].map((i) => mesh.coordinates[3 * node + i] - mesh.coordinates[3 * first + i]),
  );
  const radius = Math.sqrt(arms.reduce((most, arm) => Math.max(most, dot(arm, arm)), 0)) || 1;
  const rows = arms.map((arm, k) => ({ unknown: k, modes: [...arm.map((x) => x / radius), 0, 0, 0], scale: 1 }));
  const { anchors, weights } = anchorRows(rows);
  const ends = anchors.map(({ unknown }) => unknown);
  const firstTurn = plan.addNodelessUnknowns(rotation, [first], dimension === 3 ? 3 : 1);
  const turns = dimension === 3 ? [firstTurn, firstTurn + 1, firstTurn + 2] : [-1, -1, firstTurn];
  const firstForce = plan.addNodelessUnknowns(
    linkForce,
    ends.map((k) => nodes[k]),
    dimension,
  );

  return (context) => {
    const [translations, rotations] = [displacement, rotation].map((field) => context.unknowns.table(field));
    const translationsOf = (node: number) => [...translations.subarray(3 * node, 3 * node + 3)];
    const link = (unknowns: number[], coefficients: number[]): Constraint[] =>
      unknowns[0] < 0 ? [] : [{ kind: "link", unknowns, coefficients }];
    const following = [...nodes].flatMap((node, k) =>
      [0, 1, 2].flatMap((i) => {
        if (k === 0 || ends.includes(k)) return [];
        const unknowns = [node, first, ...ends.map((end) => nodes[end])].map((one) => translations[3 * one + i]);
        return link(unknowns, [1, weights[k].reduce((sum, weight) => sum + weight, -1), ...weights[k].map((w) => -w)]);
      }),
    );
    const turning = [...nodes].flatMap((node) =>
      turns.flatMap((turn, i) => link([rotations[3 * node + i], turn], [1, -1])),
    );
    const idle = ends.length + turning.length === 0 ? turns.flatMap((turn) => link([turn], [1])) : [];
    const spins = dimension === 3 && ends.length === 1 && turning.length === 0;
    const blocks = ends.map((k, e) => {
      const forces = [0, 1, 2].map((i) => (i < dimension ? firstForce + e * dimension + i : -1));
      return {
        arm: arms[k],
        unknowns: Int32Array.of(...translationsOf(nodes[k]), ...translationsOf(first), ...forces, ...turns),
      };
    });
    let stiffness = 0;

    return {
      constraints: [...following, ...turning, ...idle],
      tangent: { constant: false, symmetric: true },
      holds: new Int32Array(),
      couplings: () => blocks.map(({ unknowns }) => ({ size: 12, unknowns })),
      assemble(state, residual, tangent) {
        stiffness ||= stiffnessAt(context, [...nodes].flatMap(translationsOf));
        const turn = context.orientations.turnOf(turns, state);
        for (const { arm, unknowns } of blocks) {
          const local = Array.from(unknowns, (unknown) => state.values[unknown] ?? 0);
          const shift = shiftBy(orientationOf(turn), arm);
          const { forces, matrix } = holdArm(arm, shift, local, spins);
          toChart(turn.psi, TURN, forces, matrix);
          // A straight step between two turned positions tears at the arms. Such forces say nothing of the next.
          if (tangent && Math.hypot(...local.slice(FORCE, TURN)) > radius) {
            const slack = holdArm(arm, shift, local.fill(0, FORCE, TURN), spins);
            toChart(turn.psi, TURN, slack.forces, slack.matrix);
            matrix.set(slack.matrix);
          }
          for (const [k, unknown] of unknowns.entries()) if (unknown >= 0) residual[unknown] += stiffness * forces[k];
          tangent?.add(
            unknowns,
            matrix.map((entry) => stiffness * entry),
          );
        }
      },
      accept({ values }) {
        const multipliers = values.subarray(firstForce, firstForce + ends.length * dimension);
        if (SLACK * largestMagnitude(multipliers) > TORN * radius)
          throw new StepFailure(`the supports strain the rigid link at node ${nodeLabel(mesh, first)}`);
        return true;
      },
    };
  };
}

/** Where the multiplier and the spin begin among an arm's twelve unknowns. */
const [FORCE, TURN] = [6, 9];

/**
 * The derivatives of λ · g + g · g / 2 − SLACK λ · λ / 2, where g is the misfit of an arm that has turned by `shift`.
 */
function holdArm(arm: readonly number[], shift: Vector, local: readonly number[], spins: boolean) {
  const [forces, matrix] = [new Float64Array(12), new Float64Array(144)];
  const turned = arm.map((x, i) => x + shift[i]);
  const misfits = shift.map((part, i) => local[i] - local[3 + i] - part);
  const pulls = misfits.map((misfit, i) => local[FORCE + i] + misfit);
  for (let i = 0; i < 3; i++) {
    const axis = AXES[i];
    const slopes = [...axis, ...axis.map((x) => -x), 0, 0, 0, ...cross(axis, turned)];
    forces[FORCE + i] = misfits[i] - SLACK * local[FORCE + i];
    matrix[13 * (FORCE + i)] = -SLACK;
    slopes.forEach((slope, k) => {
      forces[k] += pulls[i] * slope;
      for (const at of [12 * k + FORCE + i, 12 * (FORCE + i) + k]) matrix[at] += slope;
      for (let l = 0; l < 12; l++) matrix[12 * k + l] += slope * slopes[l];
    });
    for (let j = 0; j < 3; j++)
      matrix[12 * (TURN + i) + TURN + j] +=
        axis[j] * dot(pulls, turned) - turned[i] * (pulls[j] - (spins ? turned[j] : 0));
  }
  return { forces, matrix };
}

/** The largest on some unknowns or, if those are in no part, in the model. */
function stiffnessAt({ stiffness, unknowns }: Context, own: readonly number[]): number {
  const diagonal = stiffness();
  const largest = (some: Iterable<number>) =>
    [...some].reduce((most, unknown) => Math.max(most, diagonal[unknown] ?? 0), 0);
  return largest(own) || largest(unknowns.table(displacement)) || 1;
}
