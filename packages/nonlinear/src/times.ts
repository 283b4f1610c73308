import { InputError } from "@fe/model";

/** The start, then each later time, or `steps` equal steps up to `to`. */
export type Times = readonly (number | { readonly to: number; readonly steps: number })[];

const MOST_STEPS = 10_000_000;

/** Every time of a list, the start included. Throws an InputError unless there are two or more, and they increase. */
export function expandTimes(times: Times): number[] {
  const [start, ...later] = Array.isArray(times) ? (times as Times) : [];
  if (typeof start !== "number" || !Number.isFinite(start) || later.length === 0) {
    throw new InputError("times must list the start, as a number, and at least one later time");
  }
  const all = [start];
  for (const entry of later) {
    const { to, steps } = typeof entry === "number" ? { to: entry, steps: 1 } : entry;
    const from = all[all.length - 1];
    if (!(to > from && to < Infinity)) throw new InputError(`times must increase, but ${to} follows ${from}`);
    if (!(Number.isInteger(steps) && steps > 0)) throw new InputError(`times cannot take ${steps} steps to ${to}`);
    if (all.length + steps > MOST_STEPS + 1) throw new InputError(`times may have at most ${MOST_STEPS} steps`);
    for (let k = 1; k <= steps; k++) all.push(k === steps ? to : from + ((to - from) * k) / steps);
  }
  return all;
}

/** The index of the time that `time` stands for, allowing for its rounding. Throws an InputError if there is none. */
export function findTime(times: readonly number[], time: number): number {
  const nearest = times.reduce((best, t, i) => (Math.abs(t - time) < Math.abs(times[best] - time) ? i : best), 0);
  if (Math.abs(times[nearest] - time) <= 1e-6 * (times[times.length - 1] - times[0])) return nearest;
  throw new InputError(`there is no result at time ${time}; the nearest is at ${times[nearest]}`);
}

/** One interval that ends at a time. */
export function timesUpTo(time: number): number[] {
  return [time - 1 - Math.abs(time), time];
}

/** Times that are evenly spaced differ by round-off, which must not cost new factors. */
export function isSameStep(timeStep: number, last: number): boolean {
  return Math.abs(timeStep / last - 1) < 1e-9;
}
