import { splitIntoLanes } from "../analysis/lanes.ts";
import { ADDRESS_LIMIT, aligned, OutOfMemoryError } from "../runtime/workspace.ts";
import type { Factors } from "./factors.ts";

/** The kernels take one right-hand side, or strips of this many. */
const STRIP = 4;
/** With this many right-hand sides at a time, reading the factors no longer counts. */
const WIDEST = 64;

/**
 * Right-hand sides to be taken through the factors, in batches from `first` up to `end`. Both arrays hold scaled
 * values, `width` for each place in the order of elimination.
 */
export interface Batches {
  readonly count: number;
  /** The fronts that the loads reach, and those that the wanted unknowns need: increasing, and with all ancestors. */
  forwardFronts(first: number, end: number): Int32Array;
  readonly backwardFronts: Int32Array;
  /** `loads` is zero on those fronts. */
  load(loads: Float64Array, width: number, first: number, end: number): void;
  unload(solutions: Float64Array, width: number, first: number, end: number): void;
}

/** Solves for all right-hand sides, one batch to a thread at a time. */
export function substitute(factors: Factors, batches: Batches): void {
  if (batches.count === 0) return;
  const { workspace, problem, team } = factors;
  team.expect(batches.count * flopsOfSweep(factors, batches.backwardFronts));
  const whole =
    batches.count <= STRIP && batches.forwardFronts(0, batches.count).length === factors.fronts.parents.length;
  if (whole && team.isAtWork && substituteInLanes(factors, batches)) return;
  let lanes = Math.min(team.size, Math.ceil(batches.count / STRIP));
  const rounds = Math.ceil(batches.count / (lanes * WIDEST));
  let width = widthFor(Math.ceil(batches.count / (lanes * rounds)));
  for (;;) {
    const layout = layOut(factors, width);
    const bytes = lanes * layout.bytes + aligned(4 * lanes);
    const address = workspace.kernels.borrow(problem, bytes) >>> 0;
    if (address) {
      try {
        for (let first = 0; first < batches.count; first += lanes * width) {
          runRound(factors, batches, { ...layout, address, lanes, width }, first);
        }
      } finally {
        workspace.kernels.giveBack(problem, address, bytes);
      }
      return;
    }
    if (width > STRIP) width = widthFor(width / 2);
    else if (lanes > 1) lanes = 1;
    else if (width > 1) width = 1;
    else throw new OutOfMemoryError(Math.max(ADDRESS_LIMIT, factors.bytes) + bytes);
  }
}

/** Shares one right-hand side, or one strip, out among the threads. Returns false if there is no room for that. */
function substituteInLanes(factors: Factors, batches: Batches): boolean {
  const { workspace, problem, team, pattern } = factors;
  const { kernels } = workspace;
  factors.lanes ??= splitIntoLanes(factors.fronts, team.size);
  const { lanes } = factors;
  const width = widthFor(batches.count);
  const layout = layOut(factors, width);
  const bytes = lanes.length * layout.bytes + aligned(4 * lanes.length);
  const address = kernels.borrow(problem, bytes) >>> 0;
  if (!address) return false;
  try {
    const list = address + lanes.length * layout.bytes;
    lanes.forEach((fronts, lane) => {
      const sweep = address + lane * layout.bytes;
      const [loads, solutions, work, own] = [layout.loads, layout.solutions, layout.work, layout.forward].map(
        (at) => sweep + at,
      );
      workspace.integers(own, fronts.length).set(fronts);
      workspace.integers(list, lanes.length)[lane] = sweep;
      kernels.prepareSweep(sweep, problem, width, loads, solutions, work, own, fronts.length, own, 0);
    });
    batches.load(workspace.doubles(address + layout.loads, width * pattern.rows).fill(0), width, 0, batches.count);
    kernels.substituteInLanes(team.address, list, team.size);
    team.check();
    batches.unload(workspace.doubles(address + layout.solutions, width * pattern.rows), width, 0, batches.count);
    return true;
  } finally {
    kernels.giveBack(problem, address, bytes);
  }
}

function widthFor(count: number): number {
  return count === 1 ? 1 : STRIP * Math.ceil(count / STRIP);
}

function flopsOfSweep({ fronts: { ownedOffsets, borderOffsets } }: Factors, fronts: Int32Array): number {
  let flops = 0;
  for (const front of fronts) {
    const owned = ownedOffsets[front + 1] - ownedOffsets[front];
    flops += 2 * owned * (owned + 2 * (borderOffsets[front + 1] - borderOffsets[front]));
  }
  return flops;
}

/** Where the arrays of one lane lie, counted from its `Sweep` record. */
function layOut(factors: Factors, width: number) {
  const vectors = aligned(8 * width * factors.pattern.rows);
  const list = aligned(4 * factors.fronts.parents.length);
  const loads = aligned(factors.workspace.kernels.sweepBytes());
  const solutions = factors.pattern.symmetric ? loads : loads + vectors;
  const work = solutions + vectors;
  const forward = work + aligned(8 * width * factors.tallestFront);
  return { loads, solutions, work, forward, backward: forward + list, bytes: forward + 2 * list };
}

type Lanes = ReturnType<typeof layOut> & { address: number; lanes: number; width: number };

function runRound(
  { workspace, problem, team, pattern }: Factors,
  batches: Batches,
  layout: Lanes,
  start: number,
): void {
  const { backwardFronts } = batches;
  const list = layout.address + layout.lanes * layout.bytes;
  const running: { solutions: number; width: number; first: number; end: number }[] = [];
  for (let first = start; first < batches.count && running.length < layout.lanes; first += layout.width) {
    const end = Math.min(first + layout.width, batches.count);
    const width = widthFor(end - first);
    const sweep = layout.address + running.length * layout.bytes;
    const forwardFronts = batches.forwardFronts(first, end);
    workspace.integers(sweep + layout.forward, forwardFronts.length).set(forwardFronts);
    workspace.integers(sweep + layout.backward, backwardFronts.length).set(backwardFronts);
    workspace.kernels.prepareSweep(
      sweep,
      problem,
      width,
      sweep + layout.loads,
      sweep + layout.solutions,
      sweep + layout.work,
      sweep + layout.forward,
      forwardFronts.length,
      sweep + layout.backward,
      backwardFronts.length,
    );
    workspace.kernels.clearSweep(sweep);
    batches.load(workspace.doubles(sweep + layout.loads, width * pattern.rows), width, first, end);
    workspace.integers(list, layout.lanes)[running.length] = sweep;
    running.push({ solutions: sweep + layout.solutions, width, first, end });
  }
  workspace.kernels.substitute(team.address, list, running.length);
  team.check();
  for (const { solutions, width, first, end } of running) {
    batches.unload(workspace.doubles(solutions, width * pattern.rows), width, first, end);
  }
}
