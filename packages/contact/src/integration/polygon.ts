import { quadrature } from "@fe/mesh";

export type Point = readonly [number, number];

/** Convex, and counter-clockwise. */
export type Polygon = readonly Point[];

/** Positive to the left of the line from `a` to `b`. */
const leftOf = (a: Point, b: Point, p: Point) => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);

/** Negative if the corners run clockwise. */
export function areaOf(polygon: Polygon): number {
  let twice = 0;
  for (let k = 2; k < polygon.length; k++) twice += leftOf(polygon[0], polygon[k - 1], polygon[k]);
  return twice / 2;
}

export function isConvex(polygon: Polygon): boolean {
  for (let k = 0, n = polygon.length; k < n; k++)
    if (!(leftOf(polygon[k], polygon[(k + 1) % n], polygon[(k + 2) % n]) >= 0)) return false;
  return true;
}

/** The part of a polygon to the left of a line (Sutherland and Hodgman). */
function leftPart(polygon: Polygon, a: Point, b: Point): Polygon {
  let kept = 0;
  while (kept < polygon.length && leftOf(a, b, polygon[kept]) >= 0) kept++;
  if (kept === polygon.length) return polygon;
  const part: Point[] = [];
  for (let k = 0, first = leftOf(a, b, polygon[0]); k < polygon.length; k++) {
    const from = polygon[k];
    const to = polygon[k + 1 < polygon.length ? k + 1 : 0];
    const second = leftOf(a, b, to);
    if (first >= 0) part.push(from);
    if (first * second < 0) {
      const share = first / (first - second);
      part.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
    }
    first = second;
  }
  return part;
}

/** The part of a polygon inside a window, and the pieces outside it. Pieces smaller than `least` are dropped. */
export function clip(polygon: Polygon, window: Polygon, least: number): { inside?: Polygon; outside: Polygon[] } {
  const outside: Polygon[] = [];
  let inside = polygon;
  for (const [k, from] of window.entries()) {
    const to = window[(k + 1) % window.length];
    if (from[0] === to[0] && from[1] === to[1]) continue;
    outside.push(leftPart(inside, to, from));
    inside = leftPart(inside, from, to);
    if (!(areaOf(inside) > least)) return { outside: [polygon] };
  }
  return { inside, outside: outside.filter((piece) => areaOf(piece) > least) };
}

/** The part of a polygon inside a window, unless it is smaller than `least`. */
export function intersect(polygon: Polygon, window: Polygon, least: number): Polygon | undefined {
  let inside = polygon;
  for (let k = 0; k < window.length && inside.length > 2; k++)
    inside = leftPart(inside, window[k], window[(k + 1) % window.length]);
  return areaOf(inside) > least ? inside : undefined;
}

export function centroidOf(polygon: Polygon): Point {
  const apex = polygon[0];
  let x = 0,
    y = 0,
    total = 0;
  for (let k = 2; k < polygon.length; k++) {
    const weight = leftOf(apex, polygon[k - 1], polygon[k]);
    x += weight * (polygon[k - 1][0] + polygon[k][0] - 2 * apex[0]);
    y += weight * (polygon[k - 1][1] + polygon[k][1] - 2 * apex[1]);
    total += 3 * weight;
  }
  return [apex[0] + x / total, apex[1] + y / total];
}

/**
 * Visits the points of a rule that is exact to `degree`, on a fan of triangles. In one dimension the polygon is a
 * strip, and only its length counts.
 */
export function visitPoints(
  polygon: Polygon,
  { dimension, degree }: { dimension: number; degree: number },
  visit: (x: number, y: number, weight: number) => void,
): void {
  if (dimension === 1) {
    const [low, high] = [Math.min, Math.max].map((end) => end(...polygon.map(([x]) => x)));
    const { points, weights } = quadrature("SEG2", degree);
    for (const [q, x] of points.entries())
      visit(low + ((1 + x) * (high - low)) / 2, 0, (weights[q] * (high - low)) / 2);
    return;
  }
  const { points, weights } = quadrature("TRIA3", degree);
  const [apex] = polygon;
  const [[x, y], area] = [apex, areaOf(polygon)];
  if (degree < 2) return void visit(...centroidOf(polygon), area);
  for (let k = 0; k < polygon.length; k++) {
    const [from, to] = [polygon[k], polygon[(k + 1) % polygon.length]];
    const twice = leftOf(apex, from, to);
    for (let q = 0; twice > 1e-13 * area && q < weights.length; q++) {
      const s = points[2 * q],
        t = points[2 * q + 1];
      visit(x + s * (from[0] - x) + t * (to[0] - x), y + s * (from[1] - y) + t * (to[1] - y), twice * weights[q]);
    }
  }
}
