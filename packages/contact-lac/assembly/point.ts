// A point that moves over the overlap of a slave face and a master face.

import { Doubles } from "../../../kernels/span";
import { cross, dot } from "../../../kernels/triples";
import { CHART_BYTES, Chart, Kind } from "./face";

/** Of both faces: nodes, and nodes with bubbles. */
export const NODES = 18;
export const CARRIERS = 20;

/** The two faces. Flags are 0 or 1. */
@unmanaged
class Pair {
  slave: Kind;
  master: Kind;
  /** Where the master's nodes begin among the carriers, and how many carriers there are. */
  split: i32;
  count: i32;
  /** Whether the normal blends the `vectors`, rather than being the master's own. */
  blends: i32;
  /** Whether the view turns with the slave. */
  turns: i32;
  /** 1 or −1, for the outward side of the master. */
  sign: f64;
  /** Of the slave, for its areas; 0 stands for its radius. */
  depth: f64;
  /** The diameter of the slave. */
  size: f64;
}

export const pair = changetype<Pair>(memory.data(offsetof<Pair>(), 16));
/** The view: its three axes, and then its origin. */
export const frame = changetype<Doubles>(memory.data(8 * 12, 16));
/** In global axes, for the slave's nodes and then the master's. The normal is along −Σ w · vector. */
export const positions = changetype<Doubles>(memory.data(8 * 3 * NODES, 16));
export const vectors = changetype<Doubles>(memory.data(8 * 3 * NODES, 16));
/** The slave's nodes, undeformed. */
export const rests = changetype<Doubles>(memory.data(8 * 3 * NODES, 16));

/** The faces in global axes, and their corners in those of the view. */
export const slave = changetype<Chart>(memory.data(CHART_BYTES, 16));
export const master = changetype<Chart>(memory.data(CHART_BYTES, 16));
export const flatSlave = changetype<Chart>(memory.data(CHART_BYTES, 16));
export const flatMaster = changetype<Chart>(memory.data(CHART_BYTES, 16));
const rest = changetype<Chart>(memory.data(CHART_BYTES, 16));

/**
 * Of each carrier: the slave's shape functions, and the master's negated. A bubble's unknowns are means, and weigh 1.
 */
export const weights = changetype<Doubles>(memory.data(8 * CARRIERS, 16));
/** 1, and then the unit vector along which the master pushes. */
export const unit = changetype<Doubles>(memory.data(8 * 4, 16));
/** The length of the blend behind that, or 0 if it is the master's own. */
export let blended: f64 = 0;
const spare = changetype<Doubles>(memory.data(8 * 12, 16));

/** Takes up the faces. */
export function begin(): void {
  const ofMaster = positions.from(3 * pair.slave.nodes);
  slave.on(pair.slave, positions);
  master.on(pair.master, ofMaster);
  rest.on(pair.slave, rests);
  flatten(flatSlave, pair.slave.linear, positions);
  flatten(flatMaster, pair.master.linear, ofMaster);
  for (let c = 0; c < pair.count; c++) weights[c] = c < pair.split ? 1 : -1;
  unit[0] = 1;
}

function flatten(chart: Chart, kind: Kind, corners: Doubles): void {
  for (let a = 0; a < 3 * kind.nodes; a += 3) {
    const x = corners[a] - frame[9];
    const y = corners[a + 1] - frame[10];
    const z = corners[a + 2] - frame[11];
    for (let i = 0; i < 3; i++) spare[a + i] = frame[3 * i] * x + frame[3 * i + 1] * y + frame[3 * i + 2] * z;
  }
  chart.on(kind, spare);
}

/** Moves to a point of the view's plane. Returns the undeformed area there, for each unit of area in the view. */
export function moveTo(x: f64, y: f64): f64 {
  const stretch = flatSlave.locate(x, y);
  flatMaster.locate(x, y);
  const xi = flatSlave.xi;
  const eta = flatSlave.eta;
  const own = pair.slave;
  const other = pair.master;
  master.to(flatMaster.xi, flatMaster.eta);
  if (own.isCurved | other.isCurved) followCurves();
  for (let a = 0; a < own.nodes; a++) weights[a] = own.valueOf(own.shapeOf(a), xi, eta);
  for (let b = 0; b < other.nodes; b++)
    weights[pair.split + b] = -other.valueOf(other.shapeOf(b), master.xi, master.eta);
  findNormal();
  rest.to(xi, eta);
  cross(spare, 1, 1, rest.tangent(0), rest.tangent(1));
  return ((pair.depth ? pair.depth : rest.position[0]) * sqrt(dot(spare, spare))) / stretch;
}

/** The carrier of a node of either face. */
export function carrierOf(node: i32): i32 {
  return node < pair.slave.nodes ? node : node - pair.slave.nodes + pair.split;
}

function findNormal(): void {
  const normal = unit.from(1);
  blended = 0;
  if (pair.blends) {
    for (let i = 0; i < 3; i++) normal[i] = 0;
    for (let n = 0; n < pair.slave.nodes + pair.master.nodes; n++)
      for (let i = 0; i < 3; i++) normal[i] -= weights[carrierOf(n)] * vectors[3 * n + i];
    if (dot(normal, normal) > 1e-16) blended = sqrt(dot(normal, normal));
  }
  if (!blended) cross(normal, 1, pair.sign, master.tangent(0), master.tangent(1));
  const square = dot(normal, normal);
  const scale = square ? 1 / sqrt(square) : 0;
  for (let i = 0; i < 3; i++) normal[i] *= scale;
}

/** Finds where the line of sight meets the curved master, by Newton's method. If it misses, the corners decide. */
function followCurves(): void {
  const offset = spare.from(6);
  slave.to(flatSlave.xi, flatSlave.eta);
  for (let iteration = 0; iteration < 8; iteration++) {
    master.dualBasis(frame.from(6), spare);
    for (let i = 0; i < 3; i++) offset[i] = slave.position[i] - master.position[i];
    const ds = dot(spare, offset);
    const dt = dot(spare.from(3), offset);
    master.to(master.xi + ds, master.eta + dt);
    if (!(pair.master.beyond(master.xi, master.eta) < 0.5)) break;
    if (abs(ds) + abs(dt) < 1e-8) return;
  }
  master.to(flatMaster.xi, flatMaster.eta);
}
