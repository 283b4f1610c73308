import type { Material } from "@fe/materials";
import type { BodyLoad } from "@fe/model";
import { cross, dot } from "@fe/model/internal";
import { amountOf } from "../member.ts";
import { combined } from "./running-sums.ts";
import type { Span } from "./span.ts";

/** At each cut of a span, the force and the moment for each unit of length, in its frame. */
export function intensitiesOf(span: Span, loads: readonly BodyLoad[], t: number, material: Material): number[][] {
  return span.cuts.map(({ place, constants }) => {
    const sum = [0, 0, 0, 0, 0, 0];
    for (const load of loads) {
      const amount = amountOf(load, span.axis.cell, constants.area, material);
      if (amount === 0) continue;
      for (const [i, x] of span.localOf(load.at({ ...place, t })).entries())
        sum[(load.isMoment ? 3 : 0) + i] += amount * x;
    }
    return sum;
  });
}

/** The twelve nodal forces that do the same work. */
export function nodalLoadsOf(span: Span, intensities: readonly number[][]): number[] {
  if (intensities.flat().every((x) => x === 0)) return new Array(12).fill(0);
  const works = span.motions().map((motions, q) => {
    const [force, moment] = [intensities[q].slice(0, 3), intensities[q].slice(3)];
    return motions.map(({ translation, rotation }) => dot(force, translation) + dot(moment, rotation));
  });
  return combined(
    span.cuts.map((_, q) => span.lengthOf(q)),
    works,
  );
}

/**
 * The wrenches that the part beyond exerts at both ends and at each cut, by statics. `held` are the twelve forces that
 * the span takes from its nodes, less its nodal loads.
 */
export function wrenchesOf(span: Span, held: ArrayLike<number>, intensities: readonly number[][]) {
  const aboutOrigin = (six: readonly number[], position: readonly number[]) => [
    ...six.slice(0, 3),
    ...cross(position, six).map((x, i) => x + six[3 + i]),
  ];
  const ends = span.ends.map(({ position }, end) => {
    const six = [0, 3].flatMap((k) => span.localOf(Array.from(held).slice(6 * end + k, 6 * end + k + 3)));
    return aboutOrigin(six, position).map((x) => (end === 0 ? -x : x));
  });
  const spread = span.cuts.map(({ position }, q) => aboutOrigin(intensities[q], position));
  const cuts = span.rule.upTo.map((weights) =>
    combined([1, -span.axis.length / 2], [ends[0], combined(weights, spread)]),
  );
  return { ends, cuts };
}
