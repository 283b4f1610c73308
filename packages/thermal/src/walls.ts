import { MasterSurface, subdividedRule } from "@fe/contact/internal";
import { cellLabel, type Selection } from "@fe/mesh";
import { type Context, InputError, requireCells, type State, type Term } from "@fe/model";
import { addProduct, dot, type Face, facePointAt, facesOf, requireOutside } from "@fe/model/internal";
import { temperature, temperatureFinder } from "./temperature.ts";

/** A point of the slave wall, and the one that it faces. */
export interface WallPoint {
  readonly face: Face;
  readonly xi: Float64Array;
  /** In the undeformed mesh. */
  readonly position: readonly number[];
  readonly area: number;
  /** Those of its face and then of the other, and their shares in the difference of the two temperatures. */
  readonly unknowns: Int32Array;
  readonly shares: Float64Array;
}

/**
 * Two walls between which heat passes in proportion to the difference of their temperatures. Their meshes need not
 * match.
 */
export class Walls {
  readonly slaves: readonly Face[];
  points: readonly WallPoint[] = [];
  /** The conductance at each point. */
  conductances: readonly number[] = [];
  private readonly masters: readonly Face[];
  private readonly find;

  constructor(
    private readonly context: Context,
    slave: Selection,
    master: Selection,
  ) {
    const { mesh, dimension } = context;
    const [own, other] = [slave, master].map((on) => requireCells(mesh, on, dimension - 1));
    const others = new Set(other);
    const shared = own.find((cell) => others.has(cell));
    if (shared !== undefined) throw new InputError(`element ${cellLabel(mesh, shared)} is in both walls`);
    [this.slaves, this.masters] = [own, other].map((cells) => facesOf(context, cells));
    this.find = temperatureFinder(context);
    for (const { nodes } of [...this.slaves, ...this.masters]) this.find(nodes);
    requireOutside(mesh, [...this.slaves, ...this.masters]);
  }

  /** Cuts each slave face along the master's edges, so that a uniform flux passes exactly. Nodes lie at `positions`. */
  pair(positions: Float64Array, searchDistance = Infinity): void {
    const { mesh, axisymmetric } = this.context;
    const surface = new MasterSurface(this.masters, positions);
    const footOf = (face: Face, xi: Float64Array, limit: number) =>
      surface.cheapest(facePointAt(face, positions, false, xi, 0).position, limit, ({ distance }) => distance);
    this.points = this.slaves.flatMap((face) => {
      const { order, centre, family } = face.reference;
      const distance = Math.min(searchDistance, footOf(face, centre, Infinity)?.distance ?? 0);
      const degree = (family === "quadrangle" ? 4 : 2) * order + Number(axisymmetric);
      return (subdividedRule(face, surface, degree, distance) ?? []).flatMap((point) => {
        const xi = Float64Array.from(point.xi);
        const foot = point.overhangs ? undefined : footOf(face, xi, searchDistance);
        if (!foot) return [];
        const { shape, position, area } = facePointAt(face, mesh.coordinates, axisymmetric, xi, point.weight);
        const unknowns = this.find(Int32Array.of(...face.nodes, ...this.masters[foot.face].nodes));
        return [
          { face, xi, position, area, unknowns, shares: Float64Array.of(...shape, ...foot.shape.map((n) => -n)) },
        ];
      });
    });
  }

  /** All of a term but its `tangent`. `follow` sets the conductances of a state. */
  members(follow: (state: State) => void): Term {
    const flowAt = ({ area, unknowns, shares }: WallPoint, q: number, { values }: State) =>
      area *
      this.conductances[q] *
      dot(
        shares,
        Array.from(unknowns, (unknown) => values[unknown] - values[unknowns[0]]),
      );
    return {
      couplings: () => this.points.map(({ unknowns }) => ({ size: unknowns.length, unknowns })),
      assemble: (state, residual, tangent) => {
        this.points.forEach((point, q) => {
          const { area, unknowns, shares } = point;
          const flow = flowAt(point, q, state);
          for (const [a, unknown] of unknowns.entries()) residual[unknown] += shares[a] * flow;
          if (!tangent) return;
          const matrix = new Float64Array(shares.length ** 2);
          addProduct(matrix, shares.length, area * this.conductances[q], shares, 0, shares, 0);
          tangent.add(unknowns, matrix);
        });
      },
      supplies: [{ field: temperature, cells: [...this.slaves, ...this.masters].map(({ cell }) => cell) }],
      update(state) {
        follow(state);
        return true;
      },
      totals: (state) => {
        // The unloaded start comes before the first time at which a coefficient must have a value.
        if (state.loadFactor === 0) return { heatFlow: 0 };
        follow(state);
        return { heatFlow: this.points.reduce((sum, point, q) => sum + flowAt(point, q, state), 0) };
      },
    };
  }
}
