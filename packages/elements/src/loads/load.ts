import type { Selection } from "@fe/mesh";
import {
  type Context,
  displacement,
  type Field,
  InputError,
  type Place,
  requireNodes,
  rotation,
  type Term,
  type TermDefinition,
  type Value,
} from "@fe/model";
import { combineLoads, nodePlace, requireChoice } from "@fe/model/internal";
import { centrifugal, perMass, perVolume, type Spin } from "./body.ts";
import { deadLoad, nodeLoader, vectorOf } from "./dead-load.ts";
import { followerPressure } from "./follower-pressure.ts";
import { fixedInSpace } from "./moments.ts";
import { distributed, pressure } from "./surface.ts";
import { heating } from "./temperature-rise.ts";

/** Vectors have two components in a two-dimensional model; moments always have three. */
export interface LoadOptions {
  /** Every load needs it but `gravity` and `spin`, which act on everything with mass. */
  readonly on?: Selection;
  /** On each selected node. Per radian in axisymmetry. */
  readonly force?: readonly Value[];
  readonly moment?: readonly Value[];
  /**
   * Per unit area of faces, and of the edges of a two-dimensional solid; per unit length of beams, and of edges in
   * space.
   */
  readonly traction?: readonly Value[];
  readonly distributedMoment?: readonly Value[];
  /** Positive into the solid, whatever a face's node order, and against the normal of a shell. */
  readonly pressure?: Value;
  /** Whether the pressure acts on the deformed faces. */
  readonly follower?: boolean;
  /** Per unit volume. */
  readonly bodyForce?: readonly Value[];
  /** An acceleration. */
  readonly gravity?: readonly Value[];
  readonly spin?: Spin;
  /** Above the stress-free temperature. */
  readonly temperatureRise?: Value;
  /** Through a shell: the rise for each unit of length along its normal. */
  readonly temperatureGradient?: Value;
}

const EVERYWHERE = ["gravity", "spin"];
const SOMEWHERE = [
  "force",
  "moment",
  "traction",
  "distributedMoment",
  "pressure",
  "bodyForce",
  "temperatureRise",
  "temperatureGradient",
];

/** One or more loads on a selection. Functions of place are evaluated at nodes or integration points. */
export function load(options: LoadOptions): TermDefinition {
  return {
    name: "load",
    declare(plan) {
      checkKinds(options);
      const { on = [], force, moment, traction, distributedMoment, bodyForce, gravity, spin } = options;
      const { dimension } = plan;
      const heats = (["temperatureRise", "temperatureGradient"] as const).flatMap((name) =>
        options[name] === undefined ? [] : [heating(plan, on, name, options[name])],
      );
      const spread = [
        traction && distributed(plan, on, displacement, vectorOf("traction", traction, dimension)),
        bodyForce && perVolume(plan, on, vectorOf("bodyForce", bodyForce, dimension)),
        gravity && perMass(plan, vectorOf("gravity", gravity, dimension)),
        spin && perMass(plan, centrifugal(plan, spin)),
      ];
      const moments =
        distributedMoment && distributed(plan, on, rotation, vectorOf("distributedMoment", distributedMoment, 3));
      return (context) =>
        combineLoads(
          [
            force && atNodes(context, on, displacement, vectorOf("force", force, dimension)),
            moment && fixedInSpace(context, atNodes(context, on, rotation, vectorOf("moment", moment, 3))),
            moments && fixedInSpace(context, moments(context)),
            options.pressure !== undefined &&
              (options.follower ? followerPressure : pressure)(context, on, options.pressure),
            ...[...spread, ...heats].map((make) => make?.(context)),
          ].flatMap((term) => term || []),
        );
    },
  };
}

function checkKinds({ on, follower, ...rest }: LoadOptions): void {
  if (follower && rest.pressure === undefined) throw new InputError("only a pressure can be a follower");
  const kinds = Object.entries(rest).flatMap(([kind, value]) => (value === undefined ? [] : kind));
  if (kinds.length === 0) throw new InputError("it gives no load");
  for (const kind of kinds) {
    requireChoice("a load", kind, [...SOMEWHERE, ...EVERYWHERE]);
    if (on === undefined && SOMEWHERE.includes(kind)) throw new InputError(`${kind} needs "on"`);
    if (on !== undefined && EVERYWHERE.includes(kind))
      throw new InputError(`${kind} acts on all mass, and takes no "on"`);
  }
}

function atNodes(context: Context, on: Selection, field: Field, at: (place: Place) => number[]): Term {
  const nodes = requireNodes(context.mesh, on);
  const add = nodeLoader(context, field);
  return deadLoad(context, (time, forces) => {
    for (const node of nodes) add(forces, node, 1, at(nodePlace(context.mesh.coordinates, node, time)));
  });
}
