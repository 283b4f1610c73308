import type { ReferenceCell } from "@fe/mesh";
import type { Vector } from "@fe/model";
import { dot, type Face } from "@fe/model/internal";
import { Chart } from "./chart.ts";

type Coordinates = readonly [number, number];

/** The point of a face that is nearest to another point. */
export interface Projection {
  /** Its reference coordinates, never outside the face. */
  readonly xi: Coordinates;
  /** The face's shape functions there. */
  readonly shape: Float64Array;
  /** From it to the other point. */
  readonly offset: Vector;
  readonly distance: number;
  /** The face's outward unit normal there. */
  readonly normal: Vector;
  /** How far outside the face, in reference coordinates, the other point lies along the tangent plane. */
  readonly outside: number;
}

const chart = new Chart();
const offset: Vector = [0, 0, 0];
const MOST_ITERATIONS = 30;

/** Newton's method ends on a step this short, after which the error is its square. */
const LAST_STEP = 1e-9;

/** Finds the nearest point of a face of any type by Newton's method: inside it or, failing that, on its border. */
export function project(point: ArrayLike<number>, face: Face, positions: Float64Array): Projection {
  const { reference } = face;
  chart.on(face, positions);
  const moveTo = (xi: Coordinates) => {
    chart.to(xi[0], xi[1]);
    for (let i = 0; i < 3; i++) offset[i] = reference.dimension === 1 && i === 2 ? 0 : point[i] - chart.position[i];
  };

  let xi: Coordinates = [reference.centre[0], reference.centre[1] ?? 0];
  let found = false;
  for (let iteration = 0; iteration < MOST_ITERATIONS && !found && beyond(reference, xi) < 1; iteration++) {
    moveTo(xi);
    const [first, second] = newtonStep(true);
    xi = [xi[0] + first, xi[1] + second];
    found = Math.abs(first) + Math.abs(second) < LAST_STEP;
  }
  const inside = found && beyond(reference, xi) <= 0;
  if (!inside) xi = nearestOnBorder(reference, found ? xi : undefined, moveTo);

  moveTo(xi);
  const [first, second] = inside ? [0, 0] : newtonStep(false);
  const shape = new Float64Array(face.nodes.length);
  reference.shape(chart.xi, shape);
  return {
    xi,
    shape,
    offset: [offset[0], offset[1], offset[2]],
    distance: Math.sqrt(dot(offset, offset)),
    normal: chart.normal(face.sign),
    outside: Math.max(0, beyond(reference, [xi[0] + first, xi[1] + second])),
  };
}

/** Solves (tₖ · tₗ − offset · ∂²x/∂ξₖ∂ξₗ) Δξₗ = offset · tₖ. The curvature is left out where it would lead uphill. */
function newtonStep(curved: boolean): Coordinates {
  const [s, t] = chart.tangents;
  let a = dot(s, s),
    b = dot(s, t),
    c = dot(t, t);
  if (curved) {
    const aa = a - dot(offset, chart.bends[0]),
      bb = b - dot(offset, chart.bends[1]),
      cc = c - dot(offset, chart.bends[2]);
    if (aa > 0 && aa * cc - bb * bb > 0.1 * (a * c - b * b)) [a, b, c] = [aa, bb, cc];
  }
  const determinant = a * c - b * b;
  if (!(determinant > 0)) return [0, 0];
  return [
    (c * dot(offset, s) - b * dot(offset, t)) / determinant,
    (a * dot(offset, t) - b * dot(offset, s)) / determinant,
  ];
}

function corner({ nodes, cornerCount }: ReferenceCell, index: number): Coordinates {
  const at = 2 * (index % cornerCount);
  return [nodes[at], nodes[at + 1]];
}

/** How far reference coordinates lie beyond one side of a face; negative inside it. */
export function beyondSide(reference: ReferenceCell, side: number, [xi, eta]: Coordinates): number {
  if (reference.dimension === 1) return side === 0 ? -1 - xi : xi - 1;
  if (reference.cornerCount === 3) return side === 0 ? -eta : side === 1 ? xi + eta - 1 : -xi;
  return (side === 0 ? -eta : side === 1 ? xi : side === 2 ? eta : -xi) - 1;
}

/** The same for the side that they are farthest beyond. */
export function beyond(reference: ReferenceCell, xi: Coordinates): number {
  let most = -Infinity;
  for (let side = 0; side < reference.cornerCount; side++) most = Math.max(most, beyondSide(reference, side, xi));
  return most;
}

/** Only the sides that `free`, the projection on the extended face, lies beyond can hold the nearest point. */
function nearestOnBorder(reference: ReferenceCell, free: Coordinates | undefined, moveTo: (xi: Coordinates) => void) {
  let nearest: Coordinates = [0, 0];
  let least = Infinity;
  for (let side = 0; side < reference.cornerCount; side++) {
    if (free && beyondSide(reference, side, free) <= 0) continue;
    const xi: Coordinates =
      reference.dimension === 1
        ? [2 * side - 1, 0]
        : nearestOnSide(corner(reference, side), corner(reference, side + 1), moveTo);
    moveTo(xi);
    if (dot(offset, offset) < least) [nearest, least] = [xi, dot(offset, offset)];
  }
  return nearest;
}

function nearestOnSide(from: Coordinates, to: Coordinates, moveTo: (xi: Coordinates) => void): Coordinates {
  const [p, q] = [to[0] - from[0], to[1] - from[1]];
  const { tangents, bends } = chart;
  let share = 0.5;
  for (let iteration = 0, step = 1; iteration < MOST_ITERATIONS && Math.abs(step) >= LAST_STEP; iteration++) {
    moveTo([from[0] + share * p, from[1] + share * q]);
    let slope = 0,
      square = 0,
      bend = 0;
    for (let i = 0; i < 3; i++) {
      const tangent = p * tangents[0][i] + q * tangents[1][i];
      slope += offset[i] * tangent;
      square += tangent * tangent;
      bend += offset[i] * (p * p * bends[0][i] + 2 * p * q * bends[1][i] + q * q * bends[2][i]);
    }
    step = Math.min(1 - share, Math.max(-share, slope / (bend < 0.9 * square ? square - bend : square) || 0));
    share += step;
  }
  return [from[0] + share * p, from[1] + share * q];
}
