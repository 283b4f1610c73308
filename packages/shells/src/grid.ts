import { inPlace, inUniaxialStress, Matter } from "@fe/materials/internal";
import { cellOf, type Mesh, quadrature } from "@fe/mesh";
import { requireCells, type State, type TermDefinition, type Value, valueAt } from "@fe/model";
import {
  addProduct,
  cross,
  dot,
  givenAt,
  pointOutput,
  requirePositive,
  type SampledCells,
  variableOutputs,
} from "@fe/model/internal";
import { cellFault, noStress } from "./faults.ts";
import { declareStretched, type StretchOptions } from "./stretch/declare.ts";
import { addToForm } from "./stretch/forms.ts";
import { mapPoint } from "./stretch/mapping.ts";

export interface GridOptions extends StretchOptions {
  /** The bars' section for each unit of width across them. */
  readonly areaPerWidth: Value;
  /** Its projection on the faces is the direction of the bars. */
  readonly direction: readonly Value[];
  /** Ends the names of its fields: "hoop" gives "stressHoop". Default "grid". */
  readonly name?: string;
}

const ruleOf = (mesh: Mesh, cell: number) => quadrature(cellOf(mesh, cell).type, 2 * cellOf(mesh, cell).order + 1);

/**
 * A layer of parallel reinforcing bars, smeared over faces of any type. It resists only a stretch along them, so it
 * lies on a solid or a shell whose nodes it shares. Several may lie on the same faces.
 */
export function grid(options: GridOptions): TermDefinition {
  const { on, material, name = "grid" } = options;
  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  return {
    name,
    space: { dimension: 3, axisymmetric: false },
    declare(plan) {
      const { mesh } = plan;
      const cells = requireCells(mesh, on, 2);
      const points = new Map(Array.from(cells, (cell) => [cell, pointsOf(mesh, cell, options)]));
      const matterOf = (cell: number) => points.get(cell) ?? [];
      return declareStretched(plan, options, {
        name: "grid",
        mesh,
        cells,
        solid: false,
        matterOf,
        build(context, forms) {
          const [reference, rule] = [cellOf(mesh, forms.cells[0]), ruleOf(mesh, forms.cells[0])];
          const count = rule.weights.length;
          const matter = new Matter(inUniaxialStress(inPlace(material, false)), count * forms.cells.length);
          const [{ point }, riseAt] = [matter, givenAt(context, "temperatureRise")];
          const form = new Float64Array(reference.nodeCount ** 2);
          const moveTo = (c: number, q: number, state: State) => {
            const { along, position } = matterOf(forms.cells[c])[q];
            const [x, y, z] = position;
            point.strain.fill(0)[0] = forms.measure(addToForm(form.fill(0), 1, along, along), 0);
            point.timeStep = state.timeStep;
            point.temperatureRise = riseAt?.(forms.cells[c], { x, y, z, t: state.time }, state) ?? 0;
          };
          const sampled: SampledCells = {
            mesh,
            cells: forms.cells,
            reference,
            points: rule.points,
            visit(c, state) {
              forms.visit(c, state);
              return (q) => {
                moveTo(c, q, state);
                matter.recall(c * count + q);
              };
            },
          };
          return {
            strain(c, state, stiffening) {
              matterOf(forms.cells[c]).forEach(({ volume }, q) => {
                moveTo(c, q, state);
                matter.respond(c * count + q, volume);
                if (Number.isNaN(point.stress[0])) throw noStress(mesh, forms.cells[c]);
                forms.addForce(form, 0, volume * point.stress[0]);
                if (stiffening)
                  addProduct(forms.matrix, forms.size, volume * point.tangent[0], forms.rows, 0, forms.rows, 0);
              });
            },
            matter,
            histories: [matter],
            outputs: [
              pointOutput({ name: `stress${suffix}`, components: [], combine: "mean" }, sampled, () => point.stress[0]),
              ...variableOutputs(material, point.state, sampled, suffix),
            ],
          };
        },
      });
    },
  };
}

/** `along` has the slopes of the shape functions along the bars. */
function pointsOf(mesh: Mesh, cell: number, { areaPerWidth, direction }: GridOptions) {
  const { points, weights } = ruleOf(mesh, cell);
  return Array.from(weights, (weight, q) => {
    const { shape, slopes, tangents, position } = mapPoint(mesh, cell, points.subarray(2 * q));
    const place = { x: position[0], y: position[1], z: position[2], t: 0 };
    const [normal, given] = [cross(tangents[0], tangents[1]), [0, 1, 2].map((i) => valueAt(direction[i] ?? 0, place))];
    const duals = [cross(tangents[1], normal), cross(normal, tangents[0])];
    const [a, b] = duals.map((dual) => dot(dual, given) / dot(normal, normal));
    const length = Math.hypot(...tangents[0].map((x, i) => a * x + b * tangents[1][i]));
    if (!(length > 1e-3 * Math.hypot(...given)))
      throw cellFault(mesh, cell, "is collapsed, or square to the direction");
    const volume = weight * Math.hypot(...normal) * requirePositive("areaPerWidth", valueAt(areaPerWidth, place));
    return { shape, position, volume, along: shape.map((_, n) => (a * slopes[0][n] + b * slopes[1][n]) / length) };
  });
}
