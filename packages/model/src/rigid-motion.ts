import type { Context } from "./definition.ts";
import { displacement, rotation } from "./field.ts";
import { AXES, cross, dot } from "./vector.ts";

/** How one unknown follows a small rigid motion. */
export interface RigidRow {
  readonly unknown: number;
  /**
   * unknown · scale = modes · (translation, rotation · radius), with the rotation about the nodes' centre.
   * The radius and the scale make all six numbers pure, and none larger than 1.
   */
  readonly modes: readonly number[];
  readonly scale: number;
}

/** The rows of every translation and rotation that these nodes carry. */
export function rigidRows(context: Pick<Context, "mesh" | "unknowns">, nodes: ArrayLike<number>): RigidRow[] {
  const { mesh, unknowns } = context;
  const points = Array.from(nodes, (node) => mesh.coordinates.subarray(3 * node, 3 * node + 3));
  const centre = [0, 1, 2].map((i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
  const arms = points.map((point) => centre.map((c, i) => point[i] - c));
  const radius = Math.sqrt(arms.reduce((most, arm) => Math.max(most, dot(arm, arm)), 0)) || 1;
  const [translations, rotations] = [unknowns.table(displacement), unknowns.table(rotation)];

  return arms.flatMap((arm, k) =>
    [0, 1, 2].flatMap((i) => {
      const axis = AXES[i];
      const turning = cross(arm, axis).map((length) => length / radius);
      const rows = [
        { unknown: translations[3 * nodes[k] + i], modes: [...axis, ...turning], scale: 1 },
        { unknown: rotations[3 * nodes[k] + i], modes: [0, 0, 0, ...axis], scale: radius },
      ];
      return rows.filter(({ unknown }) => unknown >= 0);
    }),
  );
}

/**
 * Picks up to six rows that determine a rigid motion as well as possible, by Gram-Schmidt with pivoting, and writes
 * every row's modes as a combination of theirs. Collinear nodes give five, nodes of a plane model three.
 */
export function anchorRows(rows: readonly RigidRow[]): { anchors: RigidRow[]; weights: number[][] } {
  const rests = rows.map(({ modes }) => [...modes]);
  const weights = rows.map((): number[] => []);
  const anchors: RigidRow[] = [];
  while (anchors.length < 6) {
    const norms = rests.map((rest) => dot(rest, rest));
    const best = norms.reduce((most, norm, r) => (norm > norms[most] ? r : most), 0);
    if (!(norms[best] > 1e-12)) break;
    // The part of the anchor that is new: its modes, less their combination of earlier anchors.
    const [direction, known] = [[...rests[best]], [...weights[best]]];
    rests.forEach((rest, r) => {
      const share = dot(rest, direction) / norms[best];
      for (let m = 0; m < 6; m++) rest[m] -= share * direction[m];
      weights[r] = [...weights[r].map((weight, a) => weight - share * known[a]), share];
    });
    anchors.push(rows[best]);
  }
  return { anchors, weights };
}
