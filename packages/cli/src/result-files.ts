import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { nodesOf, nodesOfCells, selectCells } from "@fe/mesh";
import { isOurResult, writePvd, writeVtu } from "@fe/mesh/io";
import { InputError, type Model } from "@fe/model";
import type { Step } from "@fe/nonlinear";
import { onFiles } from "./files.ts";

/**
 * The files of one run: NAME.pvd, and NAME-0000.vtu and so on for its steps. They gather in a folder of their own as the
 * steps converge, and replace an earlier run's only at the end, so that a run which is refused halfway loses nothing.
 */
export class ResultFiles {
  private readonly steps: { time: number; file: string }[] = [];
  private readonly cells: ReadonlySet<number>;
  private staging?: string;

  /** Throws an InputError if a file that fe did not write is in the way. */
  constructor(
    private readonly folder: string,
    private readonly name: string,
    model: Model,
  ) {
    this.cells = new Set(cellsToShow(model));
    this.guarded(() => this.earlierFiles());
  }

  add(step: Step): void {
    const file = `${this.name}-${String(this.steps.length).padStart(4, "0")}.vtu`;
    const fields = step.fieldNames.map(step.field);
    const cellFields = fields.filter(({ onCells }) => onCells);
    const hasValue = (cell: number) =>
      cellFields.some(({ values, components }) => !Number.isNaN(values[cell * (components.length || 1)]));
    const bytes = writeVtu(step.mesh, {
      cells: selectCells(step.mesh, { all: true }).filter((cell) => this.cells.has(cell) || hasValue(cell)),
      scalars: step.scalars,
      nodeFields: fields.filter(({ onCells }) => !onCells),
      cellFields,
    });
    this.guarded(() => {
      mkdirSync(this.folder, { recursive: true });
      this.staging ??= mkdtempSync(join(this.folder, "unfinished-"));
      writeFileSync(join(this.staging, file), bytes);
    });
    this.steps.push({ time: step.time, file });
  }

  /** Puts the steps in place, and returns the path of their index. The unloaded start alone is no result. */
  publish(): string | undefined {
    const { staging, folder } = this;
    if (!staging || this.steps.length < 2) return undefined;
    const index = `${this.name}.pvd`;
    const files = [...this.steps.map(({ file }) => file), index];
    this.guarded(() => {
      writeFileSync(join(staging, index), writePvd(this.steps));
      const stale = this.earlierFiles().filter((file) => !files.includes(file));
      for (const file of files) renameSync(join(staging, file), join(folder, file));
      for (const file of stale) rmSync(join(folder, file));
    });
    return join(folder, index);
  }

  /** Removes whatever was not published. */
  close(): void {
    if (this.staging) rmSync(this.staging, { recursive: true, force: true });
  }

  private earlierFiles(): string[] {
    const { folder, name } = this;
    const isOursByName = (file: string) =>
      file.startsWith(name) && /^(\.pvd|-\d{4,}\.vtu)$/.test(file.slice(name.length));
    const files = existsSync(folder) ? readdirSync(folder).filter(isOursByName) : [];
    const foreign = files.find((file) => !isOurResult(headOf(join(folder, file))));
    if (foreign) throw new InputError(`${join(folder, foreign)} was not written by fe: move it, or give another --out`);
    return files;
  }

  private guarded(work: () => void): void {
    onFiles(`cannot write to ${this.folder}`, work);
  }
}

/** The cells of the parts, and whatever else moves, such as rigid surfaces. Other faces without results would only flicker on their solid. */
function cellsToShow({ userMesh: mesh, parts, unknowns, partOf }: Model): Int32Array {
  const inParts = new Set(nodesOfCells(mesh, Int32Array.from(parts.flatMap((part) => Array.from(part.cells)))));
  const known = new Set(unknowns.nodeOf);
  return selectCells(mesh, { all: true }).filter((cell) => {
    const nodes = nodesOf(mesh, cell);
    return partOf(cell) || (nodes.every((node) => known.has(node)) && nodes.some((node) => !inParts.has(node)));
  });
}

function headOf(path: string): Uint8Array {
  const head = new Uint8Array(64);
  const descriptor = openSync(path, "r");
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}
