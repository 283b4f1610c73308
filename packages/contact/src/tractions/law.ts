import type { Vector } from "@fe/model";
import { blend, Dual, inner, normalised, numberOf, type Operand } from "../calculus/dual.ts";
import { type FrictionPoint, frictionEquation } from "../law/coulomb.ts";
import { turnedWith, withoutFriction } from "../law/friction-plane.ts";
import { Penalty } from "../law/penalty.ts";
import { REDUNDANCY, type Resistance } from "../law/signorini.ts";
import { OPEN } from "../law/statuses.ts";
import type { TractionOptions } from "./options.ts";
import type { MovingMean } from "./sites.ts";

/** A multiplier in a trial state. */
export interface Reading {
  readonly mean: MovingMean;
  /** The multipliers λ and τ. */
  readonly pressure: Dual;
  readonly shear: Dual[];
  /** With wear, and with what a penalty lets sink in. */
  readonly gap: Dual;
  /** λ − ρ · gap */
  readonly augmented: Dual;
  /** The pressure of the asperities, which acts also where the surfaces are open. */
  readonly rough: Dual;
  /** The depth worn off, this step included. */
  readonly worn: number;
}

/** What lasts at a multiplier from step to step. */
export interface Memory {
  readonly worn: number;
  readonly shear: Vector;
  readonly normal?: Vector;
}

/** The status of a multiplier, and its directions without friction. */
export interface Standing {
  readonly closed: boolean;
  readonly friction: number;
  readonly free: readonly Vector[];
}

/** Signorini's and Coulomb's laws at the sites of a zone. `s` is the index of a site. */
export class Law {
  readonly normal: Penalty;
  readonly tangential: Penalty;
  /** For each multiplier, the factors on its two coefficients ρ, where cycling has adapted them. */
  readonly adapted = new Map<number, { readonly normal: number; readonly tangential: number }>();
  /** Under a fixed point on friction: Coulomb's limit at each multiplier. */
  limits?: readonly number[];
  memories: readonly Memory[];
  /** Whether ρ acts on the bodies, or only on the statuses. */
  private readonly augments: boolean;

  /** `stiffnesses` are those of the matter, per area. */
  constructor(
    private readonly options: TractionOptions,
    private readonly stiffnesses: readonly number[],
  ) {
    const {
      algorithm = "augmented",
      normalStiffness,
      tangentStiffness,
      maxPenetration,
      fixedPoint,
      initialThreshold = 0,
    } = options;
    this.augments = algorithm === "augmented";
    this.normal = new Penalty(algorithm === "penalty" ? { stiffness: normalStiffness, maxPenetration } : undefined);
    this.tangential = new Penalty(
      algorithm === "penalty" || tangentStiffness ? { stiffness: tangentStiffness } : undefined,
    );
    this.memories = stiffnesses.map(() => ({ worn: 0, shear: [0, 0, 0] }));
    if (fixedPoint?.includes("friction")) this.limits = stiffnesses.map(() => initialThreshold);
  }

  resistance(s: number, direction: "normal" | "tangential"): Resistance {
    const share = SHARES[direction] * (this.adapted.get(s)?.[direction] ?? 1) * (this.options.augmentation ?? 1);
    return this[direction].resistance(this.stiffnesses[s], share * this.stiffnesses[s]);
  }

  read(s: number, mean: MovingMean, [pressure, ...shear]: readonly Dual[]): Reading {
    const { augmentation, compliance } = this.resistance(s, "normal");
    const { roughness, wear } = this.options;
    let worn = new Dual(this.memories[s].worn);
    if (wear && pressure.value > 0) {
      const normal = normalised(mean.normal);
      const slid = blend([1, inner(mean.motion, normal).times(-1)], [mean.motion, normal]);
      const square = inner(slid, slid);
      if (square.value > 0)
        worn = worn.plus(
          square
            .power(0.5)
            .times(pressure)
            .times(wear.coefficient / wear.hardness),
        );
    }
    const open = mean.gap.plus(worn);
    const crushed = open.times(-1).plus(roughness?.height ?? 0);
    const rough =
      roughness && crushed.value > 0 ? crushed.power(roughness.exponent ?? 2).times(roughness.stiffness) : new Dual(0);
    const gap = open.plus(pressure.minus(rough).times(compliance));
    return { mean, pressure, shear, gap, augmented: pressure.minus(gap.times(augmentation)), rough, worn: worn.value };
  }

  /** The largest shear under a pressure. */
  limit(s: number, pressure: Dual): Operand {
    const { friction, tresca = Infinity, bilateral, fixedPoint } = this.options;
    if (this.limits) return Math.min(tresca, Math.max(0, this.limits[s]));
    // A point that is kept from opening presses on nothing.
    if (pressure.value < 0 && (bilateral || fixedPoint?.includes("contact"))) return 0;
    return friction !== undefined && friction * pressure.value < tresca ? pressure.times(friction) : tresca;
  }

  frictionAt(s: number, { mean, shear }: Reading, free: readonly Vector[]): FrictionPoint {
    const normal = normalised(mean.normal);
    const [x, y, z] = normal.map(numberOf);
    const forceBefore = turnedWith(this.memories[s].shear, this.memories[s].normal, [x, y, z]);
    const { augmentation, compliance } = this.resistance(s, "tangential");
    return {
      augmentation,
      compliance,
      force: shear,
      forceBefore,
      motion: mean.motion,
      without: withoutFriction(normal, free),
    };
  }

  /** The pressure and the shear that act on the bodies, and the four equations of the multipliers, as lengths. */
  respond(
    s: number,
    reading: Reading,
    { closed, friction, free }: Standing,
  ): { pressure: Dual; shear: Dual[]; misfits: Dual[] } {
    const stiffness = this.stiffnesses[s];
    const pressure = closed ? (this.augments ? reading.augmented : reading.pressure) : reading.rough;
    const normal = closed
      ? reading.gap.plus(reading.pressure.at(0).times(REDUNDANCY / stiffness)).times(-1)
      : reading.rough.minus(reading.pressure).over(stiffness);
    if (friction === OPEN)
      return { pressure, shear: [], misfits: [normal, ...reading.shear.map((part) => part.over(-stiffness))] };
    const point = this.frictionAt(s, reading, free);
    const excess = frictionEquation(point, friction, this.limit(s, pressure));
    const shear = this.augments ? blend([1, -1], [reading.shear, excess]) : reading.shear;
    return { pressure, shear, misfits: [normal, ...excess.map((part) => part.over(-stiffness))] };
  }
}

/** The automatic ρ, as shares of the stiffness per area at a node. A patch of nodes gives way that much more easily. */
const SHARES = { normal: 0.01, tangential: 0.1 };
