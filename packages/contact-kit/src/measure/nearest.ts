// The kit shares no search or projection with @fe/contact, so that a fault there cannot hide itself.
import type { Vector } from "@fe/model";
import { dot } from "@fe/model/internal";
import { areaNormal, type Facet, placeOfNode, shapeAt, tangentsAt } from "./facet.ts";
import { directionOf, distance, gather, lengthOf, plus } from "./vectors.ts";

/** The point of a facet that is nearest to some other point. */
export interface Foot {
  readonly facet: Facet;
  readonly shape: Float64Array;
  readonly normal: Vector;
  /** The distance, negative behind the facet. */
  readonly gap: number;
  /** Above the facet's tangent plane. It differs from the gap where the point lies beyond the facet's edge. */
  readonly height: number;
}

const ITERATIONS = 40;
const SETTLED = 1e-13;

/** A curved facet lies within this many times the distance from its centre to its farthest node. */
const BULGE = 1.25;

/** Returns what finds the nearest foot of a point, followed by those on other facets that are within `tie` of it. */
export function feetFinder(facets: readonly Facet[], positions: Float64Array): (point: Vector, tie: number) => Foot[] {
  const balls = facets.map((facet) => {
    const centre = gather(positions, facet.nodes, shapeAt(facet, facet.reference.centre));
    const radius = Math.max(...Array.from(facet.nodes, (node) => distance(gather(positions, [node]), centre)));
    return { facet, centre, radius: BULGE * radius };
  });
  return (point, tie) => {
    const byBound = balls
      .map(({ facet, centre, radius }) => ({ facet, bound: distance(point, centre) - radius }))
      .sort((a, b) => a.bound - b.bound);
    const feet: Foot[] = [];
    let least = Infinity;
    for (const { facet, bound } of byBound) {
      if (bound > least + tie) break;
      const foot = footOn(facet, positions, point);
      least = Math.min(least, Math.abs(foot.gap));
      feet.push(foot);
    }
    return feet.filter(({ gap }) => Math.abs(gap) <= least + tie).sort(nearerFirst);
  };
}

/** A point that has sunk into a concave corner is behind its other sides too, and a penalty may push from each. */
export function otherSides(facets: readonly Facet[], positions: Float64Array, point: Vector, nearest: Foot): Foot[] {
  if (nearest.gap >= 0) return [];
  return facets
    .filter((facet) => facet !== nearest.facet && facet.nodes.some((node) => nearest.facet.nodes.includes(node)))
    .map((facet) => footOn(facet, positions, point))
    .filter(({ height }) => nearest.gap <= height && height < 0);
}

const nearerFirst = (a: Foot, b: Foot) => Math.abs(a.gap) - Math.abs(b.gap);

function footOn(facet: Facet, positions: Float64Array, point: Vector): Foot {
  const { dimension, cornerCount, centre, family } = facet.reference;
  const offsetAt = (xi: readonly number[]) => plus(point, -1, gather(positions, facet.nodes, shapeAt(facet, xi)));

  function footAt(xi: readonly number[]): Foot {
    const [offset, normal] = [offsetAt(xi), directionOf(areaNormal(facet, positions, xi))];
    const height = dot(offset, normal);
    return { facet, shape: shapeAt(facet, xi), normal, height, gap: (height < 0 ? -1 : 1) * lengthOf(offset) };
  }

  function onEdge(corner: number): Foot {
    const [from, to] = [corner, (corner + 1) % cornerCount].map((a) => placeOfNode(facet, a));
    const placeAt = (share: number) => from.map((start, k) => start + share * (to[k] - start));
    let share = 0.5;
    for (let iteration = 0, change = 1; iteration < ITERATIONS && Math.abs(change) > SETTLED; iteration++) {
      const tangents = tangentsAt(facet, positions, placeAt(share));
      const along = from.reduce<Vector>((sum, start, k) => plus(sum, to[k] - start, tangents[k]), [0, 0, 0]);
      change = Math.max(-share, Math.min(1 - share, dot(offsetAt(placeAt(share)), along) / dot(along, along)));
      share += change;
    }
    return footAt(placeAt(share));
  }

  if (dimension === 1) return onEdge(0);
  let [u, v] = centre;
  for (let iteration = 0, change = 1; iteration < ITERATIONS && change > SETTLED; iteration++) {
    const [[first, second], offset] = [tangentsAt(facet, positions, [u, v]), offsetAt([u, v])];
    const [a, b, c] = [dot(first, first), dot(first, second), dot(second, second)];
    const [p, q] = [dot(first, offset), dot(second, offset)].map((entry) => entry / (a * c - b * b));
    // Far outside the facet, its shape functions may fold it over.
    const [nextU, nextV] = [u + c * p - b * q, v + a * q - b * p].map((next) => Math.max(-1.5, Math.min(1.5, next)));
    change = Math.hypot(nextU - u, nextV - v);
    [u, v] = [nextU, nextV];
  }
  const margins = family === "triangle" ? [v, 1 - u - v, u] : [1 + v, 1 - u, 1 - v, 1 + u];
  return margins.flatMap((margin, edge) => (margin < 0 ? onEdge(edge) : [])).sort(nearerFirst)[0] ?? footAt([u, v]);
}
