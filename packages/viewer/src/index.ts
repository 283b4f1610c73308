export type { RunRecord, StepRecord } from "./run-record.ts";
export { createViewer, type Viewer } from "./viewer.ts";
