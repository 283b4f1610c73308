import { locateErrors } from "@fe/model/internal";
import type { StaticOptions } from "@fe/nonlinear";
import { expandTimes, timesUpTo } from "@fe/nonlinear/internal";

/** A static solution that comes first. `true` is one step. */
export type Preload = boolean | Pick<StaticOptions, "times" | "newton" | "lineSearch" | "tolerance" | "maxIterations">;

/** Its options, if there is one. By default it ends at a time. */
export function preloadOf(preload: Preload | undefined, time: number): StaticOptions | undefined {
  if (!preload) return undefined;
  const { times = timesUpTo(time), ...rest } = preload === true ? {} : preload;
  return { ...rest, times: locateErrors("preload", () => expandTimes(times)) };
}
