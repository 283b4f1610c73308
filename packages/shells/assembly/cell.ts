// What the stages of the work on one cell share. Its nodal vectors are the translations of the rim, and then the
// directors.

import { Columns, Doubles, Span } from "../../../kernels/span";
import { cross } from "../../../kernels/triples";
import { Station } from "./station";

/** The most nodes, unknowns, sampled strains and full points of a cell. */
export const NODES = 9;
export const SIZE = 51;
export const SAMPLES = 48;
export const POINTS = 9;

/** The strains of a section, of which the last two, the transverse shears, are coupled with no other. */
export const STRAINS = 8;
/** The numbers of a section: its tangent by rows, and then its forces. */
export const SECTION = STRAINS * STRAINS + STRAINS;

/** A type of cell, and where the input of one lies. `src/heterosis/cell-kernel.ts` lays this out. */
@unmanaged
export class Layout {
  rim: i32;
  points: i32;
  samples: i32;
  productCount: i32;
  products: usize;
  /** Of each node. */
  stations: Span<Station>;
  /** Of each node, in the undeformed cell. */
  normals: Doubles;
  /** Of each full point. */
  terms: Columns;
  areas: Doubles;
  sections: Doubles;
  /** The stiffness of the springs about the normal: at most nodes, and at one that a moment turns. */
  drilling: Doubles;
  /** Of the rim, from its first node: now, and at the origin of the last iteration. */
  translations: Doubles;
  turns: Doubles;

  @inline
  get size(): i32 {
    return 6 * this.rim + 3;
  }

  @inline
  turnOf(node: i32): Turn {
    return changetype<Turn>(this.turns.from(TURN * node));
  }
}

const TURN = 21;

/** How a node has turned. In small rotation, its quaternion is half its angles and 1. */
@unmanaged
export class Turn {
  @inline
  get quaternion(): Doubles {
    return changetype<Doubles>(this);
  }

  /** For each of its three unknowns, the spin that a unit change of that gives. */
  @inline
  spinOf(unknown: i32): Doubles {
    return this.quaternion.from(4 + 3 * unknown);
  }

  @inline
  get isLoaded(): bool {
    return this.quaternion[13] !== 0;
  }

  /** Its quaternion at the origin of the last iteration, and the spin of that iteration to first order. */
  @inline
  get origin(): Doubles {
    return this.quaternion.from(14);
  }

  @inline
  get step(): Doubles {
    return this.quaternion.from(18);
  }
}

/** What the cells of one loop share. */
@unmanaged
class Settings {
  layout: Layout;
  /** Whether there is a matrix, and which of its parts. */
  stiffening: bool;
  material: bool;
  geometric: bool;
  symmetric: bool;
  /** Whether the geometric part takes the stresses that the last iteration predicted. */
  predicts: bool;
  /** 1 in large rotation, and otherwise 0. */
  moved: f64;
  /** The share of their moments that the geometric part takes. */
  calm: f64;
}

export const settings = changetype<Settings>(memory.data(offsetof<Settings>(), 16));

/**
 * If `stiffening` the matrix, then the forces, and then if `stiffening` the moment in the geometric part at each node.
 */
export const output = changetype<Doubles>(memory.data(8 * (SIZE * SIZE + SIZE + 3 * NODES), 16));

/** The change of each nodal vector. */
export const nodal = changetype<Doubles>(memory.data(8 * SIZE, 16));
/** The directors that forces act on: the turned ones or, in small rotation, those of the start. */
export const directors = changetype<Doubles>(memory.data(8 * 3 * NODES, 16));
/** Of each section. */
export const strains = changetype<Doubles>(memory.data(8 * STRAINS * POINTS, 16));

const half = changetype<Doubles>(memory.data(8 * 3, 16));

/** out = R v − v, which loses nothing to round-off however small the rotation is. */
export function shift(out: Doubles, q: Doubles, v: Doubles): void {
  cross(half, 1, 2, q, v);
  cross(out, 1, settings.moved, q, half);
  for (let i = 0; i < 3; i++) out[i] += q[3] * half[i];
}
