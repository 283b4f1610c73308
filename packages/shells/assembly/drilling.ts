// The springs that `src/heterosis/drilling.ts` describes.

import { Doubles } from "../../../kernels/span";
import { cross, dot } from "../../../kernels/triples";
import { NODES, nodal, settings, shift } from "./cell";
import { addTurning } from "./spins";

/**
 * In large rotation, the stresses of a coarse and curved cell would make the weak spring buckle. So it grows this many
 * times as firm, once it is strained well past its play. One that is firm from the start stiffens shells whose cells
 * meet at an angle.
 */
const FIRM: f64 = 50;
const PLAY: f64 = 1e-2;

/** The surface's two axes, the same turned with the node, and how far those have shifted. */
const x = changetype<Doubles>(memory.data(8 * 6, 8));
const r = changetype<Doubles>(memory.data(8 * 6, 8));
const shifts = changetype<Doubles>(memory.data(8 * 6, 8));
const spare = changetype<Doubles>(memory.data(8 * 6, 8));

/** Of each node's spring: its stiffness, and the moment in it. */
export const stiffnesses = changetype<Doubles>(memory.data(8 * NODES, 8));
export const moments = changetype<Doubles>(memory.data(8 * NODES, 8));

/**
 * Strains the spring of a node by (x₁ · r₂ − x₂ · r₁) / 2, written in changes so that a small one keeps its digits.
 * Adds the slopes of that, or else the forces, on the translations and on the node's spin.
 */
export function addDrilling(node: i32, isSlope: bool, out: Doubles): void {
  const layout = settings.layout;
  const station = layout.stations[node];
  const turn = layout.turnOf(node);
  const rest = station.rest;
  const change = station.change;
  station.blend(nodal, 0b11);
  shift(shifts, turn.quaternion, rest);
  shift(shifts.from(3), turn.quaternion, rest.from(3));
  for (let k = 0; k < 6; k++) {
    x[k] = rest[k] + settings.moved * change[k];
    r[k] = rest[k] + settings.moved * shifts[k];
  }
  const follows = layout.drilling[2];
  const spun = dot(change, rest.from(3)) - dot(change.from(3), rest);
  const twice = dot(x, shifts.from(3)) - dot(x.from(3), shifts) + follows * spun;
  // A moment that keeps its direction gains a part along the normal as the shell turns, which the spring must bear.
  const weak = layout.drilling[turn.isLoaded ? 1 : 0];
  const extra = settings.moved * max<f64>(0, FIRM * layout.drilling[0] - weak);
  const slack = 1 / sqrt<f64>(1 + (twice * twice) / (4 * PLAY * PLAY));
  stiffnesses[node] = weak + extra * (1 - slack * slack * slack);
  moments[node] = ((weak + extra * (1 - slack)) * twice) / 2;

  const half = isSlope ? 0.5 : moments[node] / 2;
  for (let i = 0; i < 3; i++) {
    spare[i] = follows * half * r[3 + i];
    spare[3 + i] = -follows * half * r[i];
  }
  station.spread(0, spare, out);
  station.spread(1, spare.from(3), out);
  cross(spare, 1, half, r.from(3), x);
  cross(spare.from(3), 1, half, r, x.from(3));
  for (let i = 0; i < 3; i++) out[3 * (layout.rim + node) + i] += spare[i] - spare[3 + i];
}

/** Adds the derivative of the last spring's moment by the node's spin, as its axes turn, to a 3 × 3 block. */
export function addDrillingTurn(node: i32, block: Doubles): void {
  addTurning(r.from(3), x, moments[node] / 2, block);
  addTurning(r, x.from(3), -moments[node] / 2, block);
}
