import {
  NodePairing,
  type RulePoint,
  Statuses,
  type SurfacePoint,
  subdividedRule,
  surfacePoints,
  type Zone,
} from "@fe/contact";
import type { Context, Face } from "@fe/model";
import type { ContinuousOptions } from "./options.ts";
import { wholeRule } from "./rules.ts";
import type { Shares, TractionField } from "./traction-field.ts";

export interface ContactPoint extends SurfacePoint {
  readonly pressure: Shares;
  readonly shear: Shares;
  /** Of the matter, per area. */
  readonly stiffness: number;
}

/** The integration points of a zone, with their pairs and statuses. A subdivided rule is laid anew as the slave slides. */
export interface Layout {
  readonly points: readonly ContactPoint[];
  readonly pairing: NodePairing;
  /** Two for each point: of contact, and of friction. */
  readonly statuses: Statuses;
  /** The faces that were too far from the master to be subdivided. */
  readonly whole: ReadonlySet<number>;
}

/** Faces are subdivided within this many of their sizes of the master. */
const NEAR = 0.5;

/** `nodes` pairs the slave's nodes, and lies where the faces are to be cut. */
export function layOut(
  context: Context,
  zone: Zone,
  options: ContinuousOptions,
  field: TractionField,
  nodes: NodePairing,
): Layout {
  const { quadrature = {}, fixedPoint = [] } = options;
  const { rule = "subdivided", order } = quadrature;
  const masterOrder = Math.max(...new Set(zone.masterFaces.map(({ reference }) => reference.order)));
  const whole = new Set<number>();
  const rules = new Map<Face["reference"], RulePoint[]>();

  function pointsOn(face: Face, f: number): SurfacePoint[] {
    const { reference } = face;
    // On each piece, the product of the two faces' shape functions is to be exact. A quadrangle's has twice its order.
    const degree = order
      ? 2 * order - 1
      : (reference.order + Math.max(reference.order, masterOrder)) * (reference.family === "quadrangle" ? 2 : 1);
    const cut = rule === "subdivided" ? subdividedRule(face, nodes.master, degree, NEAR) : undefined;
    if (rule === "subdivided" && !cut) whole.add(f);
    const plain = rules.get(reference) ?? wholeRule(reference, quadrature);
    rules.set(reference, plain);
    const points = surfacePoints(context, face, f, cut ?? plain);
    return rule === "nodes" && context.axisymmetric ? withAxisNodes(face, f, points) : points;
  }

  const points = zone.slaveFaces.flatMap(pointsOn).flatMap((point) => {
    const [pressure, shear] = [false, true].map((kind) => field.sharesAt(point, kind));
    const stiffness = pressure.indices.reduce((sum, s) => sum + field.stiffnesses[s], 0) / pressure.indices.length;
    return pressure.indices.length > 0 ? { ...point, pressure, shear, stiffness } : [];
  });
  const pairing = new NodePairing(context, zone, { points, fixedPoint: fixedPoint.includes("geometry") });
  return { points, pairing, whole, statuses: new Statuses(2 * points.length) };
}

/** A node on the axis has no area under the nodal rule, and would be free to pass. It gets a little of its neighbour's. */
function withAxisNodes(face: Face, f: number, points: readonly SurfacePoint[]): SurfacePoint[] {
  const area = points.reduce((sum, point) => sum + point.area, 0);
  const weighty = points.filter((point) => point.area > 1e-6 * area);
  const bare = [...face.nodes].filter((node) => weighty.every(({ nodes }) => nodes[0] !== node));
  return [
    ...weighty,
    ...bare.map((node) => ({ face: f, area: area / (6 * face.nodes.length), nodes: [node], shape: [1] })),
  ];
}
