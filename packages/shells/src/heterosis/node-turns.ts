import type { Context, State, TangentSink, Vector } from "@fe/model";
import { orientationOf, spinRows, toChart } from "@fe/model/internal";

/** The numbers of one node, as the `Turn` of `assembly/cell.ts` has them. */
export const TURN = 21;
const [SPINS, LOADED, ORIGIN, STEP] = [4, 13, 14, 18];

const UNTURNED: Vector = [0, 0, 0];

/** How the nodes of some cells have turned. Each is found once, for all the cells around it. */
export class NodeTurns {
  /** For each node of each cell, its place in the table. */
  readonly places: Int32Array;
  readonly table: Float64Array;
  /** Of each node: its unknowns, the rotation vector that they stand for, and the moment in the geometric stiffness. */
  private readonly spins: Int32Array[] = [];
  private readonly vectors: Vector[] = [];
  readonly moments: Float64Array;

  /** `spins` has the three unknowns of each node of each cell. */
  constructor(
    private readonly context: Context,
    spins: Int32Array,
    private readonly large: boolean,
  ) {
    const known = new Map<number, number>();
    this.places = Int32Array.from({ length: spins.length / 3 }, (_, k) => {
      const place = known.get(spins[3 * k]) ?? this.spins.push(spins.slice(3 * k, 3 * k + 3)) - 1;
      known.set(spins[3 * k], place);
      return place;
    });
    this.table = new Float64Array(TURN * known.size);
    this.moments = new Float64Array(3 * known.size);
  }

  /** Takes up all nodes and, if it `predicts`, how the last iteration has led there. */
  follow(state: State, predicts: boolean): void {
    for (let n = 0; n < this.spins.length; n++) this.followOne(n, state);
    const { origin, previous, values } = state;
    const start = origin && { values: origin, previous };
    for (let n = 0; predicts && start && n < this.spins.length; n++) this.recallOne(n, start, values);
    this.moments.fill(0);
  }

  followOne(n: number, state: State): void {
    const { table } = this;
    const [spins, at] = [this.spins[n], TURN * n];
    const turn = this.large ? this.context.orientations.turnOf(spins, state) : undefined;
    const rows = spinRows(turn?.psi ?? UNTURNED);
    const quaternion = turn && orientationOf(turn);
    for (let i = 0; i < 3; i++) {
      table[at + i] = quaternion ? quaternion[i] : state.values[spins[i]] / 2;
      for (let j = 0; j < 3; j++) table[at + SPINS + 3 * j + i] = rows[i][j];
    }
    table[at + 3] = quaternion ? quaternion[3] : 1;
    table[at + LOADED] = turn?.loaded ? 1 : 0;
    this.vectors[n] = turn?.psi ?? UNTURNED;
  }

  /** Adds the stiffness that the `moments` have as the spins of the unknowns change with them. */
  addStiffness(sink: TangentSink): void {
    const [moment, block] = [new Float64Array(3), new Float64Array(9)];
    for (let n = 0; n < this.spins.length; n++) {
      for (let i = 0; i < 3; i++) moment[i] = this.moments[3 * n + i];
      toChart(this.vectors[n], 0, moment, block.fill(0));
      sink.add(this.spins[n], block);
    }
  }

  private recallOne(n: number, origin: Pick<State, "values" | "previous">, values: Float64Array): void {
    const { table } = this;
    const [spins, at] = [this.spins[n], TURN * n];
    const turn = this.context.orientations.turnOf(spins, origin);
    const rows = spinRows(turn.psi);
    const quaternion = orientationOf(turn);
    for (let i = 0; i < 4; i++) table[at + ORIGIN + i] = quaternion[i];
    for (let i = 0; i < 3; i++) {
      let spin = 0;
      for (let j = 0; j < 3; j++) spin += rows[i][j] * (values[spins[j]] - origin.values[spins[j]]);
      table[at + STEP + i] = spin;
    }
  }
}
