import { type Mesh, nodesOf, referenceCell } from "@fe/mesh";
import { gaussLegendre } from "@fe/mesh/internal";
import { type InputError, type Value, valueAt } from "@fe/model";
import { requirePositive } from "@fe/model/internal";
import { cellFault } from "../faults.ts";
import { type Sample, type SmallCell, SmallStation } from "./cell.ts";

const SIZE = 18;
const [UX, UY, RZ] = [0, 1, 5];

/** Stretch and shear would lock at more points than these. Elsewhere they are the line through their values here. */
const TIED = gaussLegendre(2).points;

/**
 * A shell on a curve of three nodes in the x-y plane. Its first axis is the tangent t and its second z, so that its
 * normal is n = (ty, −tx). A rotation θ about z moves the matter at the height h by h θ t.
 */
export class LineCell implements SmallCell {
  readonly reference = referenceCell("SEG3");
  readonly points = gaussLegendre(3).points;
  readonly stations = [0, 1, 2].map(() => new SmallStation(SIZE));
  readonly shears = true;
  readonly hasRotaryInertia = true;
  readonly springs = new Float64Array();
  private cell = -1;

  constructor(
    private readonly mesh: Mesh,
    private readonly given: { thickness: Value; axisymmetric: boolean; curvedMetric: boolean },
  ) {}

  visit(cell: number): void {
    const { axisymmetric, curvedMetric } = this.given;
    this.cell = cell;
    const tied = Array.from(TIED, (xi) => this.measure(xi));
    gaussLegendre(3).weights.forEach((weight, q) => {
      const station = this.stations[q];
      const { strains, slopes, curvature } = station;
      const { shape, slope, tangent, position, area, thickness, bend } = this.measure(this.points[q]);
      const perRadius = axisymmetric ? 1 / position[0] : 0;
      Object.assign(station, { thickness, area: area * weight });
      station.position.set(position);
      station.axes.set([...tangent, 0, 0, 0, 1]);
      if (curvedMetric) curvature.set([bend, tangent[1] * perRadius]);
      if (thickness * Math.max(...curvature.map(Math.abs)) >= 2)
        throw this.fault("is more than twice as thick as its radius of curvature");
      strains.fill(0);
      for (let a = 0, at = 0; a < 3; a++, at += 6) {
        tied.forEach((sample, r) => {
          const share = (1 + this.points[q] / TIED[r]) / 2;
          const [x, y] = sample.tangent.map((part) => share * part * sample.slope[a]);
          strains[at + UX] += x;
          strains[at + UY] += y;
          strains[6 * SIZE + at + UX] += y;
          strains[6 * SIZE + at + UY] -= x;
          strains[6 * SIZE + at + RZ] += share * sample.shape[a];
        });
        strains[SIZE + at + UX] = slopes[5 * SIZE + at + UX] = shape[a] * perRadius;
        strains[3 * SIZE + at + RZ] = slope[a];
        strains[4 * SIZE + at + RZ] = shape[a] * tangent[0] * perRadius;
        slopes[at + UX] = slopes[SIZE + at + UY] = slope[a];
      }
      // A section counts what a stretch does to a curved surface as bending.
      for (let k = 0; k < 2 * SIZE; k++) strains[3 * SIZE + k] += curvature[Math.floor(k / SIZE)] * strains[k];
    });
  }

  samples(): Sample[] {
    const { points, weights } = gaussLegendre(4);
    return Array.from(points, (xi, q) => {
      const { shape, tangent, position, area, thickness } = this.measure(xi);
      const [motion, tilt] = [0, 1].map(() => new Float64Array(3 * SIZE));
      for (let a = 0; a < 3; a++) {
        motion[6 * a + UX] = motion[SIZE + 6 * a + UY] = shape[a];
        for (let i = 0; i < 2; i++) tilt[i * SIZE + 6 * a + RZ] = shape[a] * tangent[i];
      }
      return {
        area: area * weights[q],
        thickness,
        position,
        shape,
        normal: [tangent[1], -tangent[0], 0],
        motion,
        tilt,
      };
    });
  }

  private measure(xi: number) {
    const { mesh, reference, given } = this;
    const nodes = nodesOf(mesh, this.cell);
    const [shape, gradient, hessian] = (["shape", "gradient", "hessian"] as const).map((kind) => {
      const values = new Float64Array(3);
      reference[kind]([xi], values);
      return values;
    });
    const at = (a: number, i: number) => mesh.coordinates[3 * nodes[a] + i];
    const blend = (weights: ArrayLike<number>) =>
      [0, 1].map((i) => weights[1] * (at(1, i) - at(0, i)) + weights[2] * (at(2, i) - at(0, i)));
    const [[x, y], first, second, chord] = [shape, gradient, hessian, [0, 1, 0]].map(blend);
    const [length, position] = [Math.hypot(...first), [at(0, 0) + x, at(0, 1) + y, at(0, 2)]];
    if (!(first[0] * chord[0] + first[1] * chord[1] > 0)) throw this.fault("is folded or collapsed");
    if (given.axisymmetric && !(position[0] > 1e-9 * length)) throw this.fault("lies on the axis");
    const place = { x: position[0], y: position[1], z: position[2], t: 0 };
    return {
      shape,
      position,
      slope: gradient.map((value) => value / length),
      tangent: first.map((part) => part / length),
      /** t · ∂n/∂s */
      bend: (first[0] * second[1] - first[1] * second[0]) / length ** 3,
      area: length * (given.axisymmetric ? position[0] : 1),
      thickness: requirePositive("thickness", valueAt(given.thickness, place)),
    };
  }

  private fault(what: string): InputError {
    return cellFault(this.mesh, this.cell, what);
  }
}
