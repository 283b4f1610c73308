import type { Layout } from "../linear-solver.ts";
import { multiply, multiplyTransposed } from "../matrix/multiply.ts";
import { fromTriplets } from "../matrix/triplets.ts";
import type { Team } from "../runtime/team.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import { aggregate, MODES } from "./aggregate.ts";
import { Blocks } from "./blocks.ts";
import type { KrylovSystem } from "./krylov.ts";
import { Multigrid, Unsuited } from "./multigrid.ts";
import type { PointGraph } from "./point-graph.ts";

/** The preconditioner puts a spring in place of each multiplier, of this many times the stiffness of the points at it. */
const FIRMNESS = 2;

/**
 * A matrix [K C; B D] over motions and multipliers, in a team's memory. Its vectors hold three entries for each point, and
 * then the multipliers. The preconditioner solves with a diagonal S for D, by multigrid on K − C S⁻¹ B.
 */
export class Saddle implements KrylovSystem {
  readonly workspace;
  readonly length: number;
  readonly ones: number;
  readonly weights: number;
  /** The place of each unknown in a vector. */
  readonly places: Int32Array;
  readonly multipliers: number;
  private readonly motions: number;
  /** K − C S⁻¹ B */
  private readonly stiffened: Blocks;
  private readonly borders: Record<"rows" | "columns" | "corner", SparseMatrix>;
  private readonly softness: Float64Array;
  private readonly multigrid: Multigrid;
  private readonly spare: number;
  private readonly typical: number;

  /** Throws Unsuited. */
  constructor(
    private readonly team: Team,
    matrix: SparseMatrix,
    layout: Layout,
    graph: PointGraph,
  ) {
    const { workspace } = team;
    let next = 3 * graph.size;
    this.workspace = workspace;
    this.motions = next;
    this.places = layout.slots.map((slot) => (slot < 0 ? next++ : slot));
    this.multipliers = next - this.motions;
    this.length = next + (next % 2);
    [this.ones, this.weights, this.spare] = [0, 1, 2].map(() => workspace.allocate(8 * this.length));
    this.stiffened = new Blocks(team, graph.size, graph.size).reserve(graph.columns.length);
    this.stiffened.offsets.set(graph.offsets);
    this.stiffened.columns.set(graph.columns);
    const diagonal = new Float64Array(this.motions);
    this.borders = this.split(matrix, graph, diagonal);
    if (layout.slots.some((slot) => slot >= 0 && !(diagonal[slot] > 0))) throw new Unsuited("it is not positive");
    this.typical = diagonal.reduce((sum, entry) => sum + entry) / diagonal.length;

    const modes = rigidModes(layout);
    // Before the springs, so that no aggregate of the finest level spans two bodies that slide.
    const groups = aggregate(this.stiffened, 1, modes);
    this.softness = this.addSprings(graph, diagonal);
    this.multigrid = new Multigrid(this.stiffened, modes, groups, this.typical);
    this.view(this.ones).fill(1);
    const weights = this.view(this.weights).fill(0);
    for (let k = 0; k < this.motions; k++) weights[k] = diagonal[k] && 1 / diagonal[k];
    weights.set(
      this.softness.map((entry) => 1 / Math.abs(entry)),
      this.motions,
    );
  }

  view(address: number): Float64Array {
    return this.workspace.doubles(address, this.length);
  }

  multiply(x: number, out: number): void {
    this.workspace.kernels.multiplyBlocks(this.team.address, this.stiffened.address, x, out);
    if (this.multipliers === 0) return;
    const [[motions, multipliers], [forces, misfits]] = [this.partsOf(x), this.partsOf(out)];
    const gaps = multiply(this.borders.rows, motions);
    this.addForces(
      gaps.map((gap, m) => multipliers[m] + gap / this.softness[m]),
      forces,
    );
    misfits.set(multiply(this.borders.corner, multipliers).map((misfit, m) => misfit + gaps[m]));
  }

  precondition(load: number, size: number, out: number): void {
    const scale = size * Math.sqrt(this.typical);
    if (this.multipliers === 0) {
      this.multigrid.apply(load, scale, out);
      return;
    }
    this.view(this.spare).set(this.view(load));
    const [[forces, misfits], [motions, multipliers]] = [this.partsOf(this.spare), this.partsOf(out)];
    this.addForces(
      misfits.map((misfit, m) => -misfit / this.softness[m]),
      forces,
    );
    this.multigrid.apply(this.spare, scale, out);
    multipliers.set(multiply(this.borders.rows, motions).map((gap, m) => (misfits[m] - gap) / this.softness[m]));
  }

  dispose(): void {
    this.multigrid.dispose();
  }

  private partsOf(address: number): Float64Array[] {
    const view = this.view(address);
    return [view.subarray(0, this.motions), view.subarray(this.motions, this.motions + this.multipliers)];
  }

  private addForces(multipliers: Float64Array, forces: Float64Array): void {
    const added = multiplyTransposed(this.borders.columns, multipliers);
    for (let k = 0; k < forces.length; k++) forces[k] += added[k];
  }

  /** Fills K and its diagonal, and returns B, Cᵀ and D. */
  private split(
    { rows, rowOffsets, columnIndices, values, symmetric }: SparseMatrix,
    graph: PointGraph,
    diagonal: Float64Array,
  ) {
    const { places, motions, multipliers } = this;
    const blocks = this.stiffened.values.fill(0);
    const [blockOf, mirrorOf] = [new Int32Array(graph.size), mirrorsOf(graph)];
    const [b, c, d] = [motions, motions, multipliers].map((columns) => ({
      rows: multipliers,
      columns,
      rowIndices: [] as number[],
      columnIndices: [] as number[],
      values: [] as number[],
    }));
    const addToBorder = (i: number, j: number, value: number) => {
      const part = i < motions ? c : j < motions ? b : d;
      part.rowIndices.push((i < motions ? j : i) - motions);
      part.columnIndices.push(i < motions ? i : j < motions ? j : j - motions);
      part.values.push(value);
    };
    for (let row = 0, known = -1; row < rows; row++) {
      const i = places[row];
      const p = (i / 3) | 0;
      if (i < motions && p !== known)
        for (let k = graph.offsets[p]; k < graph.offsets[p + 1]; k++) blockOf[graph.columns[k]] = k;
      known = p;
      for (let k = rowOffsets[row], end = rowOffsets[row + 1]; k < end; k++) {
        const j = places[columnIndices[k]];
        const value = values[k];
        if (i < motions && j < motions) {
          const q = (j / 3) | 0;
          blocks[9 * blockOf[q] + 3 * (j - 3 * q) + i - 3 * p] = value;
          if (i === j) diagonal[i] = value;
          else if (symmetric) blocks[9 * mirrorOf[blockOf[q]] + 3 * (i - 3 * p) + j - 3 * q] = value;
        } else if (value !== 0) {
          addToBorder(i, j, value);
          if (symmetric && i !== j) addToBorder(j, i, value);
        }
      }
    }
    return { rows: fromTriplets(b), columns: fromTriplets(c), corner: fromTriplets(d) };
  }

  /** Returns S. */
  private addSprings(graph: PointGraph, diagonal: Float64Array): Float64Array {
    const { rows: b, columns: c, corner } = this.borders;
    const blocks = this.stiffened.values;
    const [dense, blockOf] = [new Float64Array(this.motions), new Int32Array(graph.size)];
    return Float64Array.from({ length: this.multipliers }, (_, m) => {
      const [[places, slopes], [targets, forces], [others, own]] = [b, c, corner].map((part) =>
        [part.columnIndices, part.values].map((all) => all.subarray(part.rowOffsets[m], part.rowOffsets[m + 1])),
      );
      for (let k = 0; k < places.length; k++) dense[places[k]] = slopes[k];
      let compliance = 0;
      for (let k = 0; k < targets.length; k++) compliance += (dense[targets[k]] * forces[k]) / diagonal[targets[k]];
      for (const place of places) dense[place] = 0;
      const softness = (own[others.indexOf(m)] ?? 0) - compliance / FIRMNESS;
      if (!softness) throw new Unsuited("a multiplier has no equation");
      for (let k = 0; k < targets.length; k++) {
        const p = (targets[k] / 3) | 0;
        for (let l = graph.offsets[p]; l < graph.offsets[p + 1]; l++) blockOf[graph.columns[l]] = l;
        for (let l = 0; l < places.length; l++)
          blocks[9 * blockOf[(places[l] / 3) | 0] + 3 * (places[l] % 3) + (targets[k] % 3)] -=
            (forces[k] * slopes[l]) / softness;
      }
      return softness;
    });
  }
}

/** For each block, the one across the diagonal. */
function mirrorsOf({ offsets, columns }: PointGraph): Int32Array {
  const [mirrors, next] = [new Int32Array(columns.length), offsets.slice()];
  for (let k = 0; k < columns.length; k++) mirrors[k] = next[columns[k]]++;
  return mirrors;
}

/** For each slot, its share in three translations and in three rotations about the first point that has a place. */
function rigidModes({ slots, coordinates }: Layout): Float64Array {
  const modes = new Float64Array(MODES * coordinates.length);
  const origin = coordinates.findIndex(Number.isFinite);
  for (const slot of slots) {
    if (!Number.isFinite(coordinates[slot])) continue;
    const i = slot % 3;
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    modes[MODES * slot + i] = 1;
    modes[MODES * slot + 3 + j] = coordinates[slot - i + k] - coordinates[origin + k];
    modes[MODES * slot + 3 + k] = coordinates[origin + j] - coordinates[slot - i + j];
  }
  return modes;
}
