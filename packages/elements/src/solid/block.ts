import type { Material } from "@fe/materials";
import { cellLabel, cellOf } from "@fe/mesh";
import {
  type Context,
  displacement,
  dot,
  type Given,
  type State,
  StepFailure,
  type TangentSink,
  valueAt,
} from "@fe/model";
import type { Kinematics } from "../kinematics/kinematics.ts";
import { TEMPERATURE_RISE } from "../loads/temperature-rise.ts";
import { CellPoints } from "./cell-points.ts";
import { type CellMatrix, type GradientOperator, inPlane, inSpace, mirror } from "./gradient-operator.ts";
import { Hourglass } from "./hourglass.ts";
import { Matter, tangentAtRest } from "./matter.ts";
import { fullRule, type Rule, ruleOfDegree } from "./rule.ts";

/** What the cells of a solid part share. */
export interface Formulation {
  readonly material: Material;
  readonly kinematics: Kinematics;
  readonly reduced: boolean;
  readonly depth: number | "radius";
}

/** The cells of one type in a solid part, and the loops over them. Nothing here allocates for a cell. */
export class Block {
  /** The unknowns of each cell, `size` at a time. */
  readonly unknowns: Int32Array;
  readonly size: number;
  /** Where the law is asked. */
  readonly rule: Rule;
  readonly matter: Matter;
  private readonly kinematics: Kinematics;
  private readonly points: CellPoints;
  /** The place of the rule's first point among `points`. A lone point is their mean. */
  private readonly first: number;
  private readonly operator: GradientOperator;
  private readonly hourglass?: Hourglass;
  private readonly heatings: readonly Given[];
  private readonly rises: Float64Array;
  private readonly cellUnknowns: Int32Array;
  private readonly u: Float64Array;
  private readonly forces: Float64Array;
  private readonly matrix: CellMatrix;
  private readonly H = new Float64Array(9);
  private readonly P = new Float64Array(9);
  private readonly A = new Float64Array(81);

  constructor(
    private readonly context: Context,
    readonly cells: Int32Array,
    { material, kinematics, reduced, depth }: Formulation,
  ) {
    const { mesh, dimension } = context;
    const reference = cellOf(mesh, cells[0]);
    const { type, nodeCount } = reference;
    const onePoint = reduced && (type === "QUAD4" || type === "HEXA8");
    const lowered = reduced && (type === "QUAD8" || type === "HEXA20");
    if (reduced && !onePoint && !lowered) context.warn(`${type} cells have no reduced rule, and keep the full one`);
    this.points = new CellPoints(mesh, lowered ? ruleOfDegree(type, 3) : fullRule(type), depth);
    this.rule = onePoint ? ruleOfDegree(type, 1) : this.points.rule;
    this.first = onePoint ? this.points.rule.count : 0;
    if (onePoint) this.hourglass = new Hourglass(reference, tangentAtRest(material));
    this.kinematics = kinematics;
    this.matter = new Matter(material, cells.length * this.rule.count);
    this.operator = dimension === 3 ? inSpace : inPlane;
    this.heatings = context.givens.filter(({ name }) => name === TEMPERATURE_RISE);
    this.rises = new Float64Array(this.points.rule.count);

    const size = nodeCount * dimension;
    const table = context.unknowns.table(displacement);
    this.size = size;
    this.unknowns = new Int32Array(cells.length * size);
    cells.forEach((cell, c) => {
      for (let a = 0; a < nodeCount; a++) {
        const node = mesh.cellNodes[mesh.cellOffsets[cell] + a];
        for (let i = 0; i < dimension; i++) this.unknowns[c * size + a * dimension + i] = table[3 * node + i];
      }
    });
    this.cellUnknowns = new Int32Array(size);
    this.u = new Float64Array(size);
    this.forces = new Float64Array(size);
    this.matrix = { values: new Float64Array(size * size), size, upper: !material.unsymmetric };
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { points, operator, kinematics, matter, forces, matrix, cellUnknowns, P, A } = this;
    const { count, cell } = this.rule;
    const { stress, tangent: C } = matter.point;
    for (let c = 0; c < this.cells.length; c++) {
      this.visit(c, state);
      forces.fill(0);
      if (tangent) matrix.values.fill(0);
      for (let q = 0; q < count; q++) {
        const start = 3 * cell.nodeCount * (this.first + q);
        const volume = points.volumes[this.first + q];
        this.strain(c, q);
        matter.respond(c * count + q, this.rises[q]);
        if (Number.isNaN(stress[0])) throw this.failure(c, "has a strain for which its material finds no stress");
        kinematics.piola(stress, P);
        operator.addForces(points.gradients, start, cell.nodeCount, volume, P, forces);
        if (!tangent) continue;
        kinematics.tangent(stress, C, A);
        operator.addStiffness(points.gradients, start, cell.nodeCount, volume, A, matrix);
      }
      this.hourglass?.add(points, this.u, forces, tangent && matrix);
      for (let i = 0; i < forces.length; i++) residual[cellUnknowns[i]] += forces[i];
      if (!tangent) continue;
      if (matrix.upper) mirror(matrix);
      tangent.add(cellUnknowns, matrix.values);
    }
  }

  /** Takes up the cell at index `c`, for `recall`. */
  visit(c: number, state: State): void {
    const { points, rises, cellUnknowns, u, size } = this;
    for (let i = 0; i < size; i++) {
      cellUnknowns[i] = this.unknowns[c * size + i];
      u[i] = state.values[cellUnknowns[i]];
    }
    this.matter.point.timeStep = state.timeStep;
    points.visit(this.cells[c]);
    if (this.heatings.length > 0) this.heat(this.cells[c], state);
    if (!this.hourglass) return;
    points.average();
    rises[0] = dot(rises, points.volumes) / points.volumes[this.first];
  }

  /** The total strain and the Cauchy stress at a point of the visited cell, in the committed state. */
  recall(c: number, q: number, strain: Float64Array, stress: Float64Array): void {
    const { matter } = this;
    this.strain(c, q);
    strain.set(matter.point.strain);
    matter.recall(c * this.rule.count + q, this.rises[q]);
    strain[2] += matter.thinning;
    this.kinematics.cauchy(matter.point.stress, matter.thinning, stress);
  }

  private strain(c: number, q: number): void {
    const { nodeCount } = this.rule.cell;
    this.operator.gradient(this.points.gradients, 3 * nodeCount * (this.first + q), nodeCount, this.u, this.H);
    if (!this.kinematics.strain(this.H, this.matter.point.strain)) throw this.failure(c, "is inverted");
  }

  private heat(cell: number, { time, loadFactor }: State): void {
    const { rises, points } = this;
    rises.fill(0);
    for (const { cells, value } of this.heatings) {
      if (!cells.has(cell)) continue;
      for (let q = 0; q < rises.length; q++) rises[q] += loadFactor * valueAt(value, points.place(q, time));
    }
  }

  private failure(c: number, what: string): StepFailure {
    return new StepFailure(`element ${cellLabel(this.context.mesh, this.cells[c])} ${what}`);
  }
}
