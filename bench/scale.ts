import { prepareFe } from "./peers/fe.ts";
import { inFolder } from "./peers/process.ts";
import { block, hertz } from "./problems/structured.ts";

/** Whole runs of large models, and how the cost of `block` grows with ten times the unknowns. */
export async function benchmarkScale(): Promise<void> {
  const runs = [];
  for (const make of [() => block(32), () => block(69), () => hertz(52)]) {
    const problem = make();
    const run = await inFolder((folder) => prepareFe(problem, folder)());
    const { unknowns, seconds, mebibytes, answers } = run;
    const found = answers.map((answer) => answer.toPrecision(5)).join(", ");
    console.log(
      `${problem.name}: ${unknowns} unknowns, ${seconds.toPrecision(3)} s, ${mebibytes.toFixed(0)} MiB; finds ${found}`,
    );
    runs.push(run);
  }
  const [small, large] = runs;
  const [time, memory] = (["seconds", "mebibytes"] as const).map((key) =>
    ((large[key] / small[key]) ** (1 / Math.log10(large.unknowns / small.unknowns))).toFixed(1),
  );
  console.log(`Ten times the unknowns of block take ${time} times the time, and ${memory} times the memory.`);
}
