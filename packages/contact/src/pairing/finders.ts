import type { Vector } from "@fe/model";
import { dot, type Face, unitVector } from "@fe/model/internal";
import { Chart } from "../geometry/chart.ts";
import { type Foot, MasterSurface } from "../search/master-surface.ts";
import type { GapOptions } from "../zone/options.ts";
import { chooseFace, isAverted, slackOf } from "./choose-face.ts";
import type { Match } from "./pair.ts";

/** A way to find the foot of a slave point on the master. */
export interface Finder {
  /** The master has moved. */
  refit?(): void;
  find(point: ArrayLike<number>, slaveNormal: Vector | undefined, before: Match | undefined): Foot;
}

export function finderFor(master: MasterSurface, { pairing, direction }: GapOptions): Finder {
  if (direction) return alongDirection(master, unitVector(direction, "direction"));
  if (pairing === "nearest-node") return nearestNode(master);
  return { find: (point, slaveNormal, before) => chooseFace(master, point, slaveNormal, before) };
}

const chart = new Chart();

/** A foot that is put at other coordinates of its face. */
function movedTo(foot: Foot, face: Face, positions: Float64Array, point: ArrayLike<number>, xi: Foot["xi"]): Foot {
  chart.at(face, positions, xi);
  const [x, y, z] = chart.position;
  const offset: Vector = [point[0] - x, point[1] - y, face.reference.dimension === 1 ? 0 : point[2] - z];
  const shape = chart.shape.slice(0, face.nodes.length);
  return { ...foot, xi, shape, offset, distance: Math.hypot(...offset), normal: chart.normal(face.sign) };
}

/** The nearest node of the nearest face. The gap jumps between two nodes, so a point leaves its node reluctantly. */
function nearestNode(master: MasterSurface): Finder {
  return {
    find(point, slaveNormal, before) {
      const at = (foot: Foot, xi: Foot["xi"]) => movedTo(foot, master.faces[foot.face], master.positions, point, xi);
      const foot = chooseFace(master, point, slaveNormal, before);
      const { nodes, dimension, nodeCount } = master.faces[foot.face].reference;
      const atNodes = Array.from({ length: nodeCount }, (_, a) =>
        at(foot, [nodes[a * dimension], dimension > 1 ? nodes[2 * a + 1] : 0]),
      );
      const nearest = atNodes.reduce((best, other) => (other.distance < best.distance ? other : best));
      const kept = before && at(master.project(point, before.nearest.face), before.nearest.xi);
      return kept && kept.distance <= nearest.distance + slackOf(before) * master.size(foot.face) ? kept : nearest;
    },
  };
}

/**
 * Seen along the direction, a point lies on the faces that its line meets. So the search runs on a flattened master.
 */
function alongDirection(master: MasterSurface, direction: Vector): Finder {
  const flatten = (point: ArrayLike<number>) => direction.map((d, i) => point[i] - dot(direction, point) * d);
  const positions = master.positions.slice();
  const shadow = () => {
    for (const { nodes } of master.faces)
      for (const node of nodes) positions.set(flatten(master.positions.subarray(3 * node)), 3 * node);
  };
  shadow();
  const flat = new MasterSurface(master.faces, positions);
  return {
    refit() {
      shadow();
      flat.refit();
    },
    find(point, slaveNormal, before) {
      const lifted = (foot: Foot) => movedTo(foot, master.faces[foot.face], master.positions, point, foot.xi);
      // Of several faces on the line the nearest wins, and one that is seen edge on never does.
      const cost = (foot: Foot) => {
        const real = lifted(foot);
        const useless = isAverted(real, slaveNormal) || Math.abs(dot(real.normal, direction)) < 1e-6;
        return foot.distance + 1e-6 * real.distance + (useless ? 10 * master.size(foot.face) : 0);
      };
      const seen = flatten(point);
      const known = flat.project(seen, before?.nearest.face ?? 0);
      const limit = cost(known) - (before ? slackOf(before) * master.size(known.face) : 0);
      return lifted(flat.cheapest(seen, limit, cost, known.face) ?? known);
    },
  };
}
