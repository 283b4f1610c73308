import { type Material, type MaterialPoint, materialPoint } from "@fe/materials";

/** A material at many points: their history, and the one point that is being worked on. */
export class Matter {
  readonly point: MaterialPoint;
  /** The strain zz that the law has added to the present point, as plane stress does. */
  thinning = 0;
  private readonly stateSize: number;
  /** After its state, a point with history keeps its stress and thinning: asking the law again could move it on. */
  private readonly stride: number;
  private readonly committed: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    readonly material: Material,
    count: number,
  ) {
    this.point = materialPoint(material);
    this.stateSize = material.stateSize ?? 0;
    this.stride = this.stateSize && this.stateSize + 7;
    this.committed = new Float64Array(count * this.stride);
    this.trial = new Float64Array(count * this.stride);
  }

  /** Fills the stress and tangent of `point` for its strain, which loses the thermal part. */
  respond(index: number, temperatureRise: number): void {
    const { point, stateSize, committed, trial } = this;
    const { strain, stress, previous, state } = point;
    const { thermalStrain } = this.material;
    const start = index * this.stride;
    if (thermalStrain && temperatureRise) for (let i = 0; i < 6; i++) strain[i] -= temperatureRise * thermalStrain[i];
    for (let k = 0; k < stateSize; k++) state[k] = previous[k] = committed[start + k];
    const given = strain[2];
    this.material.respond(point);
    this.thinning = strain[2] - given;
    if (stateSize === 0) return;
    for (let k = 0; k < stateSize; k++) trial[start + k] = state[k];
    for (let i = 0; i < 6; i++) trial[start + stateSize + i] = stress[i];
    trial[start + stateSize + 6] = this.thinning;
  }

  /** Like `respond`, for the strain that was last committed. The tangent is left out. */
  recall(index: number, temperatureRise: number): void {
    const { point, stateSize, committed } = this;
    const start = index * this.stride;
    if (stateSize === 0) {
      this.respond(index, temperatureRise);
      return;
    }
    for (let k = 0; k < stateSize; k++) point.state[k] = committed[start + k];
    for (let i = 0; i < 6; i++) point.stress[i] = committed[start + stateSize + i];
    this.thinning = committed[start + stateSize + 6];
  }

  /** Every trial starts from the committed history and overwrites the last trial, so a rollback has nothing to do. */
  commit(): void {
    this.committed.set(this.trial);
  }
}

/** The tangent of a material that has never been strained. */
export function tangentAtRest(material: Material): Float64Array {
  const point = materialPoint(material);
  material.respond(point);
  return point.tangent;
}
