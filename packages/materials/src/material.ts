/**
 * One point of matter, as a law sees it. Tensors have six entries in the order xx, yy, zz, xy, yz, xz, and strains
 * hold engineering shears (twice the tensor's), so that stress · strain is work.
 */
export interface MaterialPoint {
  /** In: the total strain less the thermal one, in the material's axes. */
  readonly strain: Float64Array;
  /** In: the law's state at the last converged step, zero at the start. */
  readonly previous: Float64Array;
  /** In: the time since that step. */
  timeStep: number;
  /** In: above the stress-free temperature. */
  temperatureRise: number;
  /** In: the material's three unit axes, one after another. */
  readonly axes: Float64Array;
  /** Out: the state that goes with `strain`. It starts as a copy of `previous`. */
  readonly state: Float64Array;
  /** Out. */
  readonly stress: Float64Array;
  /** Out: the derivative of stress by strain, 6 × 6, by rows. */
  readonly tangent: Float64Array;
}

/**
 * A part of a law's state that becomes a result field. One named "plasticWork" counts as dissipated, per unit volume.
 */
export interface InternalVariable {
  readonly name: string;
  /** Where it starts in the state. */
  readonly at: number;
  /** A strain or a stress takes six places. Default "scalar". */
  readonly kind?: "scalar" | "strain" | "stress";
}

/** Damping in proportion to the stiffness, a time, and to the mass, a rate. Each is zero by default. */
export interface Rayleigh {
  readonly stiffness?: number;
  readonly mass?: number;
}

/** A law at a point: strain and state in; stress, tangent and state out. It keeps nothing between calls. */
export interface Material {
  /** How many numbers of state a point needs. None by default. */
  readonly stateSize?: number;
  readonly variables?: readonly InternalVariable[];
  /** Whether the tangent is always the same, so that it is assembled and factored once. */
  readonly linear?: boolean;
  /** Whether the tangent may lack symmetry. */
  readonly unsymmetric?: boolean;
  /** Whether the law holds only for the logarithmic strain. Any other law takes whichever strain it is given. */
  readonly logarithmic?: boolean;
  /** Mass per unit volume. */
  readonly density?: number;
  readonly damping?: Rayleigh;
  /** The strain of one degree of temperature rise: six entries, in the material's axes. */
  readonly thermalStrain?: readonly number[];
  /** At which it has no thermal strain. A point's temperature is this plus its rise. */
  readonly referenceTemperature?: number;
  /** Whether its constants change with that temperature. */
  readonly dependsOnTemperature?: boolean;
  /** Fills the outputs of `point`. A NaN stress says that there is no answer, and makes the solver cut its step. */
  respond(point: MaterialPoint): void;
}

/** A point of a material, unstrained and without history. */
export function materialPoint({ stateSize = 0 }: Material): MaterialPoint {
  const zeros = (length: number) => new Float64Array(length);
  return {
    strain: zeros(6),
    previous: zeros(stateSize),
    timeStep: 0,
    temperatureRise: 0,
    axes: Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1),
    state: zeros(stateSize),
    stress: zeros(6),
    tangent: zeros(36),
  };
}
