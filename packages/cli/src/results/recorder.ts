import { existsSync } from "node:fs";
import { basename } from "node:path";
import { writePvd } from "@fe/mesh/io";
import { locateErrors } from "@fe/model/internal";
import { type Checkpoint, decodeCheckpoint, encodeCheckpoint, type Step } from "@fe/nonlinear";
import type { LoadedStudy } from "@fe/study";
import type { RunRecord, StepRecord } from "@fe/viewer";
import { readFile } from "../files.ts";
import { type Format, stepEncoder } from "./formats.ts";
import { historyCsv } from "./history.ts";
import { isStep, ResultFolder } from "./result-folder.ts";
import { encodeRecord, RECORD } from "./run-record.ts";

interface RecorderOptions {
  readonly folder: string;
  readonly name: string;
  readonly title: string;
  /** Beside VTU. */
  readonly formats: readonly Format[];
  readonly probeNames: readonly string[];
}

/**
 * The index, the history and the checkpoint are renewed at every step, unless that would take more than this share of
 * the time.
 */
const SHARE = 0.1;

/**
 * Writes the steps of a run as they converge. The results of an earlier run wait in a subfolder from the first step on,
 * and are given up only when this one ends with results of its own.
 */
export class Recorder {
  private readonly folder: ResultFolder;
  private readonly earlier: ResultFolder;
  private readonly encode;
  private rows: StepRecord[] = [];
  /** The start, which alone is no result. */
  private waiting: (readonly [string, Uint8Array])[] = [];
  private residuals: number[] = [];
  private hasWritten = false;
  /** When each of the two may next be renewed. */
  private readonly due = { index: 0, checkpoint: 0 };
  private readonly unlock: () => void;

  /** Throws an InputError if a file that fe did not write is in the way, or another run is. */
  constructor(
    private readonly study: LoadedStudy,
    private readonly options: RecorderOptions,
  ) {
    const name = options.name.normalize();
    this.folder = new ResultFolder(options.folder, name);
    this.earlier = new ResultFolder(this.folder.fileOf(".earlier"), name);
    this.encode = stepEncoder(study.model);
    for (const folder of [this.folder, this.earlier]) folder.endings();
    const isNew = !existsSync(options.folder);
    const release = this.folder.lock();
    this.unlock = () => {
      release();
      if (isNew) this.folder.removeIfEmpty();
    };
  }

  /** The folder's checkpoint, if it has one. Further steps then follow those up to it. */
  resume(): Checkpoint | undefined {
    const path = this.folder.fileOf(".checkpoint");
    if (!existsSync(path)) return undefined;
    const checkpoint = locateErrors(path, () => decodeCheckpoint(readFile(path)));
    this.rows = (checkpoint.rows as StepRecord[] | undefined) ?? [];
    return checkpoint;
  }

  noteResidual(error: number): void {
    this.residuals.push(Number(error.toPrecision(3)));
  }

  add(step: Step): void {
    const { folder, rows } = this;
    const formats = new Set<Format>(["vtu", ...this.options.formats]);
    const files = Array.from(formats, (format) => [endingOf(rows.length, format), this.encode(format, step)] as const);
    const row = {
      time: step.time,
      iterations: step.iterations,
      residuals: this.residuals.splice(0),
      probes: this.study.probesAt(step),
    };
    if (rows.length === 1 && folder.endings().includes(".pvd")) folder.moveTo(this.earlier);
    else if (rows.length === 1) folder.remove();
    if (rows.length === 0) this.waiting = files;
    else for (const [ending, bytes] of [...this.waiting.splice(0), ...files]) folder.write(ending, bytes);
    rows.push(row);
    this.hasWritten ||= rows.length > 1;
    if (this.hasWritten) this.whenDue("index", () => this.writeIndex());
  }

  /** The files never lag behind the checkpoint. */
  keep(take: () => Checkpoint): void {
    const isLast = this.rows.at(-1)?.time === this.study.times.at(-1);
    if (isLast) this.due.checkpoint = 0;
    this.whenDue("checkpoint", () =>
      this.folder.write(".checkpoint", encodeCheckpoint({ ...take(), rows: this.rows })),
    );
  }

  /** Lists all steps, and gives up the earlier results. Returns the path of the index, unless no step has converged. */
  publish(): string | undefined {
    const { folder, earlier, rows } = this;
    if (rows.length < 2) return undefined;
    this.writeIndex();
    folder.remove((ending) => isStep(ending) && Number.parseInt(ending.slice(1), 10) >= rows.length);
    earlier.remove();
    earlier.removeIfEmpty();
    return folder.fileOf(".pvd");
  }

  /**
   * After bad input. Brings back the results that this run has set aside, or else keeps its own steps and returns their
   * index.
   */
  withdraw(): string | undefined {
    const { folder, earlier } = this;
    if (!this.hasWritten) return undefined;
    if (!earlier.endings().includes(".pvd")) return this.publish();
    earlier.moveTo(folder);
    earlier.removeIfEmpty();
    return undefined;
  }

  /** Writes one page with all steps, and returns its path. */
  async report(): Promise<string> {
    const [{ folder }, { pageOf }] = [this, await import("@fe/viewer/page")];
    folder.write(
      ".html",
      pageOf(this.record, (step) => readFile(folder.fileOf(endingOf(step, "vtu")))),
    );
    return folder.fileOf(".html");
  }

  get hasCheckpoint(): boolean {
    return this.rows.length > 1 && existsSync(this.folder.fileOf(".checkpoint"));
  }

  close(): void {
    this.unlock();
  }

  private get record(): RunRecord {
    return { title: this.options.title, probeNames: this.options.probeNames, steps: this.rows };
  }

  private writeIndex(): void {
    const { folder, rows } = this;
    const steps = rows.map(({ time }, step) => ({ time, file: basename(folder.fileOf(endingOf(step, "vtu"))) }));
    folder.write(".pvd", writePvd(steps));
    folder.write(".csv", historyCsv(this.record));
    folder.write(RECORD, encodeRecord(this.record));
  }

  private whenDue(what: keyof Recorder["due"], work: () => void): void {
    const start = performance.now();
    if (start < this.due[what]) return;
    work();
    this.due[what] = start + (performance.now() - start) / SHARE;
  }
}

function endingOf(step: number, format: Format): string {
  return `-${String(step).padStart(4, "0")}.${format}`;
}
