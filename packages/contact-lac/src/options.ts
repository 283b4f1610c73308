import type { TractionOptions, ZoneOptions } from "@fe/contact";
import { refuseTractionOptions } from "@fe/contact/internal";
import type { Selection } from "@fe/mesh";
import { InputError } from "@fe/model";
import { requireNeeded } from "@fe/model/internal";
import type { RigidShape } from "./masters/shapes.ts";

/** A zone, whose master may also be a rigid shape. */
export interface LacOptions extends Omit<ZoneOptions, "master"> {
  /** Faces of the mesh, which may be the slave's own, or a rigid shape. */
  readonly master: Selection | RigidShape;
}

export function isShape(master: LacOptions["master"]): master is RigidShape {
  return typeof master === "object" && "shape" in master;
}

/** Throws an InputError about an option that has no use here. */
export function checkOptions(options: LacOptions): void {
  if (options.pairing === "nearest-node")
    throw new InputError('"lac" pairs faces: nearest-node pairing needs the discrete or the continuous formulation');
  refuseTractionOptions(options);
  const ofOthers = ["algorithm", "normalStiffness", "tangentStiffness", "maxPenetration"] as const;
  requireNeeded<TractionOptions>(options, false, "the discrete or the continuous formulation", ...ofOthers);
  const ofSearch = ["direction", "normal", "smoothNormals", "searchDistance"] as const;
  requireNeeded(options, !isShape(options.master), "a master in the mesh", ...ofSearch);
}
