import type { MaterialPoint } from "@fe/materials";
import { type Context, dot, type Given, type State, valueAt } from "@fe/model";
import type { CellPoints } from "./cell-points.ts";
import { axesAt, isUniform, type MaterialAxes } from "./material-axes.ts";

/** Tells each material point of a block what it needs beside its strain: temperature, axes and time step. */
export class Surroundings {
  private readonly heatings: readonly Given[];
  private readonly rises: Float64Array;
  /** For each point, where they vary. */
  private readonly frames?: Float64Array;

  /** `count` is the number of material points in a cell: that of `points`, or one for their mean. */
  constructor(
    { givens, dimension }: Context,
    cells: Int32Array,
    private readonly points: CellPoints,
    private readonly count: number,
    private readonly point: MaterialPoint,
    axes?: MaterialAxes,
  ) {
    this.heatings = givens.filter(({ name }) => name === "temperatureRise");
    this.rises = new Float64Array(points.rule.count);
    if (!axes) return;
    point.axes.set(axesAt(axes, this.placeOf(cells[0], 0), dimension));
    if (isUniform(axes)) return;
    this.frames = new Float64Array(9 * count * cells.length);
    for (let index = 0; index < count * cells.length; index++) {
      this.frames.set(
        axesAt(axes, this.placeOf(cells[Math.floor(index / count)], index % count), dimension),
        9 * index,
      );
    }
  }

  get uniform(): boolean {
    return !this.frames;
  }

  get heated(): boolean {
    return this.heatings.length > 0;
  }

  /** Takes up the cell of the mesh that `points` is on. */
  visit(cell: number, { time, timeStep, loadFactor }: State): void {
    const { rises, points } = this;
    this.point.timeStep = timeStep;
    if (!this.heated) return;
    rises.fill(0);
    for (const { cells, value } of this.heatings) {
      if (!cells.has(cell)) continue;
      for (let q = 0; q < rises.length; q++) rises[q] += loadFactor * valueAt(value, points.place(q, time));
    }
    if (this.count < rises.length) rises[0] = dot(rises, points.volumes) / points.volumes[rises.length];
  }

  /** Moves to point q of the cell at index `c`. */
  moveTo(c: number, q: number): void {
    const { point, frames } = this;
    point.temperatureRise = this.rises[q];
    if (frames) for (let k = 0; k < 9; k++) point.axes[k] = frames[9 * (c * this.count + q) + k];
  }

  private placeOf(cell: number, q: number) {
    const { points } = this;
    points.visit(cell);
    if (this.count === points.rule.count) return points.place(q, 0);
    // The first and the last point lie opposite one another.
    const [a, b] = [points.place(0, 0), points.place(points.rule.count - 1, 0)];
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, z: (a.z + b.z) / 2, t: 0 };
  }
}
