import type { Extra } from "@fe/contact/internal";
import {
  type Constraint,
  type Field,
  InputError,
  type Plan,
  type Term,
  type Value,
  type Vector,
  valueAt,
} from "@fe/model";
import { requireChoice, requirePositive, unitVector } from "@fe/model/internal";

/** Along each axis a shape is given a displacement or a force, and otherwise stays. It never turns. */
interface Drive {
  readonly ux?: Value;
  readonly uy?: Value;
  readonly uz?: Value;
  readonly fx?: Value;
  readonly fy?: Value;
  readonly fz?: Value;
}

interface Round extends Drive {
  /** For a cylinder, any point of its axis. */
  readonly centre: readonly number[];
  readonly radius: number;
  /** Keeps the slave inside. */
  readonly hollow?: boolean;
}

/** A rigid body given by its equation. In two dimensions both round shapes are circles. */
export type RigidShape =
  | (Drive & {
      readonly shape: "plane";
      readonly through: readonly number[];
      /** Points out of the body, to the slave's side. */
      readonly normal: readonly number[];
    })
  | (Round & { readonly shape: "sphere" })
  | (Round & { readonly shape: "cylinder" /** Default z. */; readonly axis?: readonly number[] });

/** The gap of a point at x from the carrier is n · x − radius, where n lies along `fixed` + `spread` x. */
export interface Equation {
  readonly fixed: Vector;
  readonly spread: readonly Vector[];
  readonly radius: number;
}

export interface DeclaredShape extends Pick<Term, "constraints" | "assemble"> {
  readonly carrier: Extra;
  readonly equation: Equation;
}

const shapeMotion: Field = { name: "rigid shape", components: [], isLength: true, moves: true };

const AXES = ["x", "y", "z"] as const;

/** Gives a shape its unknowns, which messages place `near` a node. Throws an InputError if it makes no sense. */
export function declareShape(plan: Plan, shape: RigidShape, near: number): DeclaredShape {
  const { dimension } = plan;
  requireChoice("shape", shape.shape, ["plane", "sphere", "cylinder"]);
  const [x, y, z = 0] = shape.shape === "plane" ? shape.through : shape.centre;
  if (![x, y, z].every(Number.isFinite)) throw new InputError(`the ${shape.shape} has no place`);
  const equation = equationOf(shape);
  const tilted = shape.shape === "cylinder" && (shape.axis?.[0] || shape.axis?.[1]);
  if (dimension === 2 && (z || equation.fixed[2] || tilted || shape.uz || shape.fz))
    throw new InputError(`the ${shape.shape} of a two-dimensional model must be square to its plane, and stay in it`);

  const first = plan.addNodelessUnknowns(shapeMotion, [near], dimension);
  const at = (value: Value, t: number) => valueAt(value, { x, y, z, t });
  const drives = AXES.slice(0, dimension).map((axis, i) => {
    const [motion, force] = [shape[`u${axis}`], shape[`f${axis}`]];
    if (motion !== undefined && force !== undefined)
      throw new InputError(`the ${shape.shape} has both u${axis} and f${axis}: give one`);
    return { unknown: first + i, motion, force };
  });
  return {
    carrier: { unknowns: AXES.map((_, i) => drives[i]?.unknown ?? -1), place: [x, y, z] },
    equation,
    constraints: drives
      .filter(({ force }) => force === undefined)
      .map(
        ({ unknown, motion }): Constraint => ({
          kind: "support",
          unknowns: [unknown],
          coefficients: [1],
          value: motion ? (time) => at(motion, time) : undefined,
        }),
      ),
    assemble({ time, loadFactor }, residual) {
      for (const { unknown, force = 0 } of drives) residual[unknown] -= loadFactor * at(force, time);
    },
  };
}

function equationOf(shape: RigidShape): Equation {
  if (shape.shape === "plane") return { fixed: unitVector(shape.normal, "the plane's normal"), spread: [], radius: 0 };
  requirePositive("radius", shape.radius ?? Number.NaN);
  const axis = shape.shape === "cylinder" ? unitVector(shape.axis ?? [0, 0, 1], "the cylinder's axis") : [0, 0, 0];
  const sign = shape.hollow ? -1 : 1;
  const entry = (i: number, j: number) => sign * (Number(i === j) - axis[i] * axis[j]);
  return {
    fixed: [0, 0, 0],
    spread: [0, 1, 2].map((i) => [entry(i, 0), entry(i, 1), entry(i, 2)]),
    radius: sign * shape.radius,
  };
}
