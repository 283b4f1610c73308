import type { CellType } from "@fe/mesh";
import { InputError } from "@fe/model";
import { requireChoice, requirePositive } from "@fe/model/internal";
import { Random } from "./random.ts";

/** What kind of problem a seed stands for. */
export interface Traits {
  readonly space: "plane-strain" | "axisymmetric" | "3d";
  readonly slaveCell: CellType;
  readonly masterCell: CellType;
  /** A curved slave is convex, and its master convex or concave. */
  readonly shape: "flat" | "curved";
  /**
   * How the slave's far side is driven. Under "force" it is pressed by a traction and moved sideways by supports, so
   * that only contact keeps it from sinking and tilting. A "free" slave has no support at all, but on an axis of
   * symmetry.
   */
  readonly control: "displacement" | "force" | "free";
  /** Coulomb's coefficient. */
  readonly friction: number;
  /** The slave's Young's modulus over the master's. */
  readonly stiffnessRatio: number;
  /** The slave's width. With `young`, it stands for the system of units. */
  readonly width: number;
  /** The master's Young's modulus. */
  readonly young: number;
}

const FACES = ["TRIA3", "TRIA6", "QUAD4", "QUAD4", "QUAD8", "QUAD9"] as const;
const VOLUMES = ["TETRA4", "TETRA10", "PENTA6", "PENTA15", "PYRAM5", "HEXA8", "HEXA8", "HEXA20", "HEXA27"] as const;

/** With less friction, a slave without supports could slide down the master's slope. */
const GRIP = 0.2;

/** Draws the traits that are not `given`. Each draw is made in any case, so that giving one trait changes no other. */
export function randomTraits(seed: number, given: Partial<Traits>): Traits {
  const random = new Random(seed, 0);
  const spaces = ["plane-strain", "axisymmetric", "3d"] as const;
  const drawnSpace = random.pick(spaces);
  const space = given.space ?? drawnSpace;
  const cells: readonly CellType[] = space === "3d" ? VOLUMES : FACES;
  const drawnFriction = random.pick([0, 1, 1]) * random.between(given.control === "free" ? GRIP : 0.05, 1);
  const friction = given.friction ?? (drawnFriction || (given.control === "free" ? GRIP : 0));
  const drawn: Traits = {
    space,
    friction,
    slaveCell: random.pick(cells),
    masterCell: random.pick(cells),
    shape: random.pick(["flat", "curved"]),
    control: random.pick(["displacement", "displacement", "force", friction < GRIP ? "force" : "free"]),
    stiffnessRatio: random.magnitude(1e-3, 1e3),
    width: random.magnitude(1e-3, 1e3),
    young: random.magnitude(1e-2, 1e12),
  };
  const traits = { ...drawn, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  for (const name of Object.keys(given)) requireChoice("a trait", name, Object.keys(drawn));
  requireChoice("space", space, spaces);
  requireChoice("shape", traits.shape, ["flat", "curved"]);
  requireChoice("control", traits.control, ["displacement", "force", "free"]);
  requirePositive("friction", friction, true);
  for (const name of ["stiffnessRatio", "width", "young"] as const) requirePositive(name, traits[name]);
  if (traits.control === "free" && friction < GRIP) throw new InputError(`a free slave needs a friction of ${GRIP}`);
  return traits;
}
