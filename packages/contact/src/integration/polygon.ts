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
  return polygon.every(
    (corner, k) => leftOf(corner, polygon[(k + 1) % polygon.length], polygon[(k + 2) % polygon.length]) >= 0,
  );
}

/** The part of a polygon to the left of a line (Sutherland and Hodgman). */
function leftPart(polygon: Polygon, a: Point, b: Point): Polygon {
  const part: Point[] = [];
  polygon.forEach((from, k) => {
    const to = polygon[(k + 1) % polygon.length];
    const [first, second] = [leftOf(a, b, from), leftOf(a, b, to)];
    if (first >= 0) part.push(from);
    const share = first / (first - second);
    if (first * second < 0) part.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
  });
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
