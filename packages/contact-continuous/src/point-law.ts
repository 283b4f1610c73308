import {
  blend,
  Dual,
  type FrictionPoint,
  frictionEquation,
  inner,
  type LocalEquations,
  type MovingPair,
  OPEN,
  type Operand,
  type Pair,
  Penalty,
  type Resistance,
  turnedWith,
  withoutFriction,
} from "@fe/contact";
import type { State, Vector } from "@fe/model";
import type { ContactPoint, Layout } from "./layout.ts";
import type { ContinuousOptions } from "./options.ts";
import type { Shares, TractionField } from "./traction-field.ts";

/**
 * The automatic ρ, as shares of the matter's stiffness per area. Where a rule has more points than multipliers, ρ acts as
 * a spring on the ripple of the gap between them, so it is kept soft.
 */
const NORMAL_SHARE = 0.01;
const TANGENT_SHARE = 0.1;

/** A paired point in a trial state. */
export interface Reading {
  readonly pair: Pair;
  readonly geometry: MovingPair;
  /** The multiplier λ. */
  readonly pressure: Dual;
  /** With wear, and with what a penalty lets sink in. */
  readonly gap: Dual;
  /** λ − ρ · gap */
  readonly augmented: Dual;
  /** The pressure of the asperities, which acts also where the point is open. */
  readonly rough: Dual;
  readonly motion: () => Dual[];
}

/** What lasts at the slave's nodes from step to step. */
export interface NodalHistory {
  readonly wear: readonly number[];
  readonly shear: readonly Vector[];
  readonly normals: readonly (Vector | undefined)[];
}

const NOTHING = new Dual(0);

/** Signorini's and Coulomb's laws at one integration point, in the augmented Lagrangian form. */
export class PointLaw {
  readonly normal: Penalty;
  readonly tangential: Penalty;
  /** Factors on the two coefficients ρ, which cycling adapts. */
  adaptation = { normal: 1, tangential: 1 };
  /** Under a fixed point on friction: Coulomb's limit at each node. */
  limits?: readonly number[];
  history: NodalHistory;
  /** Whether ρ acts on the bodies, or only on the statuses. */
  private readonly augments: boolean;

  constructor(
    private readonly options: ContinuousOptions,
    private readonly field: TractionField,
  ) {
    const {
      algorithm = "augmented",
      normalStiffness,
      tangentStiffness,
      maxPenetration,
      fixedPoint,
      initialThreshold = 0,
    } = options;
    this.augments = algorithm === "augmented" || algorithm === "penalty";
    this.normal = new Penalty(algorithm === "penalty" ? { stiffness: normalStiffness, maxPenetration } : undefined);
    this.tangential = new Penalty(
      algorithm === "penalty" || tangentStiffness ? { stiffness: tangentStiffness } : undefined,
    );
    this.history = { wear: field.areas.map(() => 0), shear: field.areas.map(() => [0, 0, 0]), normals: [] };
    if (fixedPoint?.includes("friction")) this.limits = field.areas.map(() => initialThreshold);
  }

  resistance({ stiffness }: ContactPoint, direction: "normal" | "tangential"): Resistance {
    const share = (direction === "normal" ? NORMAL_SHARE : TANGENT_SHARE) * this.adaptation[direction];
    return this[direction].resistance(stiffness, share * (this.options.augmentation ?? 1) * stiffness);
  }

  read(local: LocalEquations, state: State, { points, pairing }: Layout, q: number): Reading | undefined {
    const [point, pair] = [points[q], pairing.matches[q].pairs[0]];
    if (!pair) return undefined;
    const { augmentation, compliance } = this.resistance(point, "normal");
    const { roughness, wear } = this.options;
    const geometry = pairing.differentiate(local, pair);
    const pressure = this.field.at(local, point.pressure, 0);
    const motion = () => pairing.motion(local, state, q, pair, geometry.weights);
    let open = geometry.gap;
    if (wear) {
      const slid = blend([1, inner(motion(), geometry.normal).times(-1)], [motion(), geometry.normal]);
      const square = inner(slid, slid);
      const worn =
        square.value > 0 && pressure.value > 0
          ? square
              .power(0.5)
              .times(pressure)
              .times(wear.coefficient / wear.hardness)
          : 0;
      open = open.plus(worn).plus(sampled(point.pressure, this.history.wear));
    }
    const crushed = roughness && open.value < roughness.height ? open.times(-1).plus(roughness.height) : undefined;
    const rough = crushed?.power(roughness?.exponent ?? 2).times(roughness?.stiffness ?? 0) ?? NOTHING;
    const gap = compliance ? open.plus(pressure.minus(rough).times(compliance)) : open;
    return { pair, geometry, pressure, gap, augmented: pressure.minus(gap.times(augmentation)), rough, motion };
  }

  /** The pressure that acts on the bodies. */
  pushing({ pressure, augmented, rough }: Reading, closed: boolean): Dual {
    return closed ? (this.augments ? augmented : pressure) : rough;
  }

  /** The largest shear that a point bears. */
  limit(point: ContactPoint, pressure: Dual): Operand {
    const { friction, tresca = Infinity, bilateral } = this.options;
    if (this.limits) return Math.min(tresca, Math.max(0, sampled(point.pressure, this.limits)));
    if (bilateral && pressure.value < 0) return 0;
    return friction && friction * pressure.value < tresca ? pressure.times(friction) : tresca;
  }

  frictionAt(
    local: LocalEquations,
    point: ContactPoint,
    { pair, geometry, motion }: Reading,
    free: readonly Vector[],
  ): FrictionPoint {
    const { indices, shares } = point.shear;
    const resistance = this.resistance(point, "tangential");
    const remembered = resistance.compliance
      ? indices.map((s) => turnedWith(this.history.shear[s], this.history.normals[s], pair.normal))
      : [];
    return {
      ...resistance,
      force: [1, 2, 3].map((slot) => this.field.at(local, point.shear, slot)),
      forceBefore: [0, 1, 2].map((i) => remembered.reduce((sum, shear, k) => sum + shares[k] * shear[i], 0)),
      motion: motion(),
      without: withoutFriction(geometry.normal, free),
    };
  }

  /** Adds a point's forces and its share of the multipliers' equations. Returns its pressure, and its shear on the master. */
  assemble(
    local: LocalEquations,
    point: ContactPoint,
    reading: Reading | undefined,
    status: { closed: boolean; friction: number; free: readonly Vector[] },
  ) {
    const { field } = this;
    const { augmentation, compliance } = this.resistance(point, "normal");
    const pressure = reading ? this.pushing(reading, status.closed) : NOTHING;
    // Closed, the gap vanishes in the mean; open, the multiplier does. The factor keeps a penalty's tangent symmetric.
    const misfit =
      reading && status.closed
        ? reading.gap.times(-1)
        : pressure.minus(field.at(local, point.pressure, 0)).over(augmentation);
    field.weigh(local, point.pressure, 0, point.area * (this.augments ? 1 - augmentation * compliance : 1), misfit);

    let shear: Dual[] = [NOTHING, NOTHING, NOTHING];
    if (field.slots > 1) {
      const friction =
        reading && status.friction !== OPEN ? this.frictionAt(local, point, reading, status.free) : undefined;
      const multiplier = [1, 2, 3].map((slot) => field.at(local, point.shear, slot));
      const excess = friction ? frictionEquation(friction, status.friction, this.limit(point, pressure)) : multiplier;
      const scale = -point.area / this.resistance(point, "tangential").augmentation;
      for (let i = 0; i < 3; i++) field.weigh(local, point.shear, 1 + i, scale, excess[i]);
      if (friction) shear = this.augments ? blend([1, -1], [multiplier, excess]) : multiplier;
    }
    if (reading) {
      const { pair, geometry } = reading;
      local.push(
        pair.nodes,
        geometry.weights,
        blend([pressure.times(point.area), -point.area], [geometry.normal, shear]),
      );
    }
    return { pressure: pressure.value, shear: shear.map(({ value }) => value) };
  }
}

/** A value that is known at the slave's nodes, at a point. */
export function sampled({ indices, shares }: Shares, nodal: readonly number[]): number {
  return indices.reduce((sum, s, k) => sum + shares[k] * nodal[s], 0);
}
