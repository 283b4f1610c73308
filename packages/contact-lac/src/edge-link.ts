import { MasterSurface } from "@fe/contact/internal";
import { cellLabel, nodeLabel, type Selection } from "@fe/mesh";
import { gaussLegendre } from "@fe/mesh/internal";
import {
  type Constraint,
  type Context,
  displacement,
  InputError,
  requireCells,
  rotation,
  type TermDefinition,
  type Vector,
} from "@fe/model";
import {
  cross,
  describeSelection,
  dot,
  facesOf,
  memberFrame,
  type Rim,
  requireOutside,
  rimsOf,
  smallTurnWatch,
  unitVector,
  unknownsOfNodes,
} from "@fe/model/internal";
import { Matrix, solve } from "ml-matrix";

/** The edge of a shell, and the solid that it ends on. */
export interface EdgeLinkOptions {
  /** Free edges of shells or plates. */
  readonly on: Selection;
  /**
   * The faces of solids that they end on. These may be wider than the shell is thick, and their meshes need not match.
   */
  readonly to: Selection;
}

/** A point of the solid under the shell's end, as one node of the shell weighs it. */
interface Tap {
  readonly weight: number;
  /** Above the shell's middle surface, as a share of its half thickness. */
  readonly height: number;
  readonly normal: Vector;
  readonly position: readonly number[];
  readonly nodes: Int32Array;
  readonly shape: Float64Array;
}

/**
 * The end of each edge is integrated in so many pieces, along it and across, since the solid's faces may meet anywhere.
 */
const PIECES = { along: 6, across: 4 };

/**
 * Joins the edge of a shell to a solid, by the mortar method. Each of its nodes follows the mean translation and tilt
 * of the solid under it, so forces and moments pass, and the solid stays free to contract and warp. Rotations are
 * small.
 */
export function edgeLink({ on, to }: EdgeLinkOptions): TermDefinition {
  return {
    name: "edge link",
    declare({ mesh, dimension }) {
      if (dimension === 2) throw new InputError("it does not support two dimensions: use a section link");
      const [edges, cells] = [requireCells(mesh, on, 1), requireCells(mesh, to, 2)];
      return (context) => {
        const [rims, faces] = [rimsOf(context, edges), facesOf(context, cells)];
        if (faces.some(({ solids }) => solids === 0))
          throw new InputError(`${describeSelection(to)} holds faces with no solid behind them`);
        requireOutside(mesh, faces);
        const surface = new MasterSurface(faces, mesh.coordinates);
        const taps = new Map<number, Tap[]>();
        for (const rim of rims) {
          for (const [a, some] of tapsOf(context, rim, surface).entries())
            taps.set(rim.edge.nodes[a], [...(taps.get(rim.edge.nodes[a]) ?? []), ...some]);
        }
        const turns = unknownsOfNodes(context.unknowns, taps.keys(), [rotation]);
        return {
          constraints: [...taps].flatMap(([node, some]) => follow(context, node, some)),
          ...smallTurnWatch(context, turns),
        };
      };
    },
  };
}

/** Gauss's two points in each of some equal pieces. */
function composite(pieces: number): { xi: number; weight: number }[] {
  return Array.from({ length: 2 * pieces }, (_, k) => ({
    xi: (2 * (k >> 1) + 1 + gaussLegendre(2).points[k % 2]) / pieces - 1,
    weight: 1 / pieces,
  }));
}

/** For each node of an edge. Its weights are the dual shape function, which feels no other node of the shell. */
function tapsOf({ mesh }: Context, { edge, pointAt }: Rim, surface: MasterSurface): Tap[][] {
  const points = composite(PIECES.along).map(({ xi, weight }) => pointAt(xi, weight));
  const shapes = new Matrix(points.map(({ shape }) => shape));
  const weighted = shapes.clone().mulColumnVector(points.map(({ area, heights }) => area * (heights[1] - heights[0])));
  const duals = solve(weighted.transpose().mmul(shapes), weighted.transpose()).mulColumnVector(weighted.sum("column"));
  const under = points.flatMap(({ position, normal, heights: [bottom, top] }, p) =>
    composite(PIECES.across).map(({ xi: height, weight }) => {
      const end = position.map((x, i) => x + (normal[i] * (top + bottom + height * (top - bottom))) / 2);
      const foot = surface.nearest(end, (top - bottom) / 2);
      if (!foot)
        throw new InputError(`element ${cellLabel(mesh, edge.cell)} lies off the solid by over half its thickness`);
      const { nodes } = surface.faces[foot.face];
      return { p, weight, height, normal, position: end.map((x, i) => x - foot.offset[i]), nodes, shape: foot.shape };
    }),
  );
  return Array.from(edge.nodes, (_, a) => under.map((tap) => ({ ...tap, weight: tap.weight * duals.get(a, tap.p) })));
}

/**
 * The solid's misfit from the node's rigid motion has no mean, and no moment about the two axes of the shell's surface.
 */
function follow({ mesh, unknowns }: Context, node: number, taps: readonly Tap[]): Constraint[] {
  const axes = [0, 1, 2].map((i) => [0, 0, 0].with(i, 1));
  const [first] = taps;
  const sense = (normal: Vector) => Math.sign(dot(normal, first.normal)) || 1;
  const mean = [0, 1, 2].map((i) => taps.reduce((sum, tap) => sum + tap.weight * sense(tap.normal) * tap.normal[i], 0));
  const [, ...surface] = memberFrame(unitVector(mean, `the normal at node ${nodeLabel(mesh, node)}`));
  const tests = [
    ...axes.map((axis) => () => axis),
    ...surface.map((axis) => (tap: Tap) => cross(axis, tap.normal).map((x) => x * tap.height)),
  ];
  return tests.map((test) => {
    const terms = new Map<number, number>();
    const add = (some: Int32Array, shares: readonly number[], scale: number) => {
      for (const [k, unknown] of some.entries()) terms.set(unknown, (terms.get(unknown) ?? 0) + scale * shares[k]);
    };
    for (const tap of taps) {
      const [along, arm] = [test(tap), tap.position.map((x, i) => x - mesh.coordinates[3 * node + i])];
      add(unknownsOfNodes(unknowns, [node], [displacement, rotation]), [...along, ...cross(arm, along)], tap.weight);
      for (const [b, other] of tap.nodes.entries())
        add(unknownsOfNodes(unknowns, [other], [displacement]), along, -tap.weight * tap.shape[b]);
    }
    return { kind: "link", unknowns: [...terms.keys()], coefficients: [...terms.values()] };
  });
}
