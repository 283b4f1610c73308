import { binaries } from "../../generated/kernels.ts";

/** The exports of `assembly/index.ts`. Records and arrays are passed by address; addresses come back signed. */
export interface Kernels {
  firstFreeAddress(): number;
  teamBytes(size: number): number;
  formTeam(team: number, size: number): void;
  stopTeam(team: number): void;
  touchPages(team: number, start: number, bytes: number): void;
  isStopped(team: number): number;
  graphOfPattern(
    size: number,
    rowOffsets: number,
    columns: number,
    symmetric: boolean,
    compresses: boolean,
    groups: number,
    scratch: number,
  ): number;
  orderGraph(
    size: number,
    offsets: number,
    neighbours: number,
    weights: number,
    dissects: boolean,
    order: number,
    scratch: number,
  ): void;
  frontKeptBytes(triangles: number, order: number, summed: number): number;
  frontContributionBytes(triangles: number, order: number, summed: number): number;
  frontScratchBytes(order: number, summed: number): number;
  problemBytes(frontCount: number): number;
  describeTree(
    problem: number,
    frontCount: number,
    parents: number,
    ownedOffsets: number,
    borderOffsets: number,
    borders: number,
    bordersInParent: number,
    subtrees: number,
    subtreeCount: number,
  ): void;
  describeMatrix(
    problem: number,
    symmetric: boolean,
    entryOffsets: number,
    entryRows: number,
    entrySources: number,
    values: number,
    rowScales: number,
    columnScales: number,
  ): void;
  mapEntries(problem: number, size: number, rowOffsets: number, columns: number, places: number, scratch: number): void;
  factor(problem: number, team: number, start: number, plannedBytes: number, reserveBytes: number): number;
  countNegative(problem: number): number;
  listNullPivots(problem: number, pairs: number): number;
  tallestFront(problem: number): number;
  borrow(problem: number, bytes: number): number;
  giveBack(problem: number, address: number, bytes: number): void;
  sweepBytes(): number;
  prepareSweep(
    sweep: number,
    problem: number,
    width: number,
    loads: number,
    solutions: number,
    work: number,
    forwardFronts: number,
    forwardCount: number,
    backwardFronts: number,
    backwardCount: number,
  ): void;
  clearSweep(sweep: number): void;
  multiplyBlocks(team: number, a: number, x: number, out: number): void;
  addProduct(team: number, a: number, alpha: number, x: number, y: number, out: number): void;
  relax(
    team: number,
    a: number,
    inverses: number,
    alpha: number,
    beta: number,
    x: number,
    y: number,
    step: number,
    out: number,
  ): void;
  narrow(doubles: number, scale: number, singles: number, points: number): void;
  widen(singles: number, scale: number, doubles: number, points: number): void;
  weightedInner(weights: number, a: number, b: number, count: number): number;
  combine(out: number, alpha: number, a: number, beta: number, b: number, count: number): void;
  countProduct(team: number, a: number, b: number, c: number, marks: number, width: number): void;
  fillProduct(team: number, a: number, b: number, c: number, marks: number, width: number): void;
  transposeBlocks(a: number, out: number, next: number): void;
  roundBlocks(team: number, a: number): void;
  measureBlocks(team: number, a: number, out: number): void;
  invertDiagonal(a: number, inverses: number): number;
  smoothBlocks(team: number, product: number, tentative: number, inverses: number, omega: number): void;
  fillBlocks(team: number, a: number, source: number, unknownAt: number, marks: number): void;
  mirrorBlocks(team: number, a: number, mirrors: number): void;
  addSprings(a: number, c: number, softness: number, b: number, blockOf: number): void;
  multiplyRows(a: number, x: number, out: number): void;
  addRows(a: number, x: number, out: number): void;
  flagDrifted(team: number, a: number, share: number): void;
  flagProduct(a: number, b: number, c: number): void;
  roundScaled(rows: number, offsets: number, columns: number, values: number, scales: number, singles: number): void;
  stepRecurrence(
    rows: number,
    offsets: number,
    columns: number,
    singles: number,
    present: number,
    other: number,
    coefficients: number,
  ): void;
  subtractProducts(basis: number, count: number, xs: number, width: number, size: number, out: number): void;
  subtractBlends(basis: number, count: number, xs: number, width: number, size: number, weights: number): void;
  multiplySymmetric(
    offsets: number,
    columns: number,
    values: number,
    rows: number,
    xs: number,
    out: number,
    width: number,
    work: number,
  ): void;
  substituteInLanes(team: number, sweeps: number, lanes: number): void;
  substitute(team: number, sweeps: number, count: number): void;
}

const modules: { shared?: WebAssembly.Module; unshared?: WebAssembly.Module } = {};

/** The fastest build that this engine accepts, for one kind of memory. It is compiled on first use. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  const kind = shared ? "shared" : "unshared";
  if (!modules[kind]) {
    const fused = decode(binaries.fma[kind]);
    modules[kind] = new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(binaries.simd[kind]));
  }
  return modules[kind];
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
