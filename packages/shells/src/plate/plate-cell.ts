import { type CellType, type Mesh, quadrature, type ReferenceCell } from "@fe/mesh";
import { type Value, valueAt } from "@fe/model";
import { requirePositive } from "@fe/model/internal";
import { angleOf, SQUARE_TO_AXIS } from "../section/axis.ts";
import type { Section } from "../section/section.ts";
import { type Sample, type SmallCell, SmallStation } from "../small/cell.ts";
import { Bending, CURVATURE, type Formulation, SHEAR, TILT } from "./bending.ts";
import { cubicWeights } from "./deflection.ts";
import { Facet, type Tabulated, tabulate } from "./facet.ts";
import { Rigidity } from "./rigidity.ts";

/** The spring about the normal, as a share of the least stiffness that a corner has against its other rotations. */
const DRILLING = 1e-5;

interface Given {
  readonly formulation: Formulation;
  readonly thickness: Value;
  readonly axis?: readonly Value[];
  readonly offset?: number;
}

/** A plate on one triangle or quadrangle after another: a linear membrane, and a `Bending`. */
export class PlateCell implements SmallCell {
  readonly reference: ReferenceCell;
  readonly points: Float64Array;
  readonly stations: readonly SmallStation[];
  readonly shears: boolean;
  readonly hasRotaryInertia = false;
  /**
   * Each holds a corner's spin about the normal: to the ground if supports hold its body, as in Code_Aster, and
   * otherwise to the spin of the membrane. So a body that is free to turn stays exactly so.
   */
  readonly springs: Float64Array;
  private readonly facet: Facet;
  private readonly bending: Bending;
  private rigidity!: Rigidity;
  private readonly rules: readonly (readonly (Tabulated & { readonly weight: number })[])[];
  private readonly centre: Tabulated;
  private readonly middle = new SmallStation(0);
  private readonly diagonal: Float64Array;

  constructor(
    mesh: Mesh,
    type: CellType,
    private readonly given: Given,
  ) {
    this.facet = new Facet(mesh, type);
    const { reference, count } = this.facet;
    const rules = [count === 3 ? 2 : 3, 6].map((degree) => quadrature(type, degree));
    this.reference = reference;
    this.points = rules[0].points;
    this.rules = rules.map(({ points, weights }) =>
      Array.from(weights, (weight, q) => ({ ...tabulate(reference, points.subarray(2 * q, 2 * q + 2)), weight })),
    );
    this.centre = tabulate(reference, reference.centre);
    this.stations = this.rules[0].map(() => new SmallStation(6 * count, given.offset));
    this.shears = given.formulation !== "dkt";
    this.bending = new Bending(this.facet, given.formulation);
    this.springs = new Float64Array(6 * count * count);
    this.diagonal = new Float64Array(3 * count);
  }

  visit(cell: number, section: Section, isHeld = false): void {
    const { facet, bending, middle } = this;
    if (this.rigidity?.section !== section) this.rigidity = new Rigidity(section);
    facet.visit(cell);
    this.describe(middle, this.centre);
    this.rigidity.place(middle.thickness, middle.angle);
    bending.visit(this.rigidity);
    this.diagonal.fill(0);
    this.rules[0].forEach((point, q) => {
      const station = this.stations[q];
      const { strains, slopes } = station;
      this.describe(station, point);
      bending.evaluate(point, this.rigidity);
      station.area = point.weight * facet.stretch;
      strains.fill(0);
      slopes.fill(0);
      for (let a = 0; a < facet.count; a++) {
        for (let k = 0; k < 2; k++) {
          const slope = facet.derivatives[5 * a + k];
          this.addTranslation(strains, k, a, k, slope);
          this.addTranslation(strains, 2, a, 1 - k, slope);
          for (let i = 0; i < 2; i++) this.addTranslation(slopes, 3 * k + i, a, i, slope);
        }
      }
      for (let r = 0; r < 5; r++) this.addBending(strains, 3 + r, CURVATURE + r, 1);
      for (let k = 0; k < 2; k++) {
        this.addBending(slopes, 3 * k + 2, TILT + k, -1);
        if (this.shears) this.addBending(slopes, 3 * k + 2, SHEAR + k, 1);
      }
      this.addDiagonal(station.area);
    });
    this.holdSpins(isHeld);
  }

  samples(): Sample[] {
    const { facet, bending, reference } = this;
    const { count, corners } = facet;
    const rowsOf = (length: number) => new Float64Array(6 * count * length);
    return this.rules[1].map((point) => {
      const [motion, tilt] = [rowsOf(3), rowsOf(3)];
      bending.evaluate(this.centre, this.rigidity);
      cubicWeights(reference, point).forEach(([own, ...sides], a) => {
        this.addTranslation(motion, 2, a, 2, own);
        for (let k = 0; k < 2; k++) {
          const arms = [1, count - 1].map((step) => corners[3 * ((a + step) % count) + k] - corners[3 * a + k]);
          const weight = sides[0] * arms[0] + sides[1] * arms[1];
          this.addTranslation(motion, k, a, k, point.values[a]);
          // The slope of the deflection is γ − β.
          this.addTilt(motion, 2, a, k, -weight);
          if (this.shears) this.addBending(motion, 2, SHEAR + k, weight);
        }
      });
      bending.evaluate(point, this.rigidity);
      for (let k = 0; k < 2; k++) this.addBending(tilt, k, TILT + k, 1);
      this.describe(this.middle, point);
      const [{ thickness, position }, normal] = [this.middle, [...facet.frame.subarray(6)]];
      const [area, shape] = [point.weight * facet.stretch, point.values.subarray(0, count)];
      return { area, thickness, position: [...position], shape, normal, motion, tilt };
    });
  }

  private describe(station: SmallStation, point: Tabulated): void {
    const { facet } = this;
    const { thickness, axis } = this.given;
    facet.locate(point, station.position);
    for (let k = 0; k < 6; k++) station.axes[k] = facet.frame[k];
    station.thickness =
      typeof thickness === "number" ? thickness : requirePositive("thickness", valueAt(thickness, station.placeAt(0)));
    station.angle = angleOf(axis, station.axes, () => station.placeAt(0));
    if (Number.isNaN(station.angle)) throw facet.fault(SQUARE_TO_AXIS);
  }

  /** Adds to row `r` a multiple of the translation of corner `a` along the facet's axis `k`. */
  private addTranslation(rows: Float64Array, r: number, a: number, k: number, scale: number): void {
    const { count, frame } = this.facet;
    for (let i = 0; i < 3; i++) rows[6 * (count * r + a) + i] += scale * frame[3 * k + i];
  }

  /** The same for its tilt: βx is the rotation about y, and βy that against x. */
  private addTilt(rows: Float64Array, r: number, a: number, k: number, scale: number): void {
    const { count, frame } = this.facet;
    for (let i = 0; i < 3; i++) rows[6 * (count * r + a) + 3 + i] += scale * (k === 0 ? frame[3 + i] : -frame[i]);
  }

  /** The same for a row of the bending. */
  private addBending(rows: Float64Array, r: number, source: number, scale: number): void {
    const { count } = this.facet;
    for (let a = 0, at = 3 * count * source; a < count; a++, at += 3) {
      this.addTranslation(rows, r, a, 2, scale * this.bending.rows[at]);
      for (let k = 0; k < 2; k++) this.addTilt(rows, r, a, k, scale * this.bending.rows[at + 1 + k]);
    }
  }

  /** Of the elastic stiffness in bending. */
  private addDiagonal(area: number): void {
    const { diagonal, rigidity } = this;
    const { rows } = this.bending;
    const width = diagonal.length;
    for (let j = 0; j < width; j++) {
      for (let k = 0; k < 9; k++)
        diagonal[j] += area * rows[width * Math.floor(k / 3) + j] * rigidity.bending[k] * rows[width * (k % 3) + j];
      for (let k = 0; this.shears && k < 4; k++)
        diagonal[j] +=
          area * rows[width * (SHEAR + (k >> 1)) + j] * rigidity.shear[k] * rows[width * (SHEAR + (k % 2)) + j];
    }
  }

  private holdSpins(isHeld: boolean): void {
    const { facet, springs, diagonal } = this;
    const { count, derivatives, frame } = facet;
    let least = Infinity;
    for (let j = 0; j < diagonal.length; j++) if (j % 3 > 0) least = Math.min(least, diagonal[j]);
    const root = Math.sqrt(DRILLING * least);
    facet.measure(this.centre);
    springs.fill(0);
    for (let r = 0; r < count; r++) {
      for (let i = 0; i < 3; i++) springs[6 * (count * r + r) + 3 + i] = root * frame[6 + i];
      for (let a = 0; a < count && !isHeld; a++) {
        this.addTranslation(springs, r, a, 0, (root * derivatives[5 * a + 1]) / 2);
        this.addTranslation(springs, r, a, 1, (-root * derivatives[5 * a]) / 2);
      }
    }
  }
}
