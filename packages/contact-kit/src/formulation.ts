import type { ZoneOptions } from "@fe/contact";
import type { CellType } from "@fe/mesh";
import type { TermDefinition } from "@fe/model";
import { requireChoice, requirePositive } from "@fe/model/internal";
import type { ContactProblem } from "./problem/problem.ts";

/** How far a formulation may miss the conditions. Each is a share of the problem's own scale, and 1e-6 by default. */
export interface Admissible {
  /** The overlap, and the gap of a point that bears a force, as a share of the problem's `travel`. */
  readonly gap?: number;
  /** The motion of a sticking point in one step, as a share of the problem's `travel`. */
  readonly slip?: number;
  /** A tension, or a miss of Coulomb's law, as a share of the largest force on any point so far. */
  readonly force?: number;
}

/** A contact formulation, and the sense in which it claims to meet the contact conditions. */
export interface Formulation {
  /** Makes the term of a zone. The problem is there for options that have units, such as a penalty. */
  contact(zone: ZoneOptions, problem: ContactProblem): TermDefinition;
  /**
   * Where the conditions hold: at each slave "node"; "weighted" by the shape function of each corner of the slave's
   * faces; or in the mean over a "patch", which is a slave face as it was before the formulation prepared the mesh.
   */
  readonly measure: "node" | "weighted" | "patch";
  /** Types of face, slave or master, that the formulation takes for the linear face of their corners. */
  readonly cornersOnly?: readonly CellType[];
  readonly admissible?: Admissible;
}

/** A hundred times what Newton's method leaves by default. */
export const EXACT = 1e-6;

/** Throws an InputError about a claim that makes no sense: a bound of NaN would let everything pass. */
export function admissibleOf({ measure, admissible = {} }: Formulation): Required<Admissible> {
  requireChoice("measure", measure, ["node", "weighted", "patch"]);
  for (const [name, value] of Object.entries(admissible)) {
    requireChoice("a key of admissible", name, ["gap", "slip", "force"]);
    requirePositive(`the admissible ${name}`, value);
  }
  const { gap = EXACT, slip = EXACT, force = EXACT } = admissible;
  return { gap, slip, force };
}
