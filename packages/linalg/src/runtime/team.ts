import { startWorker } from "../threads.ts";
import { kernelModule } from "./kernels.ts";
import type { Workspace } from "./workspace.ts";

/** One thread does this much in about the time that a worker takes to start. */
export const FLOPS_BEFORE_WORKERS = 1e9;

/** The whole life of a worker. A failure stops the team, lest it wait. */
const SERVE = `({ module, memory, team, rank }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try { kernels.serve(team, rank); } finally { kernels.stopTeam(team); }
}`;

/** Workers would keep the memory of a factorisation that was dropped without `dispose` for ever. */
const abandoned = new FinalizationRegistry<{ workspace: Workspace; address: number }>(({ workspace, address }) =>
  workspace.kernels.stopTeam(address),
);

/**
 * The threads that work in one workspace: the caller's, and workers once there has been enough work to pay for them.
 */
export class Team {
  readonly size: number;
  readonly address: number;
  readonly workspace: Workspace;
  private readonly end: number;
  private flops = 0;
  private started = false;

  constructor(workspace: Workspace, size: number) {
    this.workspace = workspace;
    this.size = size;
    this.address = workspace.allocate(workspace.kernels.teamBytes(size));
    workspace.kernels.formTeam(this.address, size);
    this.end = workspace.end;
  }

  get isAtWork(): boolean {
    return this.started;
  }

  /** Frees all that was allocated after the team. */
  clearWorkspace(): void {
    this.workspace.end = this.end;
  }

  /** Announces work that is about to be run. */
  expect(flops: number): void {
    this.foresee(flops);
    this.flops += flops;
  }

  /** Starts the workers if so much more work would pay for them. */
  foresee(flops: number): void {
    if (this.started || this.size === 1 || this.flops + flops < FLOPS_BEFORE_WORKERS) return;
    this.started = true;
    const { workspace, address } = this;
    abandoned.register(this, { workspace, address }, this);
    for (let rank = 1; rank < this.size; rank++) {
      startWorker(SERVE, { module: kernelModule(true), memory: workspace.memory, team: address, rank });
    }
  }

  /** Has the workers, if there are any, make ready so many bytes that are sure to be allocated. */
  prepare(bytes: number): void {
    if (!this.started) return;
    const { workspace, end } = this;
    workspace.growTo(end + bytes);
    workspace.kernels.touchPages(this.address, end, bytes);
  }

  /** Throws if work that has just returned may be incomplete. */
  check(): void {
    if (this.workspace.kernels.isStopped(this.address)) throw new Error("A worker thread of the direct solver failed.");
  }

  stop(): void {
    this.workspace.kernels.stopTeam(this.address);
    abandoned.unregister(this);
  }
}
