import { execFileSync, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MpiError } from "./errors.ts";

/**
 * The shell opens both pipes before anything can fail. So they always get their other end, and close when mpirun ends.
 */
const LAUNCH = 'exec <"$0/requests" >"$0/replies"; exec mpirun "$@"';

/** Ranks on one machine talk through memory, and are started over the loopback interface. */
const LOCAL = { OMPI_MCA_btl: "self,vader", OMPI_MCA_oob_tcp_if_include: "lo" };

const MOST_BYTES = 2 ** 26;

/** The ranks of one driver, and a blocking conversation with them. */
export class Session {
  private readonly requests: number;
  private readonly replies: number;
  private readonly log: number;
  private open = true;

  constructor(driver: string, launch: readonly string[], local: boolean) {
    const folder = mkdtempSync(join(tmpdir(), "fe-mumps-"));
    const [requests, replies, log] = ["requests", "replies", "log"].map((name) => join(folder, name));
    execFileSync("mkfifo", [requests, replies]);
    const errors = openSync(log, "w");
    const env = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", ...(local && LOCAL), ...process.env };
    spawn("/bin/sh", ["-c", LAUNCH, folder, ...launch, driver], { env, stdio: ["ignore", "ignore", errors] }).unref();
    closeSync(errors);
    this.requests = openSync(requests, "w");
    this.replies = openSync(replies, "r");
    this.log = openSync(log, "r");
    rmSync(folder, { recursive: true });
  }

  send(...arrays: ArrayBufferView[]): void {
    for (const array of arrays)
      this.transfer(array, (at, bytes) => writeSync(this.requests, bytesOf(array), at, bytes));
  }

  /** Fills an array. */
  receive<T extends ArrayBufferView>(array: T): T {
    this.transfer(array, (at, bytes) => readSync(this.replies, bytesOf(array), at, bytes, null));
    return array;
  }

  /** The ranks end when their input does. */
  close(): void {
    if (this.open) for (const file of [this.requests, this.replies, this.log]) closeSync(file);
    this.open = false;
  }

  private transfer({ byteLength }: ArrayBufferView, move: (at: number, bytes: number) => number): void {
    if (!this.open) throw new MpiError("the MPI ranks have stopped.");
    for (let at = 0; at < byteLength; ) {
      let moved = 0;
      try {
        moved = move(at, Math.min(MOST_BYTES, byteLength - at));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
      }
      if (moved === 0) throw this.failure();
      at += moved;
    }
  }

  private failure(): MpiError {
    const lines = readFileSync(this.log, "utf8").split("\n");
    this.close();
    const said = lines.filter((line) => /\w/.test(line)).slice(0, 12);
    return new MpiError(["the MPI ranks have stopped.", ...said].join("\n  "));
  }
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => new Uint8Array(buffer, byteOffset, byteLength);
