import { join, type Mesh, mapNodes, referenceCell } from "@fe/mesh";
import { irregularBody } from "./body.ts";
import type { Random } from "./random.ts";
import type { Traits } from "./traits.ts";

/** Two bodies, "slave" above "master" along y. Lengths are in the problem's units. */
export interface Geometry {
  readonly mesh: Mesh;
  /** How far the bodies are to be pressed into one another. */
  readonly travel: number;
  /** The gap at the start, where it is least. */
  readonly clearance: number;
  readonly slaveHeight: number;
  readonly masterHeight: number;
  /** Of the slave's far side: per radian in axisymmetry, and per unit depth in a plane. */
  readonly area: number;
  /** Whether the bodies reach the axis of symmetry. */
  readonly onAxis: boolean;
}

/** The master is wider by this on each side. Formulations differ by right on what happens beyond its border. */
const MARGIN = 0.25;

export function randomGeometry(random: Random, traits: Traits): Geometry {
  const { space, width } = traits;
  const inSpace = space === "3d";
  const travel = random.magnitude(1e-3, 1e-2);
  const clearance = random.pick([0, 1]) * random.between(0, travel);
  // A taller slave would topple when it is dragged with a friction of 1.
  const [slaveHeight, masterHeight] = [random.between(0.25, 0.35), random.between(0.3, 0.6)];
  const onAxis = random.pick([true, false]) && space === "axisymmetric";
  const left = onAxis ? 0 : 0.5;
  const apex = [onAxis ? 0 : left + random.between(0.45, 0.55), random.between(0.45, 0.55)];
  // The rise of each surface, half a width from the apex.
  const slaveRise = (traits.shape === "curved" ? travel : 0) * random.between(1, 3) * (onAxis ? 0.25 : 1);
  const masterRise = slaveRise * random.between(-0.5, 0.4);
  const bowl = (x: number, z: number) => 4 * ((x - apex[0]) ** 2 + (inSpace ? (z - apex[1]) ** 2 : 0));

  function body(name: "slave" | "master"): Mesh {
    const cell = traits[`${name}Cell`];
    const coarse = referenceCell(cell).order > 1;
    const across = () => (inSpace ? random.integer(2, coarse ? 3 : 4) : random.integer(3, coarse ? 7 : 12));
    const layers = inSpace ? random.integer(1, coarse ? 1 : 2) : random.integer(2, 3);
    const unit = irregularBody(random, name, cell, inSpace ? [across(), layers, across()] : [across(), layers]);
    const margin = name === "master" ? MARGIN : 0;
    const from = onAxis ? 0 : left - margin;
    return mapNodes(unit, ([u, v, w]) => {
      const [x, z] = [from + u * (left + 1 + margin - from), inSpace ? w * (1 + 2 * margin) - margin : 0];
      const y =
        name === "slave"
          ? clearance + v * slaveHeight + (1 - v) * slaveRise * bowl(x, z)
          : (v - 1) * masterHeight + v * masterRise * bowl(x, z);
      return [width * x, width * y, width * z];
    });
  }

  return {
    mesh: join([body("slave"), body("master")]),
    travel: width * travel,
    clearance: width * clearance,
    slaveHeight: width * slaveHeight,
    masterHeight: width * masterHeight,
    area: space === "plane-strain" ? width : width ** 2 * (inSpace ? 1 : left + 0.5),
    onAxis,
  };
}
