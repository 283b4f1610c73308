import { referenceCell, type Selection } from "@fe/mesh";
import { InputError, type Place, type State, type TermDefinition } from "@fe/model";
import { dot, type Face, nodePlace, requirePositive } from "@fe/model/internal";
import { Walls } from "./walls.ts";

/** A point of the slave. Its pressure is for each unit of undeformed area, and its gap is zero while it presses. */
export interface Touch extends Place {
  readonly pressure: number;
  readonly gap: number;
}

export interface ContactConductionOptions {
  /** What messages and its total call it. */
  readonly name?: string;
  /** Those of a contact zone in the coupled model. */
  readonly slave: Selection;
  readonly master: Selection;
  /** The flux for each degree between the two. A number holds where they touch. A function is asked everywhere. */
  readonly conductance: number | ((touch: Touch) => number);
}

/** A conductance that is a number fades over this share of a face's size, so that the coupled models can settle. */
const FADING = 1e-4;

/** Passes heat through a zone of a coupled model, as its surfaces press, part and slide. */
export function contactConduction({ name, slave, master, conductance }: ContactConductionOptions): TermDefinition {
  return {
    name: name ?? "contact conduction",
    declare() {
      if (typeof conductance === "number") requirePositive("conductance", conductance, true);
      return (context) => {
        const { coordinates } = context.mesh;
        const walls = new Walls(context, slave, master);
        let known: Pick<State, "imports" | "time"> | undefined;

        const atCorner = (face: Face, node: number, { imports, time }: State) => {
          const pressure = Math.max(0, imports?.get("contactPressure")?.[node] || 0);
          const gap = pressure > 0 ? 0 : Math.max(0, imports?.get("gap")?.[node] ?? Number.NaN);
          if (Number.isNaN(gap)) return 0;
          if (typeof conductance !== "number")
            return requirePositive(
              "conductance",
              conductance({ ...nodePlace(coordinates, node, time), pressure, gap }),
              true,
            );
          const [first, second] = face.nodes;
          const size = Math.hypot(...[0, 1, 2].map((i) => coordinates[3 * first + i] - coordinates[3 * second + i]));
          return conductance * Math.max(0, 1 - gap / (FADING * size));
        };

        const follow = (state: State) => {
          const { imports, time } = state;
          const [gaps, moved] = [imports?.get("gap"), imports?.get("displacement")];
          if (!gaps) throw new InputError("it needs a coupled model with a contact zone");
          if (known?.imports === imports && known?.time === time) return;
          if (known?.imports !== imports) walls.pair(coordinates.map((x, k) => x + (moved?.[k] || 0)));
          known = { imports, time };
          // Between the corners it varies linearly, and so is never negative.
          const corners = new Map(
            walls.slaves.map((face) => {
              const nodes = face.nodes.subarray(0, face.reference.cornerCount);
              return [face, Array.from(nodes, (node) => atCorner(face, node, state))];
            }),
          );
          walls.conductances = walls.points.map(({ face, xi }) => {
            const shape = new Float64Array(face.reference.cornerCount);
            referenceCell(face.reference.linear).shape(xi, shape);
            return dot(shape, corners.get(face) ?? []);
          });
        };
        const imports = ["contactPressure", "gap", "displacement"];
        return { ...walls.members(follow), imports, tangent: { constant: false, symmetric: true } };
      };
    },
  };
}
