import { nodeLabel, type Selection, selectCells } from "@fe/mesh";
import { gaussLegendre } from "@fe/mesh/internal";
import { inverse, Matrix } from "ml-matrix";
import { unknownsOfNodes } from "../blocks.ts";
import type { Context, TermDefinition } from "../definition.ts";
import { InputError } from "../errors.ts";
import { facePoints, facesOf, requireOutside } from "../faces.ts";
import { displacement, rotation } from "../field.ts";
import { rimsOf } from "../rims.ts";
import { describeSelection, requireCells, requireNodes } from "../selection.ts";
import type { Constraint } from "../term.ts";
import { AXES, cross, dot, type Vector } from "../vector.ts";
import { smallTurnWatch } from "./small-turns.ts";

/** The section of a `sectionLink`, and the node that follows it. */
export interface SectionLinkOptions {
  /** Faces of solids or, if it has none, edges of shells. In two dimensions, edges of solids. */
  readonly on: Selection;
  /** One node, which gains translations and rotations. */
  readonly to: Selection;
}

/** A piece of the section. It moves as a blend of some nodes does, each with an arm `lever` that turns with it. */
interface Piece {
  readonly area: number;
  readonly position: readonly number[];
  readonly nodes: Int32Array;
  readonly shape: Float64Array;
  readonly lever: readonly number[];
}

/**
 * Makes a node follow the rigid motion that fits a section best: its mean translation, and its mean rotation about its
 * centroid. The section stays free to contract and warp, so a beam's forces enter it with no disturbance. Rotations are
 * small.
 */
export function sectionLink({ on, to }: SectionLinkOptions): TermDefinition {
  return {
    name: "section link",
    declare(plan) {
      const { mesh } = plan;
      const nodes = requireNodes(mesh, to);
      if (nodes.length > 1)
        throw new InputError(`to takes one node, but ${describeSelection(to)} holds ${nodes.length}`);
      for (const field of [displacement, rotation]) plan.addUnknowns(field, nodes);

      return (context) => {
        const pieces = piecesOf(context, on);
        const area = pieces.reduce((sum, piece) => sum + piece.area, 0);
        const centroid = [0, 1, 2].map((i) => pieces.reduce((sum, one) => sum + one.area * one.position[i], 0) / area);
        const miss = Math.hypot(...centroid.map((x, i) => x - mesh.coordinates[3 * nodes[0] + i]));
        const arms = pieces.map(({ position }) => position.map((x, i) => x - centroid[i]));
        if (miss > 0.01 * arms.reduce((most, arm) => Math.max(most, Math.hypot(...arm)), 0)) {
          const distance = `${miss.toPrecision(3)} off the section's centroid`;
          context.warn(`node ${nodeLabel(mesh, nodes[0])} lies ${distance}, but the link adds no lever arm`);
        }
        const own = unknownsOfNodes(context.unknowns, nodes, [displacement, rotation]);
        const turning = rotationWeights(pieces, arms, context.dimension);
        const constraints = [...own].flatMap((unknown, k) => {
          const weightOf = (p: number) => (k < 3 ? AXES[k].map((x) => x / area) : cross(turning[k - 3], arms[p]));
          return unknown < 0 ? [] : [follow(context, unknown, pieces, weightOf)];
        });
        return { constraints, ...smallTurnWatch(context, own.subarray(3)) };
      };
    },
  };
}

function piecesOf(context: Context, on: Selection): Piece[] {
  const { mesh, dimension, axisymmetric } = context;
  if (dimension === 2 || selectCells(mesh, on, 2).length > 0) {
    const faces = facesOf(context, requireCells(mesh, on, dimension - 1));
    if (faces.some(({ solids }) => solids === 0))
      throw new InputError(
        `${describeSelection(on)} holds faces with no solid behind them: of a shell, give its edges`,
      );
    requireOutside(mesh, faces);
    return faces.flatMap((face) =>
      facePoints(face, mesh.coordinates, axisymmetric).map((point) => ({
        ...point,
        nodes: face.nodes,
        lever: [0, 0, 0],
      })),
    );
  }
  const [along, across] = [3, 2].map(gaussLegendre);
  return rimsOf(context, requireCells(mesh, on, 1)).flatMap(({ edge, pointAt }) =>
    [...along.points].flatMap((xi, q) => {
      const { area, position, shape, normal, heights } = pointAt(xi, along.weights[q]);
      const half = (heights[1] - heights[0]) / 2;
      return Array.from(across.points, (zeta) => {
        const lever = normal.map((x) => x * (heights[0] + half * (1 + zeta)));
        return { area: area * half, position: position.map((x, i) => x + lever[i]), nodes: edge.nodes, shape, lever };
      });
    }),
  );
}

/** The rows of I⁻¹, where I = ∫ (r · r 1 − r ⊗ r) dA. The mean rotation is I⁻¹ ∫ r × u dA. */
function rotationWeights(pieces: readonly Piece[], arms: readonly number[][], dimension: number): number[][] {
  const entry = (i: number, j: number) =>
    arms.reduce((sum, arm, p) => sum + pieces[p].area * (AXES[i][j] * dot(arm, arm) - arm[i] * arm[j]), 0);
  if (dimension === 2) return AXES.map(() => [0, 0, 1 / entry(2, 2)]);
  const size = entry(0, 0) + entry(1, 1) + entry(2, 2);
  const inertia = new Matrix(AXES.map((_, i) => AXES.map((_, j) => entry(i, j) / size)));
  return inverse(inertia).div(size).to2DArray();
}

/** unknown = ∫ weight · u dA */
function follow(
  { unknowns }: Context,
  unknown: number,
  pieces: readonly Piece[],
  weightOf: (p: number) => Vector | number[],
): Constraint {
  const terms = new Map([[unknown, 1]]);
  pieces.forEach(({ area, nodes, shape, lever }, p) => {
    const weight = weightOf(p);
    const six = [...weight, ...cross(lever, weight)];
    unknownsOfNodes(unknowns, nodes, [displacement, rotation]).forEach((other, k) => {
      const share = area * shape[Math.floor(k / 6)] * six[k % 6];
      if (other >= 0 && share !== 0) terms.set(other, (terms.get(other) ?? 0) - share);
    });
  });
  return { kind: "link", unknowns: [...terms.keys()], coefficients: [...terms.values()] };
}
