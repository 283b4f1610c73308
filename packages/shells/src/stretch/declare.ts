import type { Material } from "@fe/materials";
import { type Matter, traitsOf } from "@fe/materials/internal";
import { type Mesh, nodesOf, nodesOfCells, type Selection } from "@fe/mesh";
import {
  type Context,
  displacement,
  historyOf,
  InputError,
  internalForce,
  type Output,
  type Plan,
  type Remembering,
  type State,
  type Term,
} from "@fe/model";
import { addProduct, byType, lump, onEachAxis } from "@fe/model/internal";
import { FormCells } from "./forms.ts";

export interface StretchOptions {
  /** The volumes of a solid shell, or the faces of a grid. */
  readonly on: Selection;
  readonly material: Material;
  /** "large-rotation" gives the law the Green-Lagrange strain. Default "small". */
  readonly kinematics?: "small" | "large-rotation";
}

/** What an element does on the cells of one type. */
export interface Strained {
  /** Adds the forces of the visited cell, which has index `c`, and if `stiffening` its material tangent. */
  strain(c: number, state: State, stiffening: boolean): void;
  readonly matter: Matter;
  readonly histories: readonly Remembering[];
  readonly outputs: readonly Output[];
}

interface Kind {
  readonly name: string;
  /** The model's, or a copy whose cells list their nodes in another order. */
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  readonly solid: boolean;
  /** The points at which a cell's mass lies. */
  matterOf(cell: number): { readonly shape: Float64Array; readonly position: readonly number[]; volume: number }[];
  build(context: Context, forms: FormCells): Strained;
}

/** Makes a part of cells whose strains are forms. One that is not solid may overlay others. */
export function declareStretched(plan: Plan, options: StretchOptions, kind: Kind): (context: Context) => Term {
  const { on, material, kinematics = "small" } = options;
  const { mesh, cells, solid } = kind;
  const { density = 0 } = material;
  if (kinematics !== "small" && kinematics !== "large-rotation")
    throw new InputError(`a ${kind.name} does not support the kinematics "${kinematics}"`);
  if (material.logarithmic) throw new InputError(`a ${kind.name} does not support rubber, which needs large strain`);
  const large = kinematics !== "small";
  for (const cell of cells) kind.matterOf(cell);
  plan.addUnknowns(displacement, nodesOfCells(mesh, cells));
  plan.addPart({
    on,
    cells,
    solid,
    large,
    overlays: !solid,
    thickness: 1,
    ...traitsOf([material]),
    addBodyLoad(load, t, unknowns, forces) {
      const table = unknowns.table(displacement);
      for (const cell of cells.filter((one) => load.cells?.has(one) ?? true)) {
        for (const { shape, position, volume } of kind.matterOf(cell)) {
          const force = load.at({ x: position[0], y: position[1], z: position[2], t });
          const amount = volume * (load.per === "mass" ? density : 1);
          for (const [a, node] of nodesOf(mesh, cell).entries())
            for (let i = 0; i < 3; i++) forces[table[3 * node + i]] += amount * shape[a] * force[i];
        }
      }
    },
  });

  return (context) => {
    const groups = byType(mesh, cells).map((some) => new FormCells(mesh, context.unknowns, some, large));
    const elements = groups.map((forms) => kind.build(context, forms));
    const each = (state: State, stiffening: boolean, take: (forms: FormCells) => void) =>
      groups.forEach((forms, g) => {
        for (let c = 0; c < forms.cells.length; c++) {
          forms.visit(c, state);
          elements[g].strain(c, state, stiffening);
          take(forms);
        }
      });
    const assemble: Required<Term>["assemble"] = (state, residual, tangent) =>
      each(state, !!tangent, (forms) => forms.addTo(residual, tangent));
    return {
      tangent: { constant: !large && !!material.linear, symmetric: !material.unsymmetric, geometric: large },
      couplings: () => groups,
      assemble,
      geometricStiffness: (state, sink) => each(state, false, (forms) => forms.addGeometricTo(sink)),
      rayleigh: material.damping,
      dissipated: () => elements.reduce((sum, { matter }) => sum + matter.dissipated(), 0),
      mass(sink, { lumped } = {}) {
        for (const forms of groups) {
          forms.cells.forEach((cell, c) => {
            const scalars = new Float64Array(forms.size ** 2 / 9);
            for (const { shape, volume } of kind.matterOf(cell))
              addProduct(scalars, shape.length, density * volume, shape, 0, shape, 0);
            sink.add(forms.unknownsOf(c), onEachAxis(lumped ? lump(scalars) : scalars, 3));
          });
        }
      },
      ...historyOf(elements.flatMap(({ histories }) => histories)),
      outputs: [...elements.flatMap(({ outputs }) => outputs), internalForce(context.unknowns, assemble)],
    };
  };
}
