import { declareZone, type GapOptions } from "@fe/contact";
import type { Side } from "@fe/contact/internal";
import { referenceCell } from "@fe/mesh";
import { type Constraint, type Context, displacement, InputError, rotation, type TermDefinition } from "@fe/model";
import { describeSelection } from "@fe/model/internal";
import { Matrix, solve } from "ml-matrix";
import { degreeOf, furtherDegrees } from "./mortar/degree.ts";
import { mortarKernel } from "./mortar/mortar-kernel.ts";
import { type Cover, Front } from "./pairing/front.ts";
import { Surfaces } from "./surfaces.ts";

/** Two surfaces of faces. The nodes of the slave follow the master. */
export interface TieOptions extends Pick<GapOptions, "slave" | "master"> {
  /** Faces that lie farther apart stay free. By default half the size of the slave's face. */
  readonly searchDistance?: number;
}

/** On less of a face than this share, the master says too little about its nodes. */
const LEAST_SHARE = 0.3;

/** What one face would make a node of it follow, and with what authority. */
interface Vote {
  readonly shares: ReadonlyMap<number, number>;
  /** ∫ N dA of the node, and the area, over the covered part. */
  readonly weight: number;
  readonly area: number;
}

/**
 * Glues two meshes that need not match, by the mortar method with dual multipliers: each slave node follows a mean of
 * master nodes, such that a uniform stress passes unchanged. The finer surface makes the better slave.
 */
export function tieLink({ slave, master, searchDistance }: TieOptions): TermDefinition {
  return {
    name: "tie",
    declare(plan) {
      // Faces of no part are a rigid surface only in a model that moves.
      const addPassiveUnknowns = plan.fields.includes(displacement) ? plan.addPassiveUnknowns : () => {};
      const declared = declareZone({ ...plan, addGiven() {}, addPassiveUnknowns }, { slave, master, searchDistance });
      if (declared.slaveCells.length === 0) throw new InputError(`${describeSelection(slave)} holds no faces`);
      return (context) => {
        const built = declared.build(context);
        const zone = { ...built, slaveFaces: built.slaveFaces.map(withoutFollower) };
        const front = new Front(new Surfaces(context, zone));
        const votes = new Map(Array.from(zone.slaveNodes, (node): [number, Vote[]] => [node, []]));
        for (const { view, overlaps } of front.advance(zone.slaveFaces.map(() => 0))) {
          const near = overlaps.filter(({ height }) => Math.abs(height) <= (searchDistance ?? view.size / 2));
          if (near.reduce((sum, { share }) => sum + share, 0) < LEAST_SHARE) continue;
          const cast = votesOf(context, front, { view, overlaps: near });
          for (const [a, node] of view.face.nodes.entries()) votes.get(node)?.push(cast[a]);
        }
        const constraints = [...votes].flatMap(([node, some]) => (some.length > 0 ? follow(context, node, some) : []));
        if (constraints.length === 0)
          throw new InputError(`no face of ${describeSelection(slave)} lies on ${describeSelection(master)}`);
        return { constraints };
      };
    },
  };
}

/** The centre of a shell's cell has no translation of its own to be tied. */
function withoutFollower(face: Side): Side {
  if (!face.part?.sheet?.followers) return face;
  const reference = referenceCell(face.reference.cornerCount === 4 ? "QUAD8" : "TRIA6");
  return { ...face, reference, nodes: face.nodes.subarray(0, reference.nodeCount) };
}

/** Fits the slave face's displacement to the master's by least squares: M u = C uₘ, with M = ∫ N Nᵀ and C = ∫ N Nₘᵀ. */
function votesOf(context: Context, { master: surface }: Front, { view, overlaps }: Cover): Vote[] {
  const { coordinates } = context.mesh;
  const split = view.face.nodes.length;
  const masters = [...new Set(overlaps.flatMap(({ face }) => [...surface.faces[face].nodes]))];
  const [own, mixed] = [split, masters.length].map((columns) =>
    Array.from(view.face.nodes, () => Array(columns).fill(0)),
  );
  for (const overlap of overlaps) {
    const master = surface.faces[overlap.face];
    const columns = master.nodes.map((node) => masters.indexOf(node));
    const degrees = [view.face, master].map((face) => 2 * degreeOf(face) + furtherDegrees(face, coordinates, 1e-11));
    const count = split + columns.length;
    const pair = { view, overlap, master, split, count };
    const products = mortarKernel().products({ context, turning: false }, pair, Math.max(...degrees));
    for (let a = 0; a < split; a++) {
      for (let b = 0; b < split; b++) own[a][b] += products[a * count + b];
      for (let b = 0; b < columns.length; b++) mixed[a][columns[b]] -= products[a * count + split + b];
    }
  }
  const mass = new Matrix(own);
  const [fit, weights, area] = [solve(mass, new Matrix(mixed)), mass.sum("row"), mass.sum()];
  return weights.map((weight, a) => ({
    weight,
    area,
    shares: new Map(masters.map((node, b) => [node, fit.get(a, b)])),
  }));
}

/**
 * A node without an area of its own, like the corner of a TRIA6, bears no force of a uniform stress: any mean will do.
 */
function follow(context: Context, node: number, votes: readonly Vote[]): Constraint[] {
  const totalOf = (key: "weight" | "area") => votes.reduce((sum, vote) => sum + vote[key], 0);
  const key = Math.abs(totalOf("weight")) > 0.01 * totalOf("area") ? "weight" : "area";
  const shares = new Map<number, number>();
  for (const vote of votes)
    for (const [other, share] of vote.shares)
      shares.set(other, (shares.get(other) ?? 0) + (share * vote[key]) / totalOf(key));
  const terms = [[node, -1], ...shares].filter(([, share]) => Math.abs(share) > 1e-13);
  const { fields, find } = context.unknowns;
  // A shell's rotations do not follow from those at other places.
  const names = fields.flatMap((field) => (field === rotation ? [] : field.components));
  return names
    .map((name) => terms.map(([one]) => find(one, name)))
    .filter((unknowns) => !unknowns.includes(-1))
    .map((unknowns) => ({ kind: "tie", unknowns, coefficients: terms.map(([, share]) => -share) }));
}
