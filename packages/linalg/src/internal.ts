// For fe's own packages. These may change in any release.
export { solveWellConditioned } from "./iterative/well-conditioned.ts";
export { startWorker, threadCount } from "./threads.ts";
