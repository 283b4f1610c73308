import type { Selection } from "@fe/mesh";
import type { Context, TermDefinition } from "../definition.ts";
import { InputError } from "../errors.ts";
import { facesOf, nodalNormals, requireOutside } from "../faces.ts";
import { displacement, rotation } from "../field.ts";
import { describeSelection, requireCells, requireNodes } from "../selection.ts";
import type { Constraint } from "../term.ts";
import { nodePlace, type Value, valueAt } from "../value.ts";
import { frameOf } from "../vector.ts";

type Axes = readonly [readonly number[], readonly number[]];

/** What a `support` prescribes. Translations are lengths, and rotations are in radians. */
export interface SupportOptions {
  readonly on: Selection;
  readonly ux?: Value;
  readonly uy?: Value;
  readonly uz?: Value;
  readonly rx?: Value;
  readonly ry?: Value;
  readonly rz?: Value;
  /** The x and y axes of a frame in which translations and rotations are read. */
  readonly axes?: Axes;
  /** The displacement along the outward normal of the selected faces, averaged at each node. */
  readonly normal?: Value;
  /** The components of any other field, by name. */
  readonly [component: string]: Value | Selection | Axes | undefined;
}

/** Prescribes components of nodes. A component that a selected node does not carry is skipped. */
export function support({ on, axes, normal, ...rest }: SupportOptions): TermDefinition {
  return {
    name: "support",
    declare({ mesh }) {
      const nodes = requireNodes(mesh, on);
      const components = Object.entries(rest).filter(([, value]) => value !== undefined);
      if (components.length === 0 && normal === undefined) throw new InputError("it prescribes no component");
      const frame = axes && frameOf(...axes);

      return (context) => {
        const constraints = normal === undefined ? [] : alongNormals(context, on, normal);
        for (const [name, value] of components) {
          const field = [displacement, rotation, ...context.unknowns.fields].find((f) => f.components.includes(name));
          if (!field) throw new InputError(`no field of the model has a component "${name}"`);
          if (typeof value !== "number" && typeof value !== "function") {
            throw new InputError(`${name} must be a number or a function`);
          }
          const local = frame && (field === displacement || field === rotation);
          const [names, direction] = local ? [field.components, frame[field.components.indexOf(name)]] : [[name], [1]];
          for (const node of nodes) constraints.push(...along(context, node, names, direction, value));
        }
        if (constraints.length === 0) context.warn(`no node of ${describeSelection(on)} carries what it prescribes`);
        return { constraints };
      };
    },
  };
}

function alongNormals(context: Context, on: Selection, value: Value): Constraint[] {
  const { mesh, dimension } = context;
  const faces = facesOf(context, requireCells(mesh, on, dimension - 1));
  requireOutside(mesh, faces);
  return [...nodalNormals(faces, mesh.coordinates)].flatMap(([node, direction]) =>
    along(context, node, displacement.components, direction, value),
  );
}

/** The condition direction · components = value at a node, or none if the node carries nothing along that direction. */
function along(context: Context, node: number, names: readonly string[], direction: readonly number[], value: Value) {
  const follows = context.parts.some(({ sheet }) => sheet?.followers?.has(node));
  const all = names.map((name) =>
    follows && displacement.components.includes(name) ? -1 : context.unknowns.find(node, name),
  );
  const kept = (_: number, i: number) => all[i] >= 0 && Math.abs(direction[i]) > 1e-14;
  const constraint: Constraint = {
    kind: "support",
    unknowns: all.filter(kept),
    coefficients: direction.filter(kept),
    value: value === 0 ? undefined : (time) => valueAt(value, nodePlace(context.mesh.coordinates, node, time)),
  };
  return constraint.unknowns.length > 0 ? [constraint] : [];
}
