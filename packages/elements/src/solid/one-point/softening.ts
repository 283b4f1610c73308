import { type MaterialPoint, vonMisesStress } from "@fe/materials";
import { type AtRest, History } from "@fe/materials/internal";

const [PEAK_STRESS, PEAK_ELASTIC, OFFSETS] = [0, 1, 2];
const MOST_STRAINS = 12;

/**
 * Lets the hourglass stiffness of a cell yield with its material, or it would carry ever more load while the centre
 * flows. Each step uses the share of the elastic stiffness that the centre had left when the step began: its largest
 * von Mises stress, over the largest that it would have had if it were elastic.
 */
export class Softening {
  readonly history: History;
  /** For the present cell and step. */
  share = 1;
  private nextShare = 1;
  private start = 0;
  private readonly elastic = new Float64Array(6);

  constructor(cells: number) {
    this.history = new History(cells, OFFSETS + MOST_STRAINS);
  }

  /** Takes up a cell whose centre has just responded. */
  visit(cell: number, { strain, stress, temperatureRise }: MaterialPoint, { tangent, stressPerDegree }: AtRest): void {
    const { committed, trial, stride } = this.history;
    const { elastic } = this;
    const start = cell * stride;
    for (let i = 0; i < 6; i++) {
      elastic[i] = temperatureRise * stressPerDegree[i];
      for (let j = 0; j < 6; j++) elastic[i] += tangent[6 * i + j] * strain[j];
    }
    trial[start + PEAK_STRESS] = Math.max(committed[start + PEAK_STRESS], vonMisesStress(stress));
    // Without a margin, the round-off of a pure pressure or of free expansion would pass for yielding.
    const noise = 1e-8 * tangent[0] * (Math.abs(strain[0]) + Math.abs(strain[1]) + Math.abs(strain[2]));
    trial[start + PEAK_ELASTIC] = Math.max(committed[start + PEAK_ELASTIC], vonMisesStress(elastic) - noise);
    this.start = start;
    this.share = shareAt(committed, start);
    this.nextShare = shareAt(trial, start);
  }

  /** The part of the cell's k-th hourglass strain that is stressed. Its force will not jump when the share changes. */
  stressed(k: number, strain: number): number {
    const { committed, trial } = this.history;
    const at = this.start + OFFSETS + k;
    const stressed = strain - committed[at];
    trial[at] = strain - (this.share / this.nextShare) * stressed;
    return stressed;
  }
}

function shareAt(history: Float64Array, start: number): number {
  const [stress, elastic] = [history[start + PEAK_STRESS], history[start + PEAK_ELASTIC]];
  return stress > 0 && stress < elastic ? stress / elastic : 1;
}
