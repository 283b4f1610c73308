import type { Selection } from "@fe/mesh";
import { InputError, type Value } from "@fe/model";
import { requireChoice, requirePositive } from "@fe/model/internal";

/** Two surfaces, and how the gap between them is measured. */
export interface GapOptions {
  /** What messages and totals call the zone. */
  readonly name?: string;
  /** Its points are kept out of the master. The finer or more curved surface makes the better slave. */
  readonly slave: Selection;
  readonly master: Selection;
  /** Slave nodes without contact. Other nodes in the selection do no harm. */
  readonly exclude?: Selection;
  /**
   * With "finite", the default, pairs, gaps and normals follow the deformed mesh. With "small" they stay as at the
   * start.
   */
  readonly sliding?: "finite" | "small";
  /** Pairs this many times in each step, and keeps the geometry as it is in between. By default it always follows. */
  readonly geometryUpdates?: number;
  /** Default "surface". */
  readonly pairing?: "surface" | "nearest-node";
  /** Projects along this vector, rather than to the nearest point. */
  readonly direction?: readonly number[];
  /** Whose normal counts, by default the master's; or the direction in which the master pushes, at each slave node. */
  readonly normal?: "master" | "slave" | "mean" | readonly Value[];
  /** Interpolates the master's normals, averaged at its nodes, so that they turn smoothly from face to face. */
  readonly smoothNormals?: boolean;
  /**
   * How far outside the master's border, in a face's reference coordinates, a point still counts and is pulled back to
   * the border. Default 0.5, a quarter of a segment.
   */
  readonly edgeExtension?: number;
  /** Nothing farther is paired. */
  readonly searchDistance?: number;
  /** Subtracted from the gap. A function is evaluated at each slave node. */
  readonly skin?: Value;
  /** Whose half thickness or radius is taken off the gap, where the surfaces are shells or beams. Default "both". */
  readonly thickness?: "both" | "slave" | "master" | "none";
  /**
   * Takes the slave's surface to lie on the master's wherever the meshes overlap at the start, so that no stress
   * arises.
   */
  readonly removeOverlap?: boolean;
}

/** Two surfaces that may touch. Every formulation takes these options. */
export interface ZoneOptions extends GapOptions {
  /** Coulomb's coefficient. */
  readonly friction?: number;
  /** Slave nodes without friction. */
  readonly excludeFriction?: Selection;
  /** Slave nodes that slide freely along one direction. */
  readonly excludeFrictionAlong?: readonly { readonly on: Selection; readonly direction: readonly number[] }[];
  /** Once closed at the end of a step, or at the start, a point slides but never opens. */
  readonly bilateral?: boolean;
  /** A hint: the first iteration takes every point within a face's size of the master as closed. */
  readonly startClosed?: boolean;
}

export function checkOptions(options: ZoneOptions, dimension: number): void {
  const { sliding = "finite", pairing = "surface", normal = "master", geometryUpdates, direction } = options;
  requireChoice("sliding", sliding, ["finite", "small"]);
  requireChoice("pairing", pairing, ["surface", "nearest-node"]);
  requireChoice("thickness", options.thickness ?? "both", ["both", "slave", "master", "none"]);
  if (typeof normal === "string") requireChoice("normal", normal, ["master", "slave", "mean"]);
  const vectors = [direction, normal, ...(options.excludeFrictionAlong ?? []).map((entry) => entry.direction)];
  if (dimension === 2 && vectors.some((vector) => Array.isArray(vector) && vector[2])) {
    throw new InputError("a direction or a normal of a two-dimensional model cannot leave its plane");
  }
  requirePositive("edgeExtension", options.edgeExtension, true);
  requirePositive("friction", options.friction, true);
  requirePositive("searchDistance", options.searchDistance);
  requirePositive("geometryUpdates", geometryUpdates);
  if (geometryUpdates !== undefined && (sliding === "small" || !Number.isInteger(geometryUpdates))) {
    throw new InputError("geometryUpdates must be a whole number, and needs finite sliding");
  }
  if (direction && pairing === "nearest-node")
    throw new InputError("a direction does not go with nearest-node pairing");
  if (options.smoothNormals && typeof normal !== "string") throw new InputError("a given normal cannot be smoothed");
}
