import { NodePairing, type RulePoint, type SurfacePoint, surfacePoints } from "@fe/contact";
import type { Context } from "@fe/model";
import type { Face } from "@fe/model/internal";
import type { Multipliers, Shares } from "./multipliers.ts";
import type { ContinuousOptions } from "./options.ts";
import { wholeRule } from "./rules.ts";

/** The integration points of a zone, and their pairs. A subdivided rule is laid anew as the slave slides. */
export interface Layout {
  readonly points: readonly (SurfacePoint & Shares)[];
  readonly pairing: NodePairing;
  /** The faces that were too far from the master to be subdivided. */
  readonly whole: ReadonlySet<number>;
}

/** `nodes` pairs the slave's nodes, and lies where the faces are to be cut. */
export function layOut(
  context: Context,
  options: ContinuousOptions,
  multipliers: Multipliers,
  nodes: NodePairing,
): Layout {
  const { slaveNodes, slaveFaces, masterFaces } = nodes.zone;
  const { quadrature = {} } = options;
  const { rule = "subdivided", order } = quadrature;
  const whole = new Set<number>();
  const rules = new Map<Face["reference"], RulePoint[]>();
  // A uniform pressure is to load both sides exactly, and a quadrangle's shape functions have twice its order as
  // degree.
  const degrees = [...slaveFaces, ...masterFaces].map(
    ({ reference }) => reference.order * (reference.family === "quadrangle" ? 2 : 1),
  );
  // On an edge, points are cheap enough to be exact for any pressure, and for the radius too.
  const degree = order ? 2 * order - 1 : Math.max(2, ...new Set(degrees)) + (context.dimension === 2 ? 3 : 0);

  // A face is cut if it may close: across its skin or, where it will never be cut again, across any gap.
  const distances = new Map(
    nodes.matches.map(({ nearest, gap }, s) => [
      slaveNodes[s],
      Math.max(0, nearest.distance - (options.sliding === "small" ? 0 : Math.max(0, gap))),
    ]),
  );

  function pointsOn(face: Face, f: number): SurfacePoint[] {
    const cut =
      rule === "subdivided"
        ? nodes.subdividedRule(face, degree, Math.max(...Array.from(face.nodes, (node) => distances.get(node) ?? 0)))
        : undefined;
    if (rule === "subdivided" && !cut) whole.add(f);
    const plain = rules.get(face.reference) ?? wholeRule(face.reference, quadrature);
    rules.set(face.reference, plain);
    const points = surfacePoints(context, face, f, cut ?? plain);
    if (rule !== "nodes" || !context.axisymmetric) return points;
    // A node on the axis has no area under the nodal rule, and would be free to pass. It gets a little of its face's.
    const area = points.reduce((sum, point) => sum + point.area, 0);
    return points.map((point) => (point.area > 1e-6 * area ? point : { ...point, area: area / (6 * points.length) }));
  }

  const points = slaveFaces
    .flatMap(pointsOn)
    .map((point) => ({ ...point, ...multipliers.sharesAt(point.face, point.xi) }))
    .filter(({ indices, area }) => indices.length > 0 && area !== 0);
  return paired(context, options, nodes, { points, whole });
}

/** A layout of these points, as they lie at the start. */
export function paired(
  context: Context,
  options: ContinuousOptions,
  { zone }: NodePairing,
  { points, whole }: Omit<Layout, "pairing">,
): Layout {
  const fixedPoint = options.fixedPoint?.includes("geometry");
  return { points, whole, pairing: new NodePairing(context, { ...zone, options }, { points, fixedPoint }) };
}
