import type { Matter } from "@fe/materials/internal";
import type { Context, Vector } from "@fe/model";
import { addScaled, type CellPoints, dot, type Face, faceNormal, facePoints, facesOf } from "@fe/model/internal";
import type { CellMatrix } from "./gradient-operator.ts";

/**
 * The bubbles of some cells that each have as many. The law sees only the mean of a bubble's gradient over the cell,
 * g = ∫ n dA / V by the divergence theorem. That keeps the cell's own rule and the patch test, and cannot lock. The
 * rest of the bubble's strain is taken up by a spring, which is alike in all directions and so blind to rotation.
 */
export class Bulges {
  readonly count: number;
  /** The gradients of the present point's nodes, followed by those of the bubbles. */
  readonly gradients: Float64Array;
  private readonly nodeCount: number;
  /** For each bubble of each cell: its gradient, and its spring over the shear modulus. */
  private readonly all: Float64Array;
  private shear?: number;

  constructor(
    private readonly context: Context,
    cells: Int32Array,
    points: CellPoints,
  ) {
    const { mesh, bubbles, axisymmetric, dimension } = context;
    const faces = Array.from(cells).flatMap((cell) => bubbles.get(cell)?.map(({ face }) => face) ?? []);
    this.count = faces.length / cells.length;
    this.nodeCount = points.rule.cell.nodeCount;
    this.gradients = new Float64Array(3 * (this.nodeCount + this.count));
    this.all = new Float64Array(4 * faces.length);
    facesOf(context, Int32Array.from(faces)).forEach((face, b) => {
      points.visit(cells[Math.floor(b / this.count)]);
      points.average();
      const [volume, area]: [number, Vector] = [points.volumes[points.rule.count], [0, 0, 0]];
      for (const point of facePoints(face, mesh.coordinates, axisymmetric))
        addScaled(area, point.area, faceNormal(face, mesh.coordinates, point.xi));
      const flat = facePoints({ ...face, part: undefined }, mesh.coordinates, false);
      const measure = flat.reduce((sum, point) => sum + point.area, 0);
      const widthSquared = measure ** 2 / (dimension === 3 ? spreadOf(face, mesh.coordinates) : 1);
      const spring = (ALONG[dimension] * volume) / widthSquared + (ACROSS * dot(area, area)) / volume;
      this.all.set([...area.map((part) => part / volume), spring], 4 * b);
    });
  }

  /** Takes up the cell at index `c`. */
  visit(c: number): void {
    this.place(c, this.gradients, 0, 3);
  }

  /**
   * Writes the gradients of a cell's bubbles into a list that starts `at` some entry, with a `stride` for each
   * function.
   */
  place(c: number, list: Float64Array, at: number, stride = 6): void {
    for (let b = 0; b < this.count; b++)
      for (let i = 0; i < 3; i++) list[at + stride * (this.nodeCount + b) + i] = this.all[4 * (c * this.count + b) + i];
  }

  /** Moves to the point whose nodal gradients begin at `start`. */
  moveTo(nodal: Float64Array, start: number): void {
    for (let k = 0; k < 3 * this.nodeCount; k++) this.gradients[k] = nodal[start + k];
  }

  addSprings(
    c: number,
    matter: Matter,
    u: Float64Array,
    forces: Float64Array,
    matrix?: Omit<CellMatrix, "upper">,
  ): void {
    const { dimension } = this.context;
    // The shear modulus in the x-y plane, which every kind of model has.
    this.shear ??= matter.atRest().tangent[21];
    for (let k = 0; k < this.count * dimension; k++) {
      const at = this.nodeCount * dimension + k;
      const stiffness = this.shear * this.all[4 * (c * this.count + Math.floor(k / dimension)) + 3];
      forces[at] += stiffness * u[at];
      if (matrix) matrix.values[at * (matrix.size + 1)] += stiffness;
    }
  }
}

/**
 * The area of a regular face, and more for a long one, whose bubble is steep across it: from the squares of its sides.
 */
function spreadOf({ nodes, reference: { cornerCount } }: Face, coordinates: Float64Array): number {
  let sum = 0;
  for (let a = 0; a < cornerCount; a++)
    for (let i = 0; i < 3; i++)
      sum += (coordinates[3 * nodes[a] + i] - coordinates[3 * nodes[(a + 1) % cornerCount] + i]) ** 2;
  return sum / (4 * Math.tan(Math.PI / cornerCount));
}

/** ∫ |∇b − g|² dV of a parabolic bubble b of unit mean on a brick: along its side, by dimension, and across it. */
const ALONG = { 2: 4, 3: 9.6 };
const ACROSS = 0.44;
