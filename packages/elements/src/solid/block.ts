import type { Material } from "@fe/materials";
import { Matter } from "@fe/materials/internal";
import { cellLabel, cellOf, nodesOf } from "@fe/mesh";
import {
  type Context,
  displacement,
  type MaterialAxes,
  type Remembering,
  type State,
  StepFailure,
  type TangentSink,
} from "@fe/model";
import { CellPoints, fullRule, type Rule, ruleOfDegree } from "@fe/model/internal";
import { type Kinematics, TENSOR_ENTRY } from "../kinematics/kinematics.ts";
import { Bulges } from "./bulges.ts";
import { type CellMatrix, type GradientOperator, inPlane, inSpace, mirror } from "./gradient-operator.ts";
import { KernelAssembly } from "./kernel-assembly.ts";
import { Mixed } from "./mixed/mixed.ts";
import type { MixedUnknowns } from "./mixed/unknowns.ts";
import { Hourglass } from "./one-point/hourglass.ts";
import { Surroundings } from "./surroundings.ts";
import { VolumeKernel } from "./volume-kernel.ts";

/** What the cells of a solid part share. */
export interface Formulation {
  readonly material: Material;
  readonly axes?: MaterialAxes;
  readonly kinematics: Kinematics;
  readonly reduced: boolean;
  readonly mixed?: MixedUnknowns;
  readonly depth: number | "radius";
}

/**
 * The cells of one type, and with as many bubbles, in a solid part, and the loops over them. Nothing here allocates for
 * a cell.
 */
export class Block {
  /** The unknowns of each cell, `size` at a time. */
  readonly unknowns: Int32Array;
  readonly size: number;
  /** Where the law is asked. */
  readonly rule: Rule;
  readonly matter: Matter;
  readonly kinematics: Kinematics;
  readonly points: CellPoints;
  /** The place of the rule's first point among `points`. A lone point is their mean. */
  private readonly first: number;
  private readonly operator: GradientOperator;
  readonly surroundings: Surroundings;
  private readonly hourglass?: Hourglass;
  /** The points of the full rule, at which a quadratic cell can fold unseen by its reduced one. */
  private readonly lookout?: CellPoints;
  private readonly mixed?: Mixed;
  readonly bulges?: Bulges;
  private readonly byKernel?: KernelAssembly;
  /** The shape functions of a cell: its nodes', then its bubbles'. */
  private readonly functions: number;
  private readonly gradients: Float64Array;
  private readonly cellUnknowns: Int32Array;
  private readonly u: Float64Array;
  private readonly forces: Float64Array;
  private readonly matrix: CellMatrix;
  /** Where the gradients of the present point start. */
  private start = 0;
  private readonly H = new Float64Array(9);
  private readonly P = new Float64Array(9);
  private readonly A = new Float64Array(81);

  constructor(
    readonly context: Context,
    readonly cells: Int32Array,
    { material, axes, kinematics, reduced, mixed, depth }: Formulation,
  ) {
    const { type } = cellOf(context.mesh, cells[0]);
    const onePoint = reduced && (type === "QUAD4" || type === "HEXA8");
    const lowered = reduced && (type === "QUAD8" || type === "HEXA20");
    if (reduced && !onePoint && !lowered) context.warn(`${type} cells have no reduced rule, and keep the full one`);
    this.points = new CellPoints(context.mesh, lowered ? ruleOfDegree(type, 3) : fullRule(type), depth);
    if (lowered && !kinematics.polynomial) this.lookout = new CellPoints(context.mesh, fullRule(type), 1);
    this.rule = onePoint ? ruleOfDegree(type, 1) : this.points.rule;
    this.first = onePoint ? this.points.rule.count : 0;
    this.kinematics = kinematics;
    this.operator = context.dimension === 3 ? inSpace : inPlane;
    this.matter = new Matter(material, cells.length * this.rule.count);
    this.surroundings = new Surroundings(context, cells, this.points, this.rule.count, this.matter, axes);
    const traits = { cells: cells.length, turning: !kinematics.linear, uniform: this.surroundings.uniform };
    if (onePoint) this.hourglass = new Hourglass(this.points, this.matter, traits);
    if (context.bubbles.has(cells[0])) this.bulges = new Bulges(context, cells, this.points);
    this.functions = this.rule.cell.nodeCount + (this.bulges?.count ?? 0);
    this.gradients = (this.bulges ?? this.points).gradients;
    if (mixed)
      this.mixed = new Mixed(this.rule, this.functions, mixed, (stress, forces) => this.spread(stress, 1, forces));

    this.unknowns = unknownsOf(context, cells, mixed);
    const size = this.unknowns.length / cells.length;
    this.size = size;
    this.cellUnknowns = new Int32Array(size);
    this.u = new Float64Array(size);
    this.forces = new Float64Array(size);
    this.matrix = { values: new Float64Array(size * size), size, upper: !material.unsymmetric };
    if (kinematics.polynomial && !(mixed || onePoint) && VolumeKernel.takes(this.rule, this.functions))
      this.byKernel = new KernelAssembly(this, new VolumeKernel(context.mesh, this.rule, this.functions));
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    if (this.byKernel) this.byKernel.assemble(state, residual, tangent);
    else this.assembleByPoints(state, residual, tangent);
  }

  private assembleByPoints(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { points, matter, mixed, forces, cellUnknowns, A } = this;
    const { count } = this.rule;
    const { point } = matter;
    const matrix = tangent && this.matrix;
    for (let c = 0; c < this.cells.length; c++) {
      this.visit(c, state);
      this.lookout?.visit(this.cells[c], this.u);
      if (this.lookout?.determinants.some((determinant) => !(determinant * points.determinants[0] > 0)))
        throw this.failure(c, "folds over between its reduced points: use finer or linear cells, or full integration");
      forces.fill(0);
      matrix?.values.fill(0);
      for (let q = 0; q < count; q++) {
        const volume = points.volumes[this.first + q];
        this.strain(c, q);
        mixed?.replaceVolume(q, this.u, point.strain);
        this.respond(c, q, volume);
        mixed?.replacePressure(point.stress);
        mixed?.add(q, volume, point, forces, matrix);
        this.spread(point.stress, volume, forces);
        if (!matrix) continue;
        this.kinematics.tangent(point.stress, point.tangent, A);
        this.operator.addStiffness(this.gradients, this.start, this.functions, volume, A, matrix);
      }
      this.hourglass?.add(c, this.u, forces, matrix);
      this.bulges?.addSprings(c, matter, this.u, forces, matrix);
      for (let i = 0; i < forces.length; i++) residual[cellUnknowns[i]] += forces[i];
      if (matrix?.upper) mirror(matrix);
      tangent?.add(cellUnknowns, this.matrix.values);
    }
  }

  /** ∫ ∇Nₐ · S ∇N_b dV on each axis, in a committed state. With axisymmetry, the hoop stress acts on the radial one. */
  geometricStiffness(state: State, sink: TangentSink): void {
    const { matter, mixed, A } = this;
    const matrix = { ...this.matrix, upper: true };
    for (let c = 0; c < this.cells.length; c++) {
      this.visit(c, state);
      matrix.values.fill(0);
      for (let q = 0; q < this.rule.count; q++) {
        this.strain(c, q);
        mixed?.replaceVolume(q, this.u, matter.point.strain);
        matter.recall(c * this.rule.count + q);
        mixed?.replacePressure(matter.point.stress);
        A.fill(0);
        for (let i = 0; i < 3; i++)
          for (let m = 0; m < 9; m++)
            A[30 * i + 9 * Math.floor(m / 3) + (m % 3)] = matter.point.stress[TENSOR_ENTRY[m]];
        this.operator.addStiffness(
          this.gradients,
          this.start,
          this.functions,
          this.points.volumes[this.first + q],
          A,
          matrix,
        );
      }
      mirror(matrix);
      sink.add(this.cellUnknowns, matrix.values);
    }
  }

  get histories(): Remembering[] {
    const { matter, hourglass } = this;
    return hourglass?.softening ? [matter, hourglass.softening.history] : [matter];
  }

  /** Takes up the cell at index `c`, for `recall`. */
  visit(c: number, state: State): void {
    const { points, cellUnknowns, u, size } = this;
    for (let i = 0; i < size; i++) {
      cellUnknowns[i] = this.unknowns[c * size + i];
      u[i] = state.values[cellUnknowns[i]];
    }
    points.visit(this.cells[c]);
    if (this.hourglass) points.average();
    this.bulges?.visit(c);
    this.surroundings.visit(this.cells[c], state);
  }

  /** The total strain and the Cauchy stress at a point of the visited cell, in the committed state. */
  recall(c: number, q: number, strain: Float64Array, stress: Float64Array): void {
    const { matter, mixed } = this;
    this.strain(c, q);
    mixed?.replaceVolume(q, this.u, matter.point.strain);
    strain.set(matter.point.strain);
    matter.recall(c * this.rule.count + q);
    mixed?.replacePressure(matter.point.stress);
    strain[2] += matter.thinning;
    this.kinematics.cauchy(matter.point.stress, matter.thinning, stress);
  }

  /** Asks the law at a point whose strain is set. */
  respond(c: number, q: number, volume = 0): void {
    this.matter.respond(c * this.rule.count + q, volume);
    if (Number.isNaN(this.matter.point.stress[0]))
      throw this.failure(c, "has a strain for which its material finds no stress");
  }

  failure(c: number, what: string): StepFailure {
    return new StepFailure(`element ${cellLabel(this.context.mesh, this.cells[c])} ${what}`);
  }

  /** Moves to a point, and finds its strain. */
  private strain(c: number, q: number): void {
    const start = 3 * this.rule.cell.nodeCount * (this.first + q);
    this.bulges?.moveTo(this.points.gradients, start);
    this.start = this.bulges ? 0 : start;
    this.surroundings.moveTo(c, q);
    this.operator.gradient(this.gradients, this.start, this.functions, this.u, this.H);
    if (!this.kinematics.strain(this.H, this.matter.point.strain)) throw this.failure(c, "is inverted");
  }

  /** Adds the nodal forces of a stress at the present point. */
  private spread(stress: Float64Array, volume: number, forces: Float64Array): void {
    this.kinematics.piola(stress, this.P);
    this.operator.addForces(this.gradients, this.start, this.functions, volume, this.P, forces);
  }
}

/** Cell after cell: the displacements node by node, then the bubbles, then the pressure and swelling of each corner. */
function unknownsOf(
  { mesh, dimension, unknowns, bubbles }: Context,
  cells: Int32Array,
  mixed?: MixedUnknowns,
): Int32Array {
  const { nodeCount, cornerCount } = cellOf(mesh, cells[0]);
  const table = unknowns.table(displacement);
  const functions = nodeCount + (bubbles.get(cells[0])?.length ?? 0);
  const all = new Int32Array(cells.length * (functions * dimension + (mixed ? 2 * cornerCount : 0)));
  let at = 0;
  for (const cell of cells) {
    const nodes = nodesOf(mesh, cell);
    for (const node of nodes) for (let i = 0; i < dimension; i++) all[at++] = table[3 * node + i];
    for (const bubble of bubbles.get(cell) ?? []) for (let i = 0; i < dimension; i++) all[at++] = bubble.unknowns[i];
    if (mixed) for (let k = 0; k < 2 * cornerCount; k++) all[at++] = (mixed.ofCorner.get(nodes[k >> 1]) ?? 0) + (k % 2);
  }
  return all;
}
