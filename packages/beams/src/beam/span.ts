import type { Place } from "@fe/model";
import { cross, dot } from "@fe/model/internal";
import { inverse, Matrix } from "ml-matrix";
import type { Constants } from "../section/shapes.ts";
import type { Axis } from "./axis.ts";
import { combined, type RunningRule, runningRule } from "./running-sums.ts";

/** A point of a span, in its frame. */
export interface Cut {
  readonly position: readonly number[];
  readonly axes: readonly number[][];
  readonly place: Omit<Place, "t">;
  readonly constants: Constants;
  /**
   * Each takes a wrench to one of the section's forces: the normal force, two shears, the torque about the shear centre
   * and two moments. Each is also the twist that a unit strain of that kind adds.
   */
  readonly screws: readonly number[][];
}

/** How a point moves when one unknown of the span is 1, and the others 0. */
export interface Motion {
  readonly translation: readonly number[];
  readonly rotation: readonly number[];
  /** The slope of the rotation, and that of the translation beyond what the rotation gives. */
  readonly curvature: readonly number[];
  readonly strain: readonly number[];
}

/** What a span needs of its part. */
export interface Makeup {
  readonly isTapered: boolean;
  constantsAt(place: Place): Constants;
  /** The strain of a unit force, for each of the screws. */
  compliancesOf(constants: Constants): number[];
}

/**
 * A beam between two nodes, solved exactly. Without loads between them, every section passes the same wrench: a force,
 * and a moment about the origin. The twist from one end to the other is Φ times that, with Φ = ∫ Σ compliance · screw ⊗
 * screw ds. A twist is a rigid motion: the translation at the origin, and the rotation.
 */
export class Span {
  readonly rule: RunningRule;
  readonly cuts: readonly Cut[];
  readonly ends: readonly Cut[];
  /** On the translations and rotations of both nodes, in global axes. */
  readonly stiffness = new Float64Array(144);
  /** For each of those unknowns: the twist of its node, and the wrench that it causes. */
  private readonly twists: readonly number[][];
  private readonly wrenches: readonly number[][];
  private known?: Motion[][];

  constructor(
    readonly axis: Axis,
    private readonly makeup: Makeup,
  ) {
    // Five points are exact for a straight and uniform beam. Others converge exponentially.
    this.rule = runningRule(axis.isStraight && !makeup.isTapered ? 5 : 16);
    this.cuts = Array.from(this.rule.points, (xi) => this.cutAt(xi));
    this.ends = [-1, 1].map((xi) => this.cutAt(xi));
    const flexibility = Array.from({ length: 6 }, () => new Float64Array(6));
    this.cuts.forEach(({ screws, constants }, q) => {
      makeup.compliancesOf(constants).forEach((compliance, k) => {
        const [screw, weight] = [screws[k], compliance * this.lengthOf(q)];
        for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) flexibility[i][j] += weight * screw[i] * screw[j];
      });
    });
    const rigidity = inverse(new Matrix(flexibility)).to2DArray();
    const globals = [0, 1, 2].map((i) => axis.frame.map((own) => own[i]));
    this.twists = this.ends.flatMap(({ position }) => [
      ...globals.map((along) => [...along, 0, 0, 0]),
      ...globals.map((about) => [...cross(position, about), ...about]),
    ]);
    this.wrenches = this.twists.map((twist, j) => combined(twist, rigidity).map((x) => (j < 6 ? -x : x)));
    for (let i = 0; i < 12; i++)
      for (let j = i; j < 12; j++)
        this.stiffness[12 * i + j] = this.stiffness[12 * j + i] =
          (i < 6 ? -1 : 1) * dot(this.twists[i], this.wrenches[j]);
  }

  lengthOf(q: number): number {
    return (this.rule.weights[q] * this.axis.length) / 2;
  }

  /** For each cut, and each unknown. Loads that are spread by these give exact values at the nodes. */
  motions(): readonly (readonly Motion[])[] {
    if (this.known) return this.known;
    const { cuts, rule, axis } = this;
    const compliances = cuts.map(({ constants }) => this.makeup.compliancesOf(constants));
    const rates = this.wrenches.map((wrench) =>
      cuts.map(({ screws }, q) =>
        combined(
          screws.map((screw, k) => compliances[q][k] * dot(screw, wrench)),
          screws,
        ),
      ),
    );
    const at = (twist: readonly number[], { position }: Cut) =>
      cross(twist.slice(3), position).map((x, i) => x + twist[i]);
    this.known = cuts.map((cut, q) =>
      rates.map((rate, j) => {
        const twist = combined([j < 6 ? 1 : 0, axis.length / 2], [this.twists[j], combined(rule.upTo[q], rate)]);
        return {
          translation: at(twist, cut),
          rotation: twist.slice(3),
          curvature: rate[q].slice(3),
          strain: at(rate[q], cut),
        };
      }),
    );
    return this.known;
  }

  /** The nodal forces that would hold the ends against a free stretch at each cut. */
  restraintOf(stretches: readonly number[]): number[] {
    const lengthenings = stretches.map((stretch, q) => stretch * this.lengthOf(q));
    const twist = combined(
      lengthenings,
      this.cuts.map(({ screws }) => screws[0]),
    );
    return this.wrenches.map((wrench) => -dot(wrench, twist));
  }

  /** A vector of global components, in the span's frame. */
  localOf(vector: ArrayLike<number>): number[] {
    return this.axis.frame.map((axis) => dot(axis, vector));
  }

  private cutAt(xi: number): Cut {
    const { origin, frame } = this.axis;
    const { position, axes } = this.axis.at(xi);
    const [x, y, z] = combined([1, ...position], [origin, ...frame]);
    const constants = this.makeup.constantsAt({ x, y, z, t: 0 });
    const pole = combined([1, ...(constants.shearCentre ?? [0, 0])], [position, axes[1], axes[2]]);
    const screws = [
      ...axes.map((axis) => [...axis, 0, 0, 0]),
      ...axes.map((axis, k) => [...cross(k === 0 ? pole : position, axis), ...axis]),
    ];
    return { position, axes, place: { x, y, z }, constants, screws };
  }
}
