import { type Mesh, nodesOf, quadrature, referenceCell } from "@fe/mesh";
import { InputError, requireCells, type TermDefinition, type Value } from "@fe/model";
import { cross, dot, requireChoice } from "@fe/model/internal";
import { cellFault, requireTypes } from "./faults.ts";
import { Shb8 } from "./solid-shell/shb8.ts";
import { declareStretched, type StretchOptions } from "./stretch/declare.ts";
import { mapPoint } from "./stretch/mapping.ts";

export interface SolidShellOptions extends StretchOptions {
  /**
   * The direction of a cell's thickness: its shortest, or from its first four nodes to its last. Default "shortest".
   */
  readonly across?: "shortest" | "node-order";
  /** Its projection on the middle surface is the material's x axis. By default the global x axis. */
  readonly axis?: readonly Value[];
}

/**
 * SHB8: a HEXA8 that bends like a shell with one cell through its thickness, and joins and touches as any solid does.
 */
export function solidShell(options: SolidShellOptions): TermDefinition {
  const { on, across = "shortest" } = options;
  return {
    name: "solid shell",
    space: { dimension: 3, axisymmetric: false },
    declare(plan) {
      if (options.material.dependsOnTemperature)
        throw new InputError("a solid shell does not support constants that depend on the temperature");
      requireChoice("across", across, ["shortest", "node-order"]);
      const cells = requireCells(plan.mesh, on, 3);
      requireTypes(plan.mesh, cells, ({ type }) => type === "HEXA8", "a solid shell takes HEXA8");
      const mesh = across === "shortest" ? withShortestLast(plan.mesh, cells) : plan.mesh;
      return declareStretched(plan, options, {
        name: "solid shell",
        mesh,
        cells,
        solid: true,
        matterOf: (cell) => matterOf(mesh, cell),
        build: (context, forms) => new Shb8(context, forms, options),
      });
    },
  };
}

function matterOf(mesh: Mesh, cell: number) {
  const { points, weights } = quadrature("HEXA8", 3);
  const all = Array.from(weights, (weight, q) => {
    const { shape, tangents, position } = mapPoint(mesh, cell, points.subarray(3 * q));
    return { shape, position, volume: weight * dot(cross(tangents[0], tangents[1]), tangents[2]) };
  });
  if (!all.every(({ volume }) => volume * all[0].volume > 0))
    throw cellFault(mesh, cell, "is flat, or inverted in part: its Jacobian changes sign");
  return all.map((point) => ({ ...point, volume: Math.abs(point.volume) }));
}

/** Renumbers the nodes of each cell, so that its third reference coordinate is the shortest. */
function withShortestLast(mesh: Mesh, cells: Int32Array): Mesh {
  const { nodes: corners } = referenceCell("HEXA8");
  const eight = [0, 1, 2, 3, 4, 5, 6, 7];
  const orders = [1, 2, 3].map((shift) =>
    eight.map((a) =>
      eight.findIndex((b) => [0, 1, 2].every((k) => corners[3 * b + ((k + shift) % 3)] === corners[3 * a + k])),
    ),
  );
  const cellNodes = mesh.cellNodes.slice();
  for (const cell of cells) {
    const lengths = mapPoint(mesh, cell, [0, 0, 0]).tangents.map((tangent) => Math.hypot(...tangent));
    const shortest = lengths.findLastIndex((length) => length <= (1 + 1e-6) * Math.min(...lengths));
    const nodes = nodesOf(mesh, cell);
    cellNodes.set(
      orders[shortest].map((b) => nodes[b]),
      mesh.cellOffsets[cell],
    );
  }
  return { ...mesh, cellNodes };
}
