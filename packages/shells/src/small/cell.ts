import type { ReferenceCell } from "@fe/mesh";
import type { Place } from "@fe/model";
import type { Section, SectionPoint } from "../section/section.ts";

/** A point of the visited cell at which the section is asked. Its rows have an entry for each unknown of the cell. */
export class SmallStation implements SectionPoint {
  thickness = 0;
  angle = 0;
  area = 0;
  readonly curvature = new Float64Array(3);
  readonly position = new Float64Array(3);
  /** Two unit vectors of the surface, one after the other. */
  readonly axes = new Float64Array(6);
  /** The section's eight strains. */
  readonly strains: Float64Array;
  /** The slopes of the displacement: its three components along the first axis, then along the second. */
  readonly slopes: Float64Array;

  constructor(
    size: number,
    readonly offset = 0,
  ) {
    this.strains = new Float64Array(8 * size);
    this.slopes = new Float64Array(6 * size);
  }

  placeAt(t: number): Place {
    return { x: this.position[0], y: this.position[1], z: this.position[2], t };
  }
}

/** A point of the visited cell at which mass is taken. The matter at the height z moves by `motion` + z `tilt`. */
export interface Sample {
  readonly area: number;
  readonly thickness: number;
  readonly position: readonly number[];
  /** The nodes' shares in a load. */
  readonly shape: Float64Array;
  readonly normal: readonly number[];
  /** Three rows each. */
  readonly motion: Float64Array;
  readonly tilt: Float64Array;
}

/**
 * A kind of shell in small displacements, on one cell after another. Each node has six unknowns, which some models
 * lack.
 */
export interface SmallCell {
  readonly reference: ReferenceCell;
  /** The reference coordinates of the stations. */
  readonly points: Float64Array;
  readonly stations: readonly SmallStation[];
  /** Whether the transverse shears do work. If not, they only show the forces that balance the moments. */
  readonly shears: boolean;
  readonly hasRotaryInertia: boolean;
  /** Rows s whose energy (s · u)² / 2 holds what the section does not. */
  readonly springs: Float64Array;
  /** Throws an InputError if the cell makes no shell. It `isHeld` if supports leave its body no rigid motion. */
  visit(cell: number, section: Section, isHeld?: boolean): void;
  samples(): Sample[];
}
