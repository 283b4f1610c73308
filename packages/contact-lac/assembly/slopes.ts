// The derivatives of the moments. The points stay on the slave and slide over the master, the normal turns, and the
// master's edges sweep the slave. Each such change is one number, with its slopes by the causes and its effects on the
// moments.

import { multiplyColumns } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { dot } from "../../../kernels/triples";
import { Chart } from "./face";
import {
  blended,
  CARRIERS,
  carrierOf,
  flatMaster,
  flatSlave,
  frame,
  master,
  moveTo,
  NODES,
  pair,
  slave,
  unit,
  vectors,
  weights,
} from "./point";
import { integrate, lineRule, polygon } from "./polygon";

const CAUSES = 6 * NODES;
const MOMENTS = 4 * CARRIERS;
/** Changes are gathered, and so many are multiplied out at a time. */
const CHANGES = 48;

/** In reference coordinates. */
const ON_EDGE = 1e-9;

/** A row of all moments for each cause: the nodes' positions and then, if the normal blends them, their vectors. */
export const slopes = changetype<Doubles>(memory.data(8 * CAUSES * MOMENTS, 16));
const part = changetype<Doubles>(memory.data(8 * CAUSES * MOMENTS, 16));
const causes = changetype<Doubles>(memory.data(8 * CHANGES * CAUSES, 16));
const effects = changetype<Doubles>(memory.data(8 * CHANGES * MOMENTS, 16));
let changes = 0;
let isFirst = true;

/** For each corner of the slave, the gradient of its linear shape function at the centre, if the view turns. */
const tilts = changetype<Doubles>(memory.data(8 * 12, 16));
/** For each of the master's reference coordinates and each carrier, the slope of its weight. */
const rates = changetype<Doubles>(memory.data(8 * 2 * CARRIERS, 16));
const corners = changetype<Doubles>(memory.data(8 * CARRIERS, 16));
const sightBasis = changetype<Doubles>(memory.data(8 * 6, 16));
const normalBasis = changetype<Doubles>(memory.data(8 * 6, 16));
/** 0, and then a change of the normal. */
const turn = changetype<Doubles>(memory.data(8 * 4, 16));
const spare = changetype<Doubles>(memory.data(8 * 3, 16));

export function beginSlopes(): void {
  const kind = flatSlave.kind;
  const p = flatSlave.along(0);
  const q = flatSlave.along(1);
  const d = kind.dimension === 1 ? 1 : q[3];
  const scale = pair.turns ? 1 / (p[1] * d - p[3] * q[1]) : 0;
  for (let a = 0; a < kind.nodes; a++) {
    const shape = kind.shapeOf(a);
    const x = scale * (d * shape[1] - q[1] * shape[3]);
    const y = scale * (p[1] * shape[3] - p[3] * shape[1]);
    for (let i = 0; i < 3; i++) tilts[3 * a + i] = x * frame[i] + y * frame[3 + i];
  }
  for (let c = 0; c < 2 * CARRIERS; c++) rates[c] = 0;
  changes = 0;
  isFirst = true;
}

export function addSlopes(count: i32): void {
  integrate(count, false, addInner);
  for (let k = 0; k < count; k++) addEdge(polygon.from(2 * k));
}

/** Multiplies out the changes so far. */
export function flushSlopes(): void {
  multiplyColumns(causes, effects, isFirst ? slopes : part, causeCount(), 4 * pair.count, changes, false);
  if (!isFirst) for (let k = 0; k < causeCount() * 4 * pair.count; k++) slopes[k] += part[k];
  changes = 0;
  isFirst = false;
}

function addInner(area: f64): void {
  const kind = pair.master;
  const normal = unit.from(1);
  slave.to(flatSlave.xi, flatSlave.eta);
  const height = dot(frame.from(6), master.position) - dot(frame.from(6), slave.position);
  master.dualBasis(frame.from(6), sightBasis);
  master.dualBasis(normal, normalBasis);
  for (let k = 0; k < kind.dimension; k++) {
    const own = rates.from(k * CARRIERS);
    for (let b = 0; b < kind.nodes; b++) own[pair.split + b] = -kind.slopeOf(kind.shapeOf(b), k, master.xi, master.eta);
    if (blended) turnOfBlend(own);
    else turnOfBend(k);
    drift(sightBasis.from(3 * k), weights, height);
    endChange(area, own, area);
    if (blended) continue;
    // δn = −Σ tᵏ (n · δtₖ)
    const cause = nextCause().from(3 * pair.slave.nodes);
    for (let b = 0; b < kind.nodes; b++) for (let i = 0; i < 3; i++) cause[3 * b + i] = own[pair.split + b] * normal[i];
    for (let i = 0; i < 3; i++) turn[1 + i] = normalBasis[3 * k + i];
    endChange(0, own, area);
  }
  for (let axis = 0; blended && axis < 3; axis++) {
    const nodes = pair.slave.nodes + kind.nodes;
    const cause = nextCause().from(3 * nodes + axis);
    for (let n = 0; n < nodes; n++) cause[3 * n] = -weights[carrierOf(n)];
    for (let i = 0; i < 3; i++) turn[1 + i] = ((i === axis ? 1 : 0) - normal[axis] * normal[i]) / blended;
    endChange(0, rates, area);
  }
}

/** Of the master's own normal, as the point slides along the reference coordinate k. */
function turnOfBend(k: i32): void {
  for (let i = 0; i < 3; i++) turn[1 + i] = 0;
  for (let l = 0; l < pair.master.dimension; l++) {
    if (l === k && !pair.master.isCurved) continue;
    for (let i = 0; i < 3; i++) spare[i] = pair.master.bendOf(master.along(i), k + l, master.xi, master.eta);
    const bend = dot(unit.from(1), spare);
    for (let i = 0; i < 3; i++) turn[1 + i] -= bend * normalBasis[3 * l + i];
  }
}

/** The same of a blended normal, whose weights change at these rates. */
function turnOfBlend(own: Doubles): void {
  for (let i = 0; i < 3; i++) spare[i] = 0;
  for (let b = 0; b < pair.master.nodes; b++)
    for (let i = 0; i < 3; i++) spare[i] -= own[pair.split + b] * vectors[3 * (pair.slave.nodes + b) + i];
  const along = dot(unit.from(1), spare);
  for (let i = 0; i < 3; i++) turn[1 + i] = (spare[i] - along * unit[1 + i]) / blended;
}

/** Only an edge that the master face cuts into the slave's sweeps it, and only corners shape that edge. */
function addEdge(side: Doubles): void {
  const dx = side[2] - side[0];
  const dy = side[3] - side[1];
  const length = sqrt(dx * dx + dy * dy);
  const isStrip = pair.master.dimension === 1;
  if (length < ON_EDGE * pair.size || (isStrip && dy === 0)) return;
  flatSlave.locate(side[0] + dx / 2, side[1] + dy / 2);
  flatMaster.locate(side[0] + dx / 2, side[1] + dy / 2);
  if (!(pair.master.beyond(flatMaster.xi, flatMaster.eta) > -ON_EDGE)) return;
  if (!(pair.slave.beyond(flatSlave.xi, flatSlave.eta) < -ON_EDGE)) return;
  const points = isStrip ? 1 : (lineRule[0] as i32);
  for (let q = 1; q < 3 * points; q += 3) {
    const share = isStrip ? 0.5 : (1 + lineRule[q]) / 2;
    const density = moveTo(side[0] + share * dx, side[1] + share * dy);
    for (let c = 0; c < pair.count; c++) corners[c] = 0;
    const height = weighCorners(flatMaster, -1, corners.from(pair.split)) - weighCorners(flatSlave, 1, corners);
    for (let i = 0; i < 3; i++) spare[i] = (dy * frame[i] - dx * frame[3 + i]) / length;
    drift(spare, corners, height);
    endChange(-density * (isStrip ? 1 : (lineRule[q + 2] * length) / 2), weights, 0);
  }
}

/** Returns the height of the corners' face over the view. */
function weighCorners(flat: Chart, sign: f64, out: Doubles): f64 {
  const kind = flat.kind;
  for (let a = 0; a < kind.nodes; a++) out[a] = sign * kind.valueOf(kind.shapeOf(a), flat.xi, flat.eta);
  return kind.valueOf(flat.along(2), flat.xi, flat.eta);
}

/** Starts the change `along` · (Σ w δx + height δd): how the image of a slave point drifts, in a view along d. */
function drift(along: Doubles, shares: Doubles, height: f64): void {
  const cause = nextCause();
  for (let n = 0; n < pair.slave.nodes + pair.master.nodes; n++) {
    const share = shares[carrierOf(n)];
    for (let i = 0; i < 3; i++) cause[3 * n + i] = share * along[i];
  }
  for (let a = 0; a < pair.slave.corners; a++) {
    const lift = height * dot(along, tilts.from(3 * a));
    for (let i = 0; i < 3; i++) cause[3 * a + i] -= lift * frame[6 + i];
  }
}

function causeCount(): i32 {
  return (pair.slave.nodes + pair.master.nodes) * (pair.blends ? 6 : 3);
}

function nextCause(): Doubles {
  if (changes === CHANGES) flushSlopes();
  const count = causeCount();
  const cause = causes.from(changes * count);
  for (let k = 0; k < count; k += 2) v128.store(cause.at(k), f64x2.splat(0));
  return cause;
}

/** The change moves the weights at some rates over one area, and the normal by `turn` over another. */
function endChange(ofWeights: f64, own: Doubles, ofNormal: f64): void {
  const effect = effects.from(4 * pair.count * changes++);
  for (let c = 0; c < pair.count; c++) {
    const rate = f64x2.splat(ofWeights * own[c]);
    const weight = f64x2.splat(ofNormal * weights[c]);
    for (let i = 0; i < 4; i += 2) {
      const sum = f64x2.add(f64x2.mul(rate, v128.load(unit.at(i))), f64x2.mul(weight, v128.load(turn.at(i))));
      v128.store(effect.at(4 * c + i), sum);
    }
  }
}
