import { InputError } from "@fe/model";
import type { Study } from "../schema/study.ts";

export type Table = NonNullable<Study["tables"]>[string];

/** Linear interpolation. Throws an InputError unless the points are in increasing order. */
export function tableFunction({ points, before, after }: Table): (argument: number) => number {
  points.forEach(([at], i) => {
    if (i > 0 && !(at > points[i - 1][0]))
      throw new InputError(`points must increase, but ${at} follows ${points[i - 1][0]}`);
  });
  const [first, last] = [points[0], points[points.length - 1]];
  if (first === last && (before === "linear" || after === "linear"))
    throw new InputError("one point has no slope to extend");
  return (argument) => {
    if (argument <= first[0] && before !== "linear") return first[1];
    if (argument >= last[0] && after !== "linear") return last[1];
    let [low, high] = [0, points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle][0] <= argument) low = middle;
      else high = middle;
    }
    const [[from, start], [to, end]] = [points[low], points[high]];
    return start + ((end - start) * (argument - from)) / (to - from);
  };
}
