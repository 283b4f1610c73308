// Node's modules are looked up at run time, so that one bundle serves browsers too and small work never loads them.

const MOST_BY_DEFAULT = 8;

/**
 * The threads that may be used, the caller's included: those `wanted`, or else the processors, up to 8. It is 1 without
 * shared memory, and on a browser's main thread, which must not block. Throws a RangeError unless it is a positive
 * integer.
 */
export function threadCount(wanted?: number): number {
  if (wanted !== undefined && !(Number.isInteger(wanted) && wanted >= 1))
    throw new RangeError(`threads must be a positive integer, not ${wanted}.`);
  if (wanted === 1 || !canUseWorkers()) return 1;
  const processors =
    globalThis.process?.getBuiltinModule?.("os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency;
  return wanted ?? Math.min(processors ?? 1, MOST_BY_DEFAULT);
}

function canUseWorkers(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
  } catch {
    return false;
  }
  return globalThis.process?.getBuiltinModule !== undefined || typeof Worker === "function";
}

/**
 * Starts a worker that calls a function with some data, and ends when that returns. The function is given as text,
 * rather than as a file that bundlers and loaders would have to find. If the worker cannot start, there is only a
 * warning.
 */
export function startWorker(serve: string, data: object): void {
  const threads = globalThis.process?.getBuiltinModule?.("worker_threads");
  try {
    if (threads) {
      const source = `(${serve})(process.getBuiltinModule("worker_threads").workerData)`;
      // Without the parent's options and environment, the worker skips its loaders and preloaded modules.
      const worker = new threads.Worker(source, { eval: true, workerData: data, execArgv: [], env: {} });
      worker.on("error", warn).unref();
    } else {
      const source = `onmessage = ({ data }) => { try { (${serve})(data); } finally { close(); } };`;
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      new Worker(url).postMessage(data);
      URL.revokeObjectURL(url);
    }
  } catch (error) {
    warn(error);
  }
}

function warn(error: unknown): void {
  console.warn(`A worker thread was lost: ${error}`);
}
