// Node's modules are looked up at run time, so that one bundle serves browsers too and small work never loads them.

/** All that a worker needs to join a team. */
export interface Enlistment {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly team: number;
  readonly rank: number;
}

/** Text rather than a file, which bundlers and loaders would have to find. A failure stops the team, lest it wait. */
const SERVE = `({ module, memory, team, rank }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try { kernels.serve(team, rank); } finally { kernels.stopTeam(team); }
}`;

export function processorCount(): number {
  return (
    globalThis.process?.getBuiltinModule?.("os").availableParallelism() ??
    globalThis.navigator?.hardwareConcurrency ??
    1
  );
}

/** False without shared memory, and on a browser's main thread, which must not block. */
export function canUseWorkers(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
  } catch {
    return false;
  }
  return globalThis.process?.getBuiltinModule !== undefined || typeof Worker === "function";
}

/** Starts a worker that lives until its team stops. If it cannot start, the other threads do its share. */
export function startWorker(enlistment: Enlistment): void {
  const threads = globalThis.process?.getBuiltinModule?.("worker_threads");
  try {
    if (threads) {
      const source = `(${SERVE})(process.getBuiltinModule("worker_threads").workerData)`;
      // Without the parent's options and environment, the worker skips its loaders and preloaded modules.
      const worker = new threads.Worker(source, { eval: true, workerData: enlistment, execArgv: [], env: {} });
      worker.on("error", warn).unref();
    } else {
      const source = `onmessage = ({ data }) => { try { (${SERVE})(data); } finally { close(); } };`;
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      new Worker(url).postMessage(enlistment);
      URL.revokeObjectURL(url);
    }
  } catch (error) {
    warn(error);
  }
}

function warn(error: unknown): void {
  console.warn(`The direct solver lost a worker thread: ${error}`);
}
