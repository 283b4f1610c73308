import { startWorker } from "@fe/linalg/internal";

/** The exports of a module that has a small memory of its own, which never grows. */
interface Workable {
  readonly memory: WebAssembly.Memory;
  /** Turns the input of one cell into its output. */
  work(): void;
}

/** A loop over cells, whose work depends on nothing but their input and what the memory holds at the start. */
export interface CellLoop {
  readonly count: number;
  /** Both lie in the kernels' memory. */
  readonly input: Float64Array;
  readonly output: Float64Array;
  /** About how long the work on one cell takes. */
  readonly microseconds: number;
  /** Writes the input of a cell into an array, from some entry on. */
  fill(c: number, input: Float64Array, at: number): void;
  /** Is called for each cell in turn. The array is not to be kept. */
  take(c: number, output: Float64Array): void;
}

/** Cells go to and fro in batches, which take turns in a ring of slots. Each slot has so many doubles. */
const [SLOTS, SLOT] = [16, 16_384];

/** In microseconds: the work in a batch, and the least in a loop that is shared. Then all work before workers start. */
const [BATCH, LEAST_LOOP, BEFORE_WORKERS] = [100, 2000, 40_000];

/** The caller fills and takes all cells, and cannot keep more threads than this busy. */
const MOST_THREADS = 4;

/**
 * The board counts loops, and batches that were filled and claimed. Each slot then has its cells, and its last batch
 * done.
 */
const [LOOP, FILLED, CLAIMED, RANKS, INPUT, INPUTS, OUTPUT, OUTPUTS] = [0, 1, 2, 3, 4, 5, 6, 7];
const [CELLS, DONE] = [16, 16 + SLOTS];

/** As `Crew.work` does. A batch that fails is marked by its negative, and the caller meets that failure for itself. */
const SERVE = `({ module, board, ring, snapshot, rank }) => {
  const { memory, work } = new WebAssembly.Instance(module).exports;
  const own = new Float64Array(memory.buffer);
  for (let loop = 0, idle = 0; ; ) {
    const batch = Atomics.load(board, ${CLAIMED}), filled = Atomics.load(board, ${FILLED});
    if (batch === filled || rank >= board[${RANKS}]) {
      if (++idle > 2000) Atomics.wait(board, ${FILLED}, filled);
    } else if (Atomics.compareExchange(board, ${CLAIMED}, batch, batch + 1) === batch) {
      const slot = batch % ${SLOTS}, inputs = board[${INPUTS}], outputs = board[${OUTPUTS}];
      const output = own.subarray(board[${OUTPUT}], board[${OUTPUT}] + outputs);
      let mark = batch + 1;
      try {
        if (loop !== board[${LOOP}]) own.set(snapshot);
        for (let k = 0, at = slot * ${SLOT}; k < board[${CELLS} + slot]; k++, at += inputs + outputs) {
          own.set(ring.subarray(at, at + inputs), board[${INPUT}]);
          work();
          ring.set(output, at + inputs);
        }
      } catch { mark = -mark; }
      [loop, idle] = [board[${LOOP}], 0];
      Atomics.store(board, ${DONE} + slot, mark);
      Atomics.notify(board, ${DONE} + slot);
    }
  }
}`;

/**
 * A module of element kernels, and workers that run copies of it once there has been enough work to pay for them. They
 * sleep between loops, and keep no process alive. Outputs are taken in order, so no result depends on the threads.
 */
export class Crew<Kernels> {
  readonly kernels: Kernels & Workable;
  private shared?: { readonly board: Int32Array; readonly ring: Float64Array; readonly snapshot: Float64Array };
  private workers = 0;
  private spent = 0;

  constructor(private readonly module: WebAssembly.Module) {
    this.kernels = new WebAssembly.Instance(module).exports as unknown as Kernels & Workable;
  }

  /** On at most so many `threads`, the caller's included. */
  run(loop: CellLoop, threads: number): void {
    const { count, input, output, microseconds } = loop;
    const ranks = Math.min(threads, MOST_THREADS) - 1;
    // Copying a number to and fro takes about a nanosecond.
    const pays = count * microseconds > LEAST_LOOP && 1000 * microseconds > 3 * (input.length + output.length) + 500;
    if (pays) this.spent += count * microseconds;
    const fits = input.length + output.length <= SLOT && (this.shared?.board[FILLED] ?? 0) + count < 2 ** 31;
    if (ranks > 0 && pays && fits && this.spent > BEFORE_WORKERS) {
      this.share(loop, ranks);
      return;
    }
    for (let c = 0; c < count; c++) {
      loop.fill(c, input, 0);
      this.kernels.work();
      loop.take(c, output);
    }
  }

  private share(loop: CellLoop, ranks: number): void {
    const { count, input, output, microseconds } = loop;
    const { board, ring, snapshot } = this.enlist(ranks);
    const stride = input.length + output.length;
    const cells = Math.min(Math.floor(SLOT / stride), Math.ceil(BATCH / microseconds));
    const first = board[FILLED];
    const end = first + Math.ceil(count / cells);
    snapshot.set(new Float64Array(this.kernels.memory.buffer));
    board.set([ranks, input.byteOffset / 8, input.length, output.byteOffset / 8, output.length], RANKS);
    board[LOOP]++;
    let taken = first;
    try {
      for (; taken < end; taken++) {
        for (let batch = board[FILLED]; batch < Math.min(end, taken + SLOTS); batch++) {
          const [slot, start] = [batch % SLOTS, (batch - first) * cells];
          board[CELLS + slot] = Math.min(cells, count - start);
          for (let k = 0; k < board[CELLS + slot]; k++) loop.fill(start + k, ring, slot * SLOT + k * stride);
          Atomics.store(board, FILLED, batch + 1);
          Atomics.notify(board, FILLED);
        }
        const slot = taken % SLOTS;
        if (this.finish(taken, loop) < 0) this.work(taken, loop);
        for (let k = 0, at = slot * SLOT; k < board[CELLS + slot]; k++, at += stride)
          loop.take((taken - first) * cells + k, ring.subarray(at + input.length, at + stride));
      }
    } finally {
      // No worker may be left at this loop when the next begins.
      const claimed = Atomics.exchange(board, CLAIMED, board[FILLED]);
      for (; taken < claimed; taken++) this.finish(taken, loop);
    }
  }

  private enlist(ranks: number): NonNullable<typeof this.shared> {
    this.shared ??= {
      board: new Int32Array(new SharedArrayBuffer(4 * (DONE + SLOTS))),
      ring: new Float64Array(new SharedArrayBuffer(8 * SLOTS * SLOT)),
      snapshot: new Float64Array(new SharedArrayBuffer(this.kernels.memory.buffer.byteLength)),
    };
    while (this.workers < ranks) startWorker(SERVE, { ...this.shared, module: this.module, rank: this.workers++ });
    return this.shared;
  }

  /** Works on any batch that is waiting, until the given one is done. Returns its mark. */
  private finish(batch: number, loop: CellLoop): number {
    const { board } = this.enlist(0);
    for (;;) {
      const mark = Atomics.load(board, DONE + (batch % SLOTS));
      if (Math.abs(mark) === batch + 1) return mark;
      const next = Atomics.load(board, CLAIMED);
      if (next === board[FILLED]) Atomics.wait(board, DONE + (batch % SLOTS), mark);
      else if (Atomics.compareExchange(board, CLAIMED, next, next + 1) === next) this.work(next, loop);
    }
  }

  private work(batch: number, { input, output }: CellLoop): void {
    const { board, ring } = this.enlist(0);
    const slot = batch % SLOTS;
    Atomics.store(board, DONE + slot, batch + 1);
    for (let k = 0, at = slot * SLOT; k < board[CELLS + slot]; k++, at += input.length + output.length) {
      input.set(ring.subarray(at, at + input.length));
      this.kernels.work();
      ring.set(output, at + input.length);
    }
  }
}
