import type { Layout } from "../linear-solver.ts";
import type { Team } from "../runtime/team.ts";
import type { SparsePattern } from "../sparse-matrix.ts";
import { rigidModes } from "./aggregate.ts";
import { Blocks } from "./blocks.ts";
import { Borders } from "./borders.ts";
import type { KrylovSystem } from "./krylov.ts";
import { Multigrid } from "./multigrid.ts";
import type { PointGraph } from "./point-graph.ts";
import { Rows } from "./rows.ts";
import { Unsuited } from "./unsuited.ts";

/**
 * The matrices [K C; B D] of one pattern, over motions and multipliers, in a team's memory. Its vectors hold three
 * entries for each point, and then the multipliers. The preconditioner solves with a diagonal S for D, by multigrid on
 * K − C S⁻¹ B.
 */
export class Saddle implements KrylovSystem {
  readonly workspace;
  readonly length: number;
  readonly ones: number;
  readonly weights: number;
  /** The place of each unknown in a vector. */
  readonly places: Int32Array;
  readonly motions: number;
  readonly multipliers: number;
  /** The last matrix, as it was given. */
  readonly given: Rows;
  /** K − C S⁻¹ B */
  private readonly stiffened: Blocks;
  private readonly borders: Borders;
  private readonly addresses: Record<"spare" | "gaps" | "unknownAt" | "marks" | "mirrors" | "end", number>;
  /** For each motion, where its diagonal entry lies in the matrix, or −1. */
  private readonly diagonals: Int32Array;
  private multigrid?: Multigrid;
  private typical = 0;
  /** How many multipliers acted when the levels were built, and the most since. */
  private acted = 0;
  private mostActing = 0;

  constructor(
    private readonly team: Team,
    private readonly pattern: SparsePattern,
    private readonly layout: Layout,
    graph: PointGraph,
  ) {
    const { workspace } = team;
    const { rows, rowOffsets, columnIndices, symmetric } = pattern;
    let next = 3 * graph.size;
    this.workspace = workspace;
    this.motions = next;
    this.places = layout.slots.map((slot) => (slot < 0 ? next++ : slot));
    this.multipliers = next - this.motions;
    this.length = next + (next % 2);
    [this.ones, this.weights] = [0, 1].map(() => workspace.allocate(8 * this.length));
    this.view(this.ones).fill(1);
    this.given = new Rows(workspace, rows, columnIndices.length);
    this.given.offsets.set(rowOffsets);
    this.given.columns.set(columnIndices);
    this.stiffened = new Blocks(team, graph.size, graph.size).reserve(graph.columns.length);
    this.stiffened.offsets.set(graph.offsets);
    this.stiffened.columns.set(graph.columns);
    this.borders = new Borders(workspace, pattern, graph.border, this);
    const unknownAt = new Int32Array(this.motions).fill(-1);
    for (let row = 0; row < rows; row++) if (layout.slots[row] >= 0) unknownAt[layout.slots[row]] = row;
    this.diagonals = unknownAt.map((row) => (row < 0 ? -1 : diagonalEntryOf(pattern, row)));
    this.addresses = {
      spare: workspace.allocate(8 * this.length),
      gaps: workspace.allocate(8 * this.multipliers),
      unknownAt: workspace.store(unknownAt),
      marks: workspace.store(new Int32Array(rows * team.size).fill(-1)),
      mirrors: symmetric ? workspace.store(mirrorsOf(graph)) : 0,
      end: workspace.end,
    };
  }

  get hasLevels(): boolean {
    return !!this.multigrid;
  }

  /**
   * Takes up a matrix, or the last one again. Unless it is taken `afresh`, the levels keep their prolongations, which
   * spares most of the work. Returns whether they were built anew. Throws Unsuited.
   */
  take(values: Float64Array | undefined, afresh: boolean): boolean {
    const { workspace, team, stiffened, borders, addresses, multigrid } = this;
    const { kernels } = workspace;
    if (values) this.given.values.set(values);
    if (multigrid) borders.flag(stiffened.stale);
    const acting = this.weigh();
    borders.flag(stiffened.stale);
    kernels.fillBlocks(team.address, stiffened.address, this.given.address, addresses.unknownAt, addresses.marks);
    if (this.pattern.symmetric) kernels.mirrorBlocks(team.address, stiffened.address, addresses.mirrors);
    const stiffen = () =>
      kernels.addSprings(
        stiffened.address,
        borders.columns.address,
        borders.softness,
        borders.rows.address,
        addresses.spare,
      );
    // Old prolongations may tie a body to one that it has let go, and so hide that it is loose.
    if (multigrid && !afresh && 2 * acting >= this.acted) {
      stiffen();
      multigrid.follow(acting > 0 && acting <= this.mostActing);
      this.mostActing = Math.max(this.mostActing, acting);
      return false;
    }
    this.dispose();
    workspace.end = addresses.end;
    [this.acted, this.mostActing] = [acting, acting];
    this.multigrid = new Multigrid(stiffened, rigidModes(this.layout), this.typical, acting ? stiffen : undefined);
    return true;
  }

  view(address: number): Float64Array {
    return this.workspace.doubles(address, this.length);
  }

  multiply(x: number, out: number): void {
    const { kernels } = this.workspace;
    const { borders, addresses } = this;
    kernels.multiplyBlocks(this.team.address, this.stiffened.address, x, out);
    if (this.multipliers === 0) return;
    kernels.multiplyRows(borders.rows.address, x, addresses.gaps);
    kernels.multiplyRows(borders.corner.address, x + 8 * this.motions, out + 8 * this.motions);
    const [multipliers, misfits] = [x, out].map((address) => this.tailOf(address + 8 * this.motions));
    const [gaps, softness] = [this.tailOf(addresses.gaps), this.tailOf(borders.softness)];
    for (let m = 0; m < gaps.length; m++) {
      misfits[m] += gaps[m];
      gaps[m] = multipliers[m] + gaps[m] / softness[m];
    }
    kernels.addRows(borders.columns.address, addresses.gaps, out);
  }

  precondition(load: number, size: number, out: number): void {
    const { kernels } = this.workspace;
    const { borders, addresses, multigrid } = this;
    if (!multigrid) throw new Error("There is no matrix to solve with: call factor first.");
    const scale = size * Math.sqrt(this.typical);
    if (this.multipliers === 0) {
      multigrid.apply(load, scale, out);
      return;
    }
    const [misfits, multipliers] = [load, out].map((address) => this.tailOf(address + 8 * this.motions));
    const [gaps, softness] = [this.tailOf(addresses.gaps), this.tailOf(borders.softness)];
    for (let m = 0; m < gaps.length; m++) gaps[m] = -misfits[m] / softness[m];
    kernels.combine(addresses.spare, 1, load, 0, load, this.length);
    kernels.addRows(borders.columns.address, addresses.gaps, addresses.spare);
    multigrid.apply(addresses.spare, scale, out);
    kernels.multiplyRows(borders.rows.address, out, addresses.gaps);
    for (let m = 0; m < gaps.length; m++) multipliers[m] = (misfits[m] - gaps[m]) / softness[m];
  }

  dispose(): void {
    this.multigrid?.dispose();
    this.multigrid = undefined;
  }

  /** A number for each multiplier. */
  private tailOf(address: number): Float64Array {
    return this.workspace.doubles(address, this.multipliers);
  }

  /** Fills the borders and the weights. Returns how many multipliers act. */
  private weigh(): number {
    const { diagonals, motions } = this;
    const [values, weights] = [this.given.values, this.view(this.weights).fill(0)];
    let sum = 0;
    for (let k = 0; k < motions; k++) {
      if (diagonals[k] < 0) continue;
      weights[k] = values[diagonals[k]];
      if (!(weights[k] > 0)) throw new Unsuited("it is not positive");
      sum += weights[k];
    }
    this.typical = sum / motions;
    const acting = this.borders.fill(values, weights);
    weights.set(this.tailOf(this.borders.softness), motions);
    for (let k = 0; k < weights.length; k++) weights[k] &&= 1 / Math.abs(weights[k]);
    return acting;
  }
}

/** Past the last entry if the pattern has none. */
function diagonalEntryOf({ rowOffsets, columnIndices }: SparsePattern, row: number): number {
  for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) if (columnIndices[k] === row) return k;
  return columnIndices.length;
}

/** For each block, the one across the diagonal. */
function mirrorsOf({ offsets, columns }: PointGraph): Int32Array {
  const [mirrors, next] = [new Int32Array(columns.length), offsets.slice()];
  for (let k = 0; k < columns.length; k++) mirrors[k] = next[columns[k]]++;
  return mirrors;
}
