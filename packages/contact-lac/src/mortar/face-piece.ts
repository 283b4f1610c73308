import {
  beyond,
  centroidOf,
  chain,
  type Dual,
  type LocalEquations,
  normalised,
  type Operand,
  type Operands,
  vectorProduct,
  visitPoints,
} from "@fe/contact";
import { quadrature, referenceCell } from "@fe/mesh";
import { cross, dot, type Face, type Vector } from "@fe/model";
import { degreeOf } from "./degree.ts";
import type { FacePair, MortarPoint } from "./mortar-point.ts";
import { movingTangents } from "./moving-tangents.ts";
import type { Normals } from "./normals.ts";
import { addPoint, bulkOf, type Piece, Slopes } from "./piece.ts";

/** What all pieces of one pairing share. */
export interface Mortar {
  readonly point: MortarPoint;
  readonly normals: Normals;
  /** Whether the views turn with their faces. */
  readonly turning: boolean;
}

/**
 * Moves a point through a rule on its overlap, and tells the undeformed area that it stands for. A rule that need not
 * be `continuous` as corners come and go has half the points.
 */
export function integrate(point: MortarPoint, degree: number, visit: (area: number) => void, continuous = true): void {
  const { overlap, master } = point.pair;
  for (const polygon of overlap.polygons) {
    const rule = { dimension: master.reference.dimension, degree, apex: continuous ? centroidOf(polygon) : polygon[0] };
    visitPoints(polygon, rule, (x, y, weight) => visit(weight * point.to(x, y).density));
  }
}

/** The overlap of a slave face with a master face. */
export class FacePiece implements Piece {
  readonly moments: Float64Array;
  readonly master: Face;
  readonly bulk: number;
  area = 0;

  constructor(
    private readonly mortar: Mortar,
    private readonly pair: FacePair,
    readonly carriers: readonly number[],
    degree: number,
  ) {
    const point = mortar.point.on(pair);
    this.master = pair.master;
    this.moments = new Float64Array(4 * carriers.length);
    integrate(point, degree, (area) => {
      addPoint(this.moments, point.weights, mortar.normals.at(point), area);
      this.area += area;
    });
    this.bulk = bulkOf(pair.view.face, this.moments) + bulkOf(pair.master, this.moments, pair.split);
  }

  /** The points stay on the slave and slide over the master, the normal turns, and the master's edges sweep the slave. */
  differentiate(whole: LocalEquations): Dual[] {
    const local = whole.sibling();
    const { pair, master, mortar } = this;
    const { view, split, count } = pair;
    const point = mortar.point.on(pair);
    const degree = Math.max(degreeOf(view.face), degreeOf(master));
    const slopes = new Slopes(this.moments);
    const drift = this.drifter(local);
    const normalAt = mortar.normals.moving(local, point);
    const { dimension } = master.reference;
    const rates = new Float64Array(count);

    const addInner = (area: number) => {
      const { gradient } = point.master.tabulate();
      const normal = mortar.normals.at(point);
      const basis = point.dualBasis(view.direction).slice(0, dimension);
      const slides = basis.map((along) => drift(along, point.weights, point.height()));
      slides.forEach((slide, k) => {
        for (let b = 0; b < master.nodes.length; b++) rates[split + b] = -gradient[b * dimension + k];
        slopes.ofWeights(slide, rates, normal, area, split);
      });
      slopes.ofNormal(normalAt(slides), point.weights, area);
    };
    integrate(point, degree, addInner, false);
    this.alongEdges(degree, (outwards, length) => {
      const height = pair.overlap.image.heightAt(point.eta) - view.own.heightAt(point.xi);
      const retreat = drift(outwards, this.cornerWeights(), height);
      slopes.ofWeights(retreat, point.weights, mortar.normals.at(point), -length * point.density);
    });
    return whole.adopt(local, slopes.sum());
  }

  /** Returns what gives `along` · (Σ w δx + height δd): how the image of a slave point drifts, in a view along d. */
  private drifter(local: LocalEquations) {
    const { view, master, split } = this.pair;
    const { face, positions, direction } = view;
    const sense = Math.sign(dot(direction, cross(...view.tangents)));
    const turned: Operands = this.mortar.turning
      ? normalised(vectorProduct(...movingTangents(local, face, positions)), sense)
      : direction;
    const causes: Operand[] = [];
    for (const { nodes } of [face, master]) for (let a = 0; a < nodes.length; a++) causes.push(...local.node(nodes[a]));
    causes.push(...turned);
    const [own, count] = [face.nodes.length, face.nodes.length + master.nodes.length];
    const partials = new Float64Array(causes.length);
    return (along: Vector, weights: Float64Array, height: number): Dual => {
      for (let c = 0; c <= count; c++) {
        const weight = c < own ? weights[c] : c < count ? weights[split + c - own] : height;
        for (let i = 0; i < 3; i++) partials[3 * c + i] = along[i] * weight;
      }
      return chain(0, causes, partials);
    };
  }

  /** Only corners shape the outline of an overlap. */
  private cornerWeights(): Float64Array {
    const { view, master, split, count } = this.pair;
    const { xi, eta } = this.mortar.point;
    const weights = new Float64Array(count);
    referenceCell(master.reference.linear).shape(eta, weights.subarray(split));
    for (let c = split; c < count; c++) weights[c] *= -1;
    referenceCell(view.face.reference.linear).shape(xi, weights);
    return weights;
  }

  /** Moves the point along those edges of the overlap that the master face cuts into the slave's. */
  private alongEdges(degree: number, visit: (outwards: Vector, length: number) => void): void {
    const { view, master, overlap } = this.pair;
    const { point } = this.mortar;
    const inPlane = master.reference.dimension === 1;
    const { points, weights } = quadrature("SEG2", inPlane ? 1 : degree);
    for (const polygon of overlap.polygons) {
      polygon.forEach(([x, y], k) => {
        const next = polygon[(k + 1) % polygon.length];
        const [dx, dy] = [next[0] - x, next[1] - y];
        const length = Math.sqrt(dx * dx + dy * dy);
        const { xi, eta } = point.to(x + dx / 2, y + dy / 2);
        const isCut =
          beyond(master.reference, [eta[0], eta[1]]) > -ON_EDGE &&
          beyond(view.face.reference, [xi[0], xi[1]]) < -ON_EDGE;
        if (!isCut || length < ON_EDGE * view.size || (inPlane && dy === 0)) return;
        const along = (i: number) => (dy * view.axes[0][i] - dx * view.axes[1][i]) / length;
        weights.forEach((weight, q) => {
          point.to(x + (dx * (1 + points[q])) / 2, y + (dy * (1 + points[q])) / 2);
          visit([along(0), along(1), along(2)], (weight * (inPlane ? 1 : length)) / 2);
        });
      });
    }
  }
}

/** In reference coordinates. */
const ON_EDGE = 1e-9;
