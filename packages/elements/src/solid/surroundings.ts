import type { Material, MaterialPoint } from "@fe/materials";
import type { Matter } from "@fe/materials/internal";
import { cellLabel, type Mesh, nodesOf } from "@fe/mesh";
import { type Context, type Given, InputError, type MaterialAxes, type State, valueAt } from "@fe/model";
import { axesAt, type CellPoints, dot, isUniform } from "@fe/model/internal";

/** The field that a solid takes from a coupled model. */
export const TEMPERATURE = "temperature";

/** Tells each material point of a block what it needs beside its strain: temperature, axes and time step. */
export class Surroundings {
  private readonly heatings: readonly Given[];
  private readonly mesh: Mesh;
  private readonly point: MaterialPoint;
  private readonly material: Material;
  private readonly rises: Float64Array;
  /** For each point, where they vary. */
  private readonly frames?: Float64Array;

  /** `count` is the number of material points in a cell: that of `points`, or one for their mean. */
  constructor(
    { mesh, givens, dimension }: Context,
    cells: Int32Array,
    private readonly points: CellPoints,
    private readonly count: number,
    { point, material }: Matter,
    axes?: MaterialAxes,
  ) {
    [this.mesh, this.point, this.material] = [mesh, point, material];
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

  isHeated(state: State): boolean {
    return this.heatings.length > 0 || !!this.temperaturesIn(state);
  }

  /** Takes up the cell of the mesh that `points` is on. */
  visit(cell: number, state: State): void {
    const { time, timeStep, loadFactor } = state;
    const { rises, points } = this;
    this.point.timeStep = timeStep;
    rises.fill(0);
    if (!this.isHeated(state)) return;
    const temperatures = this.temperaturesIn(state);
    if (temperatures) this.interpolate(cell, temperatures, loadFactor);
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

  private temperaturesIn({ imports }: State): Float64Array | undefined {
    const { thermalStrain, referenceTemperature } = this.material;
    return thermalStrain || referenceTemperature !== undefined ? imports?.get(TEMPERATURE) : undefined;
  }

  private interpolate(cell: number, temperatures: Float64Array, loadFactor: number): void {
    const { mesh, rises } = this;
    const [{ shapes }, { referenceTemperature }, nodes] = [this.points.rule, this.material, nodesOf(mesh, cell)];
    if (referenceTemperature === undefined)
      throw new InputError("its material needs the referenceTemperature at which it has no thermal strain");
    for (let q = 0; q < rises.length; q++)
      for (let a = 0; a < nodes.length; a++)
        rises[q] += loadFactor * shapes[q * nodes.length + a] * (temperatures[nodes[a]] - referenceTemperature);
    if (Number.isNaN(rises[0]))
      throw new InputError(`element ${cellLabel(mesh, cell)} has no temperature: its part must conduct heat`);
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
