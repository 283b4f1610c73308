// Run by `runtime.test.ts` in a process of its own, where V8's flags, the memory in use and the exit can be observed.

import { directSolver, multiply } from "../src/index.ts";
import { laplacian, randomVector, relativeError } from "./matrices.ts";

const matrix = laplacian(30, 30, 30, 0.1);
const known = randomVector(matrix.rows, 1);
const disposed = directSolver({ threads: 2 }).analyse(matrix);
disposed.factor(matrix.values);
const error = relativeError(disposed.solve(multiply(matrix, known)), known);

const target = process.memoryUsage.rss() - 8 * disposed.cost.entries;
disposed.dispose();
while (process.memoryUsage.rss() > target) await new Promise((resolve) => setTimeout(resolve, 20));

// This one's worker is still there when the program ends.
const kept = directSolver({ threads: 2 }).analyse(matrix);
console.log(JSON.stringify({ error, inertia: kept.factor(matrix.values).inertia }));
