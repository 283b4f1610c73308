import type { RunOptions } from "@fe/nonlinear";
import { rounded } from "./text.ts";

const BAR_WIDTH = 20;

/**
 * Tells of a run on standard error: in one line that is redrawn on a terminal, and otherwise in a line for each step.
 */
export function progress(
  times: readonly number[],
): Required<Pick<RunOptions, "onStep" | "onIteration" | "onCut" | "onWarning">> & { clear(): void } {
  const { stderr } = process;
  const [start, end] = [times[0], times[times.length - 1]];
  let reached = start;
  const clear = () => void (stderr.isTTY && stderr.write("\r\x1b[K"));
  const say = (line: string) => {
    clear();
    stderr.write(`${line}\n`);
  };
  return {
    clear,
    onWarning: (message) => say(`warning: ${message}`),
    onCut: ({ time, cause }) => say(`time ${rounded(time)}: cutting the step, since ${cause}`),
    onStep({ time, iterations }) {
      reached = time;
      if (!stderr.isTTY && iterations > 0) say(`time ${rounded(time)}: converged at iteration ${iterations}`);
    },
    onIteration({ time, iteration, error }) {
      if (!stderr.isTTY) return;
      const bar = "█".repeat(Math.round((BAR_WIDTH * (reached - start)) / (end - start))).padEnd(BAR_WIDTH, "·");
      const line = `${bar} time ${rounded(time)}, iteration ${iteration}, residual ${error.toExponential(1)}`;
      clear();
      stderr.write(line.slice(0, (stderr.columns || 80) - 1));
    },
  };
}
