import type { Closure, Vector } from "@fe/model";
import { dot } from "@fe/model/internal";
import { numberOf } from "../calculus/dual.ts";
import { withoutFriction } from "./friction-plane.ts";

/** A node of either side of a closed point: its share in the relative motion, and in the gap along each axis. */
export interface Carrier {
  readonly node: number;
  readonly weight: number;
  readonly along: readonly number[];
}

/** `table` has three unknowns for each node, with −1 for those that the space lacks. */
export function normalClosure(table: Int32Array, carriers: readonly Carrier[], compliance: number): Closure {
  const entries = carriers.flatMap(({ node, along }) =>
    along.flatMap((share, i) => (table[3 * node + i] < 0 || share === 0 ? [] : [[table[3 * node + i], share]])),
  );
  return { unknowns: entries.map(([unknown]) => unknown), coefficients: entries.map(([, share]) => share), compliance };
}

/** Of a point that sticks, in all directions of its plane but those that are `free`. */
export function stickingClosures(
  table: Int32Array,
  carriers: readonly Carrier[],
  { normal, free, compliance }: { normal: readonly number[]; free: readonly Vector[]; compliance: number },
): Closure[] {
  const unit = normal.map((part) => part / Math.sqrt(dot(normal, normal)));
  const axes = [0, 1, 2].map((i) => [0, 0, 0].with(i, 1) as Vector);
  return withoutFriction(unit, [...free, ...axes])
    .slice(withoutFriction(unit, free).length)
    .map((direction) => {
      const along = (weight: number) => Array.from(direction, (part) => weight * numberOf(part));
      return normalClosure(
        table,
        carriers.map((carrier) => ({ ...carrier, along: along(carrier.weight) })),
        compliance,
      );
    })
    .filter(({ unknowns }) => unknowns.length > 0);
}
