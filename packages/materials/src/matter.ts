import { History } from "./history.ts";
import { type Material, type MaterialPoint, materialPoint } from "./material.ts";

/** How a point that has never been strained begins to respond. */
export interface AtRest {
  readonly tangent: Float64Array;
  readonly stressPerDegree: Float64Array;
}

/** Too little to make anything yield. */
const SLIGHT_RISE = 1e-8;

/** A material at many points: their history, and the one point that is being worked on. */
export class Matter {
  readonly point: MaterialPoint;
  /** After its state, a point with history keeps its stress and thinning: asking the law again could move it on. */
  readonly history: History;
  /** The strain zz that the law has added to the present point, as plane stress does. */
  thinning = 0;
  /** Where the state has the plastic work, and then the volume of each point. */
  private readonly workAt?: number;
  private readonly volumes: Float64Array;

  constructor(
    readonly material: Material,
    count: number,
  ) {
    this.point = materialPoint(material);
    this.history = new History(count, material.stateSize ? material.stateSize + 7 : 0);
    this.workAt = material.variables?.find(({ name }) => name === "plasticWork")?.at;
    this.volumes = new Float64Array(this.workAt === undefined ? 0 : count);
  }

  /** Fills the stress and tangent of `point` for its strain. Its `volume` counts in `dissipated`. */
  respond(index: number, volume = 0): void {
    const { strain, stress, previous, state } = this.point;
    const { committed, trial, stride } = this.history;
    const [start, size] = [index * stride, state.length];
    for (let k = 0; k < size; k++) state[k] = previous[k] = committed[start + k];
    const given = strain[2];
    this.material.respond(this.point);
    this.thinning = strain[2] - given;
    if (size === 0) return;
    if (index < this.volumes.length && volume > 0) this.volumes[index] = volume;
    for (let k = 0; k < size; k++) trial[start + k] = state[k];
    for (let i = 0; i < 6; i++) trial[start + size + i] = stress[i];
    trial[start + size + 6] = this.thinning;
  }

  /** Like `respond`, for the strain that was last committed. The tangent is left out. */
  recall(index: number): void {
    const { stress, state } = this.point;
    const { committed, stride } = this.history;
    const [start, size] = [index * stride, state.length];
    if (size === 0) {
      this.respond(index);
      return;
    }
    for (let k = 0; k < size; k++) state[k] = committed[start + k];
    for (let i = 0; i < 6; i++) stress[i] = committed[start + size + i];
    this.thinning = committed[start + size + 6];
  }

  commit(): void {
    this.history.commit();
  }

  save() {
    return { history: this.history.save(), volumes: this.volumes };
  }

  restore({ history, volumes }: ReturnType<Matter["save"]>): void {
    this.history.restore(history);
    this.volumes.set(volumes);
  }

  /** The plastic work of all points, as it was committed. */
  dissipated(): number {
    const [{ committed, stride }, { volumes, workAt = 0 }] = [this.history, this];
    let sum = 0;
    for (let index = 0; index < volumes.length; index++) sum += volumes[index] * committed[index * stride + workAt];
    return sum;
  }

  /** For a point with the present axes. */
  atRest(): AtRest {
    const point = { ...materialPoint(this.material), axes: this.point.axes, temperatureRise: SLIGHT_RISE };
    this.material.respond(point);
    return { tangent: point.tangent, stressPerDegree: point.stress.map((stress) => stress / SLIGHT_RISE) };
  }
}
