import { cellLabel, nodesOf } from "@fe/mesh";
import { cellsAtNodes } from "@fe/mesh/internal";
import { type Context, InputError, type Vector } from "@fe/model";
import { dot, type Face, nodalNormals } from "@fe/model/internal";
import { View } from "../integration/view.ts";
import { cornersOf, MasterSurface } from "../search/master-surface.ts";

/** What a surface looks at: a point of the other body and, if that has a solid behind it, its outward normal. */
interface Witness {
  readonly point: ArrayLike<number>;
  readonly normal?: Vector;
}

/**
 * Turns the faces that have no solid behind them towards the other body, one connected patch at a time, whatever their
 * node order. Where nothing tells the sides apart, a patch keeps the side that most of its normals point to.
 */
export function turnTowards(
  context: Context,
  faces: readonly Face[],
  others: readonly Face[],
  otherNodes: Int32Array,
): Face[] {
  const turned = [...faces];
  if (faces.every(({ solids }) => solids > 0)) return turned;
  const { coordinates } = context.mesh;
  const witnesses = witnessesAt(context, others, otherNodes);
  for (const patch of alignedPatches(faces)) {
    const surface = new MasterSurface([...patch.values()], coordinates);
    let vote = 0;
    for (const { point, normal } of witnesses) {
      const foot = surface.nearest(point);
      if (!foot) continue;
      const size = surface.size(foot.face);
      const above = dot(foot.normal, foot.offset);
      const opinion = normal ? -dot(normal, foot.normal) : Math.abs(above) > 1e-6 * size ? above / foot.distance : 0;
      vote += opinion / (foot.distance + 0.1 * size) ** 4;
    }
    const sign = Math.sign(vote || [...patch.values()].reduce((sum, face) => sum + face.sign, 0.5));
    for (const [f, face] of patch) turned[f] = { ...face, sign: face.sign === sign ? 1 : -1 };
  }
  return turned;
}

/** A bare node of a solid stands for a point a little inside it. */
function witnessesAt({ mesh, parts }: Context, faces: readonly Face[], nodes: Int32Array): Witness[] {
  const normals = nodalNormals(
    faces.filter(({ solids }) => solids > 0),
    mesh.coordinates,
  );
  const around = cellsAtNodes(mesh, Int32Array.from(parts.flatMap(({ solid, cells }) => (solid ? [...cells] : []))));
  return Array.from(nodes, (node) => {
    const normal = normals.get(node);
    const near = normal
      ? []
      : [...around.cells.subarray(around.offsets[node], around.offsets[node + 1])].flatMap((cell) => [
          ...nodesOf(mesh, cell),
        ]);
    const point = [0, 1, 2].map((i) => {
      const own = mesh.coordinates[3 * node + i];
      return near.reduce((sum, other) => sum + (0.5 * (mesh.coordinates[3 * other + i] - own)) / near.length, own);
    });
    return { point, normal };
  });
}

/** The connected patches of faces without a solid, by index, with signs that agree across every shared side. */
function alignedPatches(faces: readonly Face[]): Map<number, Face>[] {
  // Two faces agree if they run along their shared side in opposite senses, or if one edge ends where the other starts.
  const sidesOf = (face: Face) =>
    cornersOf(face).map((node, k, corners) => {
      if (corners.length === 2) return { key: `${node}`, sense: k === 0 ? 1 : -1 };
      const next = corners[(k + 1) % corners.length];
      return { key: `${Math.min(node, next)} ${Math.max(node, next)}`, sense: node < next ? 1 : -1 };
    });
  const waiting = new Set([...faces.keys()].filter((f) => faces[f].solids === 0));
  const users = new Map<string, { f: number; sense: number }[]>();
  for (const f of waiting)
    for (const { key, sense } of sidesOf(faces[f])) users.set(key, [...(users.get(key) ?? []), { f, sense }]);

  const patches: Map<number, Face>[] = [];
  for (const first of waiting) {
    const patch = new Map([[first, faces[first]]]);
    for (const [own, face] of patch) {
      waiting.delete(own);
      for (const { key, sense } of sidesOf(face)) {
        for (const other of users.get(key) ?? []) {
          if (!patch.has(other.f))
            patch.set(other.f, { ...faces[other.f], sign: face.sign * sense * other.sense < 0 ? 1 : -1 });
        }
      }
    }
    patches.push(patch);
  }
  return patches;
}

/** Warns if one surface of a zone stands close behind a shell of the other, where it would pass through unseen. */
export function warnOfSecondSide(
  { mesh, warn }: Context,
  { slaveFaces, masterFaces }: Record<"slaveFaces" | "masterFaces", readonly Face[]>,
): void {
  for (const [own, others] of [
    [slaveFaces, masterFaces],
    [masterFaces, slaveFaces],
  ]) {
    const sheets = own.filter(({ solids, part }) => solids === 0 && part?.sheet);
    if (sheets.length === 0) continue;
    const surface = new MasterSurface(sheets, mesh.coordinates);
    for (const face of others) {
      const { origin, direction } = new View(face, mesh.coordinates);
      const foot = surface.nearest(origin);
      const near = foot && foot.outside < 1e-6 && foot.distance < surface.size(foot.face);
      if (!near || dot(foot.normal, foot.offset) >= 0 || dot(foot.normal, direction) < 0.5) continue;
      const cure = 'give each side a zone, or use the formulation "lac"';
      warn(`element ${cellLabel(mesh, face.cell)} faces the second side of a shell, which it cannot touch: ${cure}`);
      return;
    }
  }
}

/** Complains of a zone that could never act as it stands, from what holds at every place of its slave at the start. */
export function checkSides(
  context: Context,
  everywhere: { readonly pulled: boolean; readonly averted: boolean },
): void {
  if (everywhere.pulled)
    throw new InputError("the normal points into the master, but must be the direction in which it pushes");
  if (everywhere.averted)
    context.warn("the master turns its back on the slave everywhere: is it the far side of its body?");
}
