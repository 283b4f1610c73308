import { blend } from "@fe/contact";
import { normalised, type Side } from "@fe/contact/internal";
import { quadrature } from "@fe/mesh";
import type { Vector } from "@fe/model";
import { addScaled, dot, faceNormal, facePointAt } from "@fe/model/internal";
import { bulkOf, type Piece } from "../mortar/piece.ts";
import { backOf, isSheet } from "../pairing/sheets.ts";
import type { Surfaces } from "../surfaces.ts";
import type { Master } from "./master.ts";
import type { Equation } from "./shapes.ts";

/** A master that is given by its equation. Each slave face is one piece on it. */
export class RigidMaster implements Master {
  readonly radius: number;
  readonly folded = false;
  /** For each slave face: its carriers, and the weights of those at its integration points. */
  private readonly rules;

  constructor(
    private readonly surfaces: Surfaces,
    private readonly equation: Equation,
  ) {
    const { mesh, axisymmetric } = surfaces.context;
    this.radius = equation.radius;
    this.rules = surfaces.zone.slaveFaces.map((face) => {
      const { type, order, dimension } = face.reference;
      const carriers = [...surfaces.carriersOf(face), surfaces.shape];
      const { points, weights } = quadrature(type, 2 * order + 3);
      const rule = Array.from(weights, (weight, q) => {
        const xi = points.subarray(q * dimension, (q + 1) * dimension);
        const { shape, area } = facePointAt(face, mesh.coordinates, axisymmetric, xi, weight);
        return {
          area,
          weights: Float64Array.from(carriers, (one, c) => shape[c] ?? (one === surfaces.shape ? -1 : 1)),
        };
      });
      return { face, carriers, rule };
    });
  }

  cut(): Piece[][] {
    const { positions } = this.surfaces.paired;
    const { spread } = this.equation;
    return this.rules.map(({ face, carriers, rule }) => {
      const moments: number[] = Array(4 * carriers.length).fill(0);
      for (const { weights, area } of rule) {
        const parts = [1, ...this.normalAt(offsetOf(carriers, weights, positions))];
        for (let k = 0; k < moments.length; k++) moments[k] += area * weights[k >> 2] * parts[k & 3];
      }
      const side = sideFacing(face, moments, positions);
      const piece: Piece = {
        side,
        carriers,
        moments,
        area: rule.reduce((sum, { area }) => sum + area, 0),
        bulk: bulkOf(side, moments),
        differentiate(local, slopes) {
          const places = carriers.map((carrier) => local.node(carrier, positions));
          const partials = new Float64Array(moments.length);
          for (const { weights, area } of spread.length > 0 ? rule : []) {
            normalised(blend(blend([...weights], places), spread)).forEach((part, i) => {
              for (let k = 0; k < partials.length; k++) partials[k] = (k & 3) === 1 + i ? area * weights[k >> 2] : 0;
              slopes.add(part, partials, 0);
            });
          }
        },
      };
      return [piece];
    });
  }

  nodesNear(): Iterable<number> {
    return [];
  }

  gapAt(node: number): number {
    const { paired, now, shape } = this.surfaces;
    const [then, offset] = [paired, now].map(({ positions }) => offsetOf([node, shape], [1, -1], positions));
    return dot(this.normalAt(then), offset) - this.radius;
  }

  /** Zero at the very centre. */
  private normalAt(offset: Vector): number[] {
    const { fixed, spread } = this.equation;
    const along = fixed.map((component, i) => component + (spread[i] ? dot(spread[i], offset) : 0));
    const length = Math.sqrt(dot(along, along)) || 1;
    return along.map((component) => component / length);
  }
}

/** The side of a face that the shape pushes on. Only an offset makes the sides of a shell differ. */
function sideFacing(face: Side, moments: readonly number[], positions: Float64Array): Side {
  if (!(isSheet(face) && face.part?.sheet?.offset)) return face;
  const normal = faceNormal(face, positions, face.reference.centre);
  const push = face.nodes.reduce((sum, _, a) => sum + dot(normal, moments.slice(4 * a + 1)), 0);
  return push > 0 ? backOf(face) : face;
}

function offsetOf(carriers: readonly number[], weights: ArrayLike<number>, positions: Float64Array): Vector {
  const offset: Vector = [0, 0, 0];
  for (const [c, carrier] of carriers.entries()) addScaled(offset, weights[c], positions.subarray(3 * carrier));
  return offset;
}
