import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
} from "node:fs";
import { join } from "node:path";
import { formatOf } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import { type Content, headOf, onFiles, UNFINISHED, WriteError, writeAtomically } from "../files.ts";
import { HISTORY_HEAD } from "./history.ts";

const LOCK = /^fe is writing here, as process (\d+)/;

/** The files of one study in a folder. It touches only those whose names and first bytes show that fe wrote them. */
export class ResultFolder {
  constructor(
    readonly path: string,
    private readonly name: string,
  ) {}

  /** For instance of ".pvd", or "-0001.vtu". */
  fileOf(ending: string): string {
    return join(this.path, this.name + ending);
  }

  /**
   * Those of its files that exist, with the steps last. Throws an InputError if one of those names is somebody else's.
   */
  endings(): string[] {
    const { path, name } = this;
    return onFiles(`cannot write to ${path}`, () => {
      const endings = (existsSync(path) ? readdirSync(path) : [])
        .map((file) => file.normalize())
        .filter((file) => file.startsWith(name))
        .map((file) => file.slice(name.length))
        .filter((ending) => isStep(ending) || /^\.(checkpoint|pvd|csv|run\.json|html)$/.test(ending));
      const foreign = endings.find((ending) => !isOurs(ending, headOf(this.fileOf(ending))));
      if (foreign)
        throw new InputError(`${this.fileOf(foreign)} was not written by fe: move it, or give another --out`);
      return [...endings.filter((ending) => !isStep(ending)), ...endings.filter(isStep)];
    });
  }

  write(ending: string, content: Content): void {
    this.guarded(() => mkdirSync(this.path, { recursive: true }));
    writeAtomically(this.fileOf(ending), content);
  }

  /** An index goes before its steps, so that it never names a file which is gone. */
  remove(isStale: (ending: string) => boolean = () => true): void {
    this.guarded(() => {
      for (const ending of this.endings().filter(isStale)) rmSync(this.fileOf(ending));
      for (const file of existsSync(this.path) ? readdirSync(this.path) : [])
        if (
          file.startsWith(this.name) &&
          file.endsWith(UNFINISHED) &&
          /^(-\d+|\.run)?\.\w+\.[\w-]+$/.test(file.slice(this.name.length))
        )
          rmSync(join(this.path, file));
    });
  }

  /** Replaces the files of another folder. At every moment, the folder that has the index has all its steps. */
  moveTo(other: ResultFolder): void {
    const endings = this.endings();
    other.remove();
    this.guarded(() => {
      mkdirSync(other.path, { recursive: true });
      for (const ending of endings.filter(isStep)) duplicate(this.fileOf(ending), other.fileOf(ending));
      for (const ending of endings.filter((one) => !isStep(one))) renameSync(this.fileOf(ending), other.fileOf(ending));
    });
    this.remove();
  }

  removeIfEmpty(): void {
    if (existsSync(this.path) && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  /** Keeps other runs out, and returns what lets them in again. Throws an InputError if one is at work. */
  lock(): () => void {
    const path = this.fileOf(".lock");
    if (existsSync(path)) {
      const [, holder] = LOCK.exec(onFiles(`cannot read ${path}`, () => readFileSync(path, "utf8"))) ?? [];
      if (!holder) throw new InputError(`${path} was not written by fe: move it, or give another --out`);
      if (isAlive(Number(holder)))
        throw new InputError(
          `process ${holder} is writing to ${this.path}: give another --out, or remove ${path} if that is no fe`,
        );
    }
    this.write(".lock", `fe is writing here, as process ${process.pid}\n`);
    return () => rmSync(path, { force: true });
  }

  private guarded(work: () => void): void {
    onFiles(`cannot write to ${this.path}`, work, WriteError);
  }
}

export const isStep = (ending: string) => /^-\d{4,}\.(vtu|med|msh)$/.test(ending);

function isOurs(ending: string, head: Uint8Array): boolean {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(head);
  if (ending === ".csv") return text.startsWith(HISTORY_HEAD);
  return ending === ".checkpoint" ? text.startsWith("fe checkpoint") : formatOf(head) !== undefined;
}

/** Not every file system has links. */
function duplicate(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to + UNFINISHED);
    renameSync(to + UNFINISHED, to);
  }
}

/** One that was killed counts as alive until its parent has collected it, which Linux lets us see through. */
function isAlive(id: number): boolean {
  try {
    const status = `/proc/${id}/stat`;
    return (
      id !== process.pid &&
      process.kill(id, 0) &&
      !(existsSync(status) && /\) [ZX] /.test(readFileSync(status, "utf8")))
    );
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
