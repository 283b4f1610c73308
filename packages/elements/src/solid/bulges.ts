import type { Matter } from "@fe/materials";
import { addScaled, type Context, dot, type Face, faceNormal, facePoints, facesOf, type Vector } from "@fe/model";
import type { CellMatrix } from "./gradient-operator.ts";

/**
 * The bubbles of some cells that each have as many. The law sees only the mean of a bubble's gradient over the cell,
 * g = ∫ n dA / V by the divergence theorem. That keeps the cell's own rule and the patch test, and cannot lock. The rest of
 * the bubble's strain is taken up by a spring, which is alike in all directions and so blind to rotation.
 */
export class Bulges {
  readonly count: number;
  /** The gradients of the present point's nodes, followed by those of the bubbles. */
  readonly gradients: Float64Array;
  /** For each bubble: ∫ n dA, and the square of its side's width. */
  private readonly sides: readonly { readonly area: Vector; readonly square: number }[];
  private readonly springs: Float64Array;
  private shear?: number;

  constructor(
    private readonly context: Context,
    cells: Int32Array,
    private readonly nodeCount: number,
  ) {
    const { mesh, bubbles, axisymmetric, dimension } = context;
    const faces = Array.from(cells).flatMap((cell) => bubbles.get(cell)?.map(({ face }) => face) ?? []);
    this.count = faces.length / cells.length;
    this.gradients = new Float64Array(3 * (nodeCount + this.count));
    this.springs = new Float64Array(this.count);
    this.sides = facesOf(context, Int32Array.from(faces)).map((face) => {
      const area: Vector = [0, 0, 0];
      for (const point of facePoints(face, mesh.coordinates, axisymmetric))
        addScaled(area, point.area, faceNormal(face, mesh.coordinates, point.xi));
      const points = facePoints({ ...face, part: undefined }, mesh.coordinates, false);
      const measure = points.reduce((sum, point) => sum + point.area, 0);
      return { area, square: measure ** 2 / (dimension === 3 ? spreadOf(face, mesh.coordinates) : 1) };
    });
  }

  /** Takes up the cell at index `c`. */
  visit(c: number, volume: number): void {
    for (let b = 0; b < this.count; b++) {
      const { area, square } = this.sides[c * this.count + b];
      for (let i = 0; i < 3; i++) this.gradients[3 * (this.nodeCount + b) + i] = area[i] / volume;
      this.springs[b] = (ALONG[this.context.dimension] * volume) / square + (ACROSS * dot(area, area)) / volume;
    }
  }

  /** Moves to the point whose nodal gradients begin at `start`. */
  moveTo(nodal: Float64Array, start: number): void {
    for (let k = 0; k < 3 * this.nodeCount; k++) this.gradients[k] = nodal[start + k];
  }

  addSprings(matter: Matter, u: Float64Array, forces: Float64Array, matrix?: CellMatrix): void {
    const { dimension } = this.context;
    // The shear modulus in the x-y plane, which every kind of model has.
    this.shear ??= matter.atRest().tangent[21];
    for (let k = 0; k < this.count * dimension; k++) {
      const [at, stiffness] = [this.nodeCount * dimension + k, this.shear * this.springs[Math.floor(k / dimension)]];
      forces[at] += stiffness * u[at];
      if (matrix) matrix.values[at * (matrix.size + 1)] += stiffness;
    }
  }
}

/** The area of a regular face, and more for a long one, whose bubble is steep across it: from the squares of its sides. */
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
