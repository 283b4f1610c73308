import type { StepRecord } from "@fe/viewer";

/** What the page asks of a worker: the study's text, and the files that were dropped, by name. */
export interface Job {
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export type News =
  | { readonly kind: "start"; readonly title: string; readonly probeNames: string[] }
  | { readonly kind: "step"; readonly record: StepRecord; readonly vtu: Uint8Array }
  | { readonly kind: "note" | "done" | "error"; readonly text: string };
