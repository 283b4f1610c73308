import type { ZoneOptions } from "@fe/contact";
import { axisymmetric, load, planeStrain, solid } from "@fe/elements";
import { elastic } from "@fe/materials";
import type { Mesh } from "@fe/mesh";
import { InputError, type Place, support, type TermDefinition, type Vector } from "@fe/model";
import { type Geometry, randomGeometry } from "./geometry.ts";
import { Random } from "./random.ts";
import { randomTraits, type Traits } from "./traits.ts";

/** An elastic body "slave" that lies on a wider one, "master", and is driven by its far side "slave.yMax". */
export interface ContactProblem {
  readonly seed: number;
  readonly traits: Traits;
  readonly mesh: Mesh;
  /** Parts, supports and loads: everything but the contact. */
  readonly terms: readonly TermDefinition[];
  readonly zone: ZoneOptions;
  /** The slave is pressed at time 1, sheared at 2 and 3, sheared back at 4, eased at 5 and unloaded at 6. */
  readonly times: readonly number[];
  /** About how far the bodies are pressed into one another: the scale of gaps and slips. */
  readonly travel: number;
  /** About the force that this takes. */
  readonly force: number;
  /** The sum of the loads at a time, without the reactions. */
  applied(time: number): Vector;
}

/** Shares of the full load at each time. In 3D the shear also turns aside, so that slip and force must turn with it. */
const PRESSING = [0, 1, 1, 1, 1, 0.4, 0];
const SHEARING = [0, 0, 0.2, 1, -0.6, -0.6, -0.6];
const TURNING = [0, 0, 0, 0.4, 0.4, 0, 0];

/** The share of Coulomb's limit with which a free slave is pushed sideways. */
const PUSH = 0.4;

const ELEMENTS = { "plane-strain": planeStrain, axisymmetric, "3d": solid };

/**
 * The problem of a seed, which is a whole number of 32 bits. It is the same on every machine. `given` fixes some traits
 * and leaves the rest to the seed: another `width` or `young` gives the same problem in other units.
 */
export function randomProblem(seed: number, given: Partial<Traits> = {}): ContactProblem {
  if (seed >>> 0 !== seed) throw new InputError(`the seed is ${seed}, but must be a whole number from 0 to 2³² − 1`);
  const traits = randomTraits(seed, given);
  const geometry = randomGeometry(new Random(seed, 1), traits);
  const random = new Random(seed, 2);
  const { mesh, travel, slaveHeight, masterHeight, area } = geometry;
  const { young, stiffnessRatio, friction } = traits;
  const part = (on: string, modulus: number) =>
    ELEMENTS[traits.space]({ on, material: elastic({ young: modulus, poisson: random.between(0, 0.4) }) });
  const pressure =
    ((traits.shape === "flat" ? 1 : 0.4) * young * travel) / (slaveHeight / stiffnessRatio + masterHeight);
  const { terms, traction } = drive(random, traits, geometry, pressure);

  return {
    seed,
    traits,
    mesh,
    terms: [
      part("slave", stiffnessRatio * young),
      part("master", young),
      support({ on: "master.yMin", ux: 0, uy: 0, uz: 0 }),
      ...(geometry.onAxis ? [support({ on: ["slave.xMin", "master.xMin"], ux: 0 })] : []),
      ...terms,
    ],
    zone: { slave: "slave.yMin", master: "master.yMax", ...(friction > 0 ? { friction } : {}) },
    times: PRESSING.map((_, time) => time),
    travel,
    force: pressure * area,
    applied(time) {
      const [x, y, z] = traction(time);
      return [area * x, area * y, area * z];
    },
  };
}

/** The supports and loads on the slave's far side, and the traction of those loads. */
function drive(random: Random, traits: Traits, { travel, clearance }: Geometry, pressure: number) {
  const { space, control, friction, width } = traits;
  const on = "slave.yMax";
  const stroke = travel * random.between(1, 5);
  const angle = random.between(0, 2 * Math.PI);
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];

  function sideways(time: number): [number, number] {
    const [along, across] = [shareAt(SHEARING, time), shareAt(TURNING, time)];
    if (space !== "3d") return [Math.sign(cosine) * along, 0];
    return [cosine * along - sine * across, sine * along + cosine * across];
  }

  function traction(time: number): Vector {
    const pressing = control === "displacement" ? 0 : pressure * shareAt(PRESSING, time);
    const [x, z] = sideways(time).map((share) => (control === "free" ? PUSH * friction * pressing * share : 0));
    return [x, -pressing, z];
  }

  // A body of revolution cannot move sideways as a whole, so it is stretched.
  const ux = ({ x, t }: Place) => stroke * sideways(t)[0] * (space === "axisymmetric" ? x / (2 * width) : 1);
  const uz = ({ t }: Place) => stroke * sideways(t)[1];
  // The end is a little above the start, so that the surfaces part.
  const uy = ({ t }: Place) => -(clearance + travel) * shareAt(PRESSING, t) + 0.2 * travel * Math.max(0, t - 5);
  const components = (space === "3d" ? [0, 1, 2] : [0, 1]).map((i) => (place: Place) => traction(place.t)[i]);
  const loads = [load({ on, traction: components })];
  const terms = {
    displacement: [support({ on, ux, uy, uz })],
    force: [support({ on, ux, uz }), ...loads],
    free: loads,
  };
  return { terms: terms[control], traction };
}

function shareAt(shares: readonly number[], time: number): number {
  const before = Math.min(shares.length - 2, Math.floor(time));
  return shares[before] + (time - before) * (shares[before + 1] - shares[before]);
}
