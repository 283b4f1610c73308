import type { Material } from "@fe/materials";
import { History, Matter, StrainMap } from "@fe/materials/internal";
import { referenceCell } from "@fe/mesh";
import type { Context, Output, Remembering, State, Value, Vector } from "@fe/model";
import {
  addProduct,
  cross,
  dot,
  frameOf,
  givenAt,
  pointOutput,
  type SampledCells,
  stressQuantity,
  variableOutputs,
} from "@fe/model/internal";
import { cellFault, noStress } from "../faults.ts";
import { angleOf, SQUARE_TO_AXIS } from "../section/axis.ts";
import type { Strained } from "../stretch/declare.ts";
import type { FormCells } from "../stretch/forms.ts";
import { mapPoint } from "../stretch/mapping.ts";
import { moduliOf, planeDeterminant, solidShellLaw } from "./law.ts";
import { strainsAt, THROUGH, variationFinder } from "./strains.ts";

/** A cell that flows keeps this share of its stiffness against the hourglass modes of its plane. */
const LEAST_SHARE = 0.01;

/** What a cell remembers: that share less 1, then the strain and the force of each of those four modes. */
const [SOFTENING, STRAINS, FORCES, STRIDE] = [0, 1, 5, 9];

/** The undeformed shape of a cell. */
interface Shape {
  /** At each point. `duals` has the slopes of the reference coordinates along each of the material's axes. */
  readonly points: readonly { readonly duals: Float64Array; readonly volume: number; readonly position: Vector }[];
  readonly skew: readonly number[];
  /** Half its size along each reference direction. */
  readonly halves: readonly number[];
}

/** The forces of solid shells: those of five points through the thickness, and of springs on what those do not see. */
export class Shb8 implements Strained {
  readonly outputs: readonly Output[];
  private readonly shapes: readonly Shape[];
  readonly matter: Matter;
  private readonly history: History;
  private readonly moduli: readonly number[];
  private readonly elasticDeterminant: number;
  private readonly riseAt;
  private readonly strains = Array.from(THROUGH.points, strainsAt);
  private readonly variationsOf = variationFinder();
  private readonly map = new StrainMap();
  private readonly stress = new Float64Array(6);
  private readonly tangent = new Float64Array(36);
  private readonly row = new Float64Array(24);

  constructor(
    context: Context,
    private readonly forms: FormCells,
    { material, axis }: { readonly material: Material; readonly axis?: readonly Value[] },
  ) {
    const { mesh, cells } = forms;
    this.shapes = Array.from(cells, (cell) => this.shapeOf(cell, axis));
    this.matter = new Matter(solidShellLaw(material), 5 * cells.length);
    this.history = new History(cells.length, STRIDE);
    this.moduli = moduliOf(material);
    this.elasticDeterminant = planeDeterminant(this.matter.atRest().tangent);
    this.riseAt = givenAt(context, "temperatureRise");
    const cauchy = new Float64Array(6);
    const sampled: SampledCells = {
      mesh,
      cells,
      reference: referenceCell("HEXA8"),
      points: Float64Array.from([...THROUGH.points].flatMap((zeta) => [0, 0, zeta])),
      fit: outwardFit(),
      visit: (c, state) => {
        forms.visit(c, state);
        return (q) => this.recall(c, q, state, cauchy);
      },
    };
    this.outputs = [
      pointOutput(stressQuantity(), sampled, (k) => cauchy[k]),
      ...variableOutputs(material, this.matter.point.state, sampled),
    ];
  }

  strain(c: number, state: State, stiffening: boolean): void {
    const { forms, matter, map, stress, tangent, row } = this;
    let [share, whole] = [0, 0];
    for (let q = 0; q < 5; q++) {
      const { volume } = this.shapes[c].points[q];
      this.moveTo(c, q, state);
      matter.respond(5 * c + q, volume);
      if (Number.isNaN(matter.point.stress[0])) throw noStress(forms.mesh, forms.cells[c]);
      share += (volume * planeDeterminant(matter.point.tangent)) / this.elasticDeterminant;
      whole += volume;
      map.stressBack(matter.point.stress, stress);
      if (stiffening) map.tangentBack(matter.point.tangent, tangent);
      for (let i = 0; i < 6; i++) {
        forms.addForce(this.strains[q][i], i, volume * stress[i]);
        if (!stiffening) continue;
        row.fill(0);
        for (let j = 0; j < 6; j++) for (let k = 0; k < 24; k++) row[k] += tangent[6 * i + j] * forms.rows[24 * j + k];
        addProduct(forms.matrix, 24, volume, forms.rows, i, row, 0);
      }
    }
    if (!matter.material.linear) this.history.trial[STRIDE * c + SOFTENING] = Math.max(LEAST_SHARE, share / whole) - 1;
    this.stabilise(c, whole, stiffening);
  }

  get histories(): Remembering[] {
    return [this.matter, this.history];
  }

  /** The springs in the plane soften as the points did in the last step. */
  private stabilise(c: number, volume: number, stiffening: boolean): void {
    const { forms, moduli } = this;
    const [{ skew, halves }, { committed, trial }, at] = [this.shapes[c], this.history, STRIDE * c];
    const [young, shear] = [Math.min(moduli[0], moduli[1]), Math.min(moduli[4], moduli[5])];
    this.variationsOf(skew).forEach(({ form, i, j, order }, m) => {
      const modulus = j < 2 ? young * (1 + committed[at + SOFTENING]) : i < 2 ? shear : moduli[2];
      const stiffness = (modulus * volume) / (3 ** order * (halves[i] * halves[j]) ** 2);
      const strain = forms.measure(form, 0);
      let force = stiffness * strain;
      if (j < 2) {
        force += committed[at + FORCES + m] - stiffness * committed[at + STRAINS + m];
        trial[at + STRAINS + m] = strain;
        trial[at + FORCES + m] = force;
      }
      forms.addForce(form, 0, force);
      if (stiffening) addProduct(forms.matrix, 24, stiffness, forms.rows, 0, forms.rows, 0);
    });
  }

  private moveTo(c: number, q: number, state: State): void {
    const [{ point }, { duals, position }] = [this.matter, this.shapes[c].points[q]];
    for (let i = 0; i < 6; i++) point.strain[i] = this.forms.measure(this.strains[q][i], i);
    this.map.rotation(duals).strain(point.strain, point.strain);
    const place = { x: position[0], y: position[1], z: position[2], t: state.time };
    point.temperatureRise = this.riseAt?.(this.forms.cells[c], place, state) ?? 0;
    point.timeStep = state.timeStep;
  }

  /** σ = Sⁱʲ gᵢ ⊗ gⱼ / J, with the present reference directions g. */
  private recall(c: number, q: number, state: State, cauchy: Float64Array): void {
    const { forms, matter, map } = this;
    this.moveTo(c, q, state);
    matter.recall(5 * c + q);
    map.stressBack(matter.point.stress, cauchy);
    const { slopes, tangents } = mapPoint(forms.mesh, forms.cells[c], [0, 0, THROUGH.points[q]]);
    const now = tangents.map((tangent, k) =>
      tangent.map((x, i) =>
        forms.large ? slopes[k].reduce((sum, slope, a) => sum + slope * forms.u[3 * a + i], x) : x,
      ),
    );
    const growth = volumeOf(now) / volumeOf(tangents);
    map.rotation(Float64Array.from(now.flat())).stressBack(cauchy, cauchy);
    for (let k = 0; k < 6; k++) cauchy[k] /= growth;
  }

  private shapeOf(cell: number, axis?: readonly Value[]): Shape {
    const { mesh } = this.forms;
    const { tangents, position } = mapPoint(mesh, cell, [0, 0, 0]);
    const [first, second, normal] = frameOf(tangents[0], tangents[1]);
    const angle = angleOf(axis, Float64Array.of(...first, ...second), () => {
      return { x: position[0], y: position[1], z: position[2], t: 0 };
    });
    if (Number.isNaN(angle)) throw cellFault(mesh, cell, SQUARE_TO_AXIS);
    const x = first.map((part, i) => Math.cos(angle) * part + Math.sin(angle) * second[i]);
    const axes = [x, cross(normal, x), normal];
    const points = Array.from(THROUGH.points, (zeta, q) => {
      const mapped = mapPoint(mesh, cell, [0, 0, zeta]);
      const duals = Float64Array.from(
        axes.flatMap((along) => dualsOf(mapped.tangents).map((dual) => dot(dual, along))),
      );
      return { duals, position: mapped.position, volume: 4 * THROUGH.weights[q] * Math.abs(volumeOf(mapped.tangents)) };
    });
    const twist = mapPoint(mesh, cell, [0, 1, 0]).tangents[0].map((part, i) => part - tangents[0][i]);
    const skew = dualsOf([tangents[0], tangents[1], normal]).map((dual) => dot(dual, twist));
    return { points, skew, halves: tangents.map((tangent) => Math.hypot(...tangent)) };
  }
}

const volumeOf = ([a, b, c]: readonly number[][]) => dot(cross(a, b), c);

function dualsOf(basis: readonly number[][]): number[][] {
  return [0, 1, 2].map((k) => cross(basis[(k + 1) % 3], basis[(k + 2) % 3]).map((part) => part / volumeOf(basis)));
}

/** Each face takes the line through the two points nearest to it. */
function outwardFit(): Float64Array {
  const [inner, outer] = THROUGH.points.subarray(3);
  const beyond = (1 - outer) / (outer - inner);
  const top = [0, 0, 0, -beyond, 1 + beyond];
  return Float64Array.from([top.toReversed(), top].flatMap((shares) => [shares, shares, shares, shares].flat()));
}
