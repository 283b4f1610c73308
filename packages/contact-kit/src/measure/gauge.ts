import type { Mesh } from "@fe/mesh";
import { dot, type Vector } from "@fe/model";
import type { Formulation } from "../formulation.ts";
import type { ContactProblem } from "../problem/problem.ts";
import { asSeen, type Facet, facetsOf } from "./facet.ts";
import { feetFinder, otherSides } from "./nearest.ts";
import { type Blend, nodeSites, patchSites, type Site, weightedSites } from "./sites.ts";
import { combine, directionOf, distance, gather, lengthOf, plus, tangential } from "./vectors.ts";

/** How a point of the slave lies on the master at the end of a step. */
interface Lie {
  /** Negative in overlap. */
  readonly gap: number;
  /** The master's, outwards. */
  readonly normal: Vector;
  /** The angle by which another normal is as good: on an edge of the master, or across a site. */
  readonly normalDoubt: number;
  /** Of the slave over the master, in this step. */
  readonly slip: Vector;
  /** The length by which another slip is as good. */
  readonly slipDoubt: number;
}

/** What the kit finds at a site. */
export interface Reading extends Lie {
  readonly node: number;
  /** On the slave. */
  readonly force: Vector;
  /** The least gap of all the sites that have a part in that force. */
  readonly leastGap: number;
}

/** Reads the gaps, slips and forces of one solution in a formulation's measure, step after step. */
export class Gauge {
  private readonly sites: readonly Site[];
  private readonly points: readonly Blend[];
  private readonly master: readonly Facet[];
  private displacements: Float64Array;
  private lies?: ReadonlyMap<Blend, Lie>;

  /** `mesh` is the one that the formulation has prepared. Facets count as equally near within the length `tie`. */
  constructor(
    { measure, cornersOnly = [] }: Pick<Formulation, "measure" | "cornersOnly">,
    { zone, traits, mesh: userMesh }: ContactProblem,
    private readonly mesh: Mesh,
    private readonly tie: number,
  ) {
    const { coordinates } = mesh;
    const surface = { facets: facetsOf(mesh, zone.slave), coordinates, axisymmetric: traits.space === "axisymmetric" };
    const seen = (facet: Facet) => asSeen(facet, cornersOnly);
    const sitesBy = { node: nodeSites, weighted: weightedSites, patch: patchSites };
    this.sites = sitesBy[measure](surface, seen, facetsOf(userMesh, zone.slave));
    this.points = [...new Set(this.sites.flatMap(({ samples }) => samples.map(({ point }) => point)))];
    this.master = facetsOf(mesh, zone.master).map(seen);
    this.displacements = new Float64Array(coordinates.length);
    this.lies = this.advance(this.displacements);
  }

  /** Moves on to the next converged state. Both fields have three values for each node. */
  read(displacements: Float64Array, forces: Float64Array): Reading[] {
    const lies = this.advance(displacements);
    [this.lies, this.displacements] = [lies, displacements];
    const means = this.sites.map(({ node, samples }) => ({
      node,
      ...meanOf(
        samples.flatMap(({ point }) => lies.get(point) ?? []),
        samples.map(({ share }) => share),
      ),
    }));
    return this.sites.map(({ force, neighbours }, s) => {
      const mean = means[s];
      const around = neighbours ? means.filter(({ node }) => neighbours.has(node)) : [mean];
      return {
        ...mean,
        force: gather(forces, force.nodes, force.weights),
        leastGap: Math.min(...around.map(({ gap }) => gap)),
        slipDoubt: Math.max(...around.map(({ slip, slipDoubt }) => slipDoubt + distance(slip, mean.slip))),
      };
    });
  }

  private advance(displacements: Float64Array): Map<Blend, Lie> {
    const positions = this.mesh.coordinates.map((x, k) => x + displacements[k]);
    const step = displacements.map((u, k) => u - this.displacements[k]);
    const feetOf = feetFinder(this.master, positions);
    const lieOf = (point: Blend): Lie => {
      const position = gather(positions, point.nodes, point.weights);
      const [nearest, ...others] = feetOf(position, this.tie);
      // The many points of a mean cover both sides of a corner by themselves.
      if (point.nodes.length === 1) others.push(...otherSides(this.master, positions, position, nearest));
      const { facet, shape, normal, gap } = nearest;
      const normalDoubt = Math.max(0, ...others.map((other) => distance(other.normal, normal)));
      const motion = plus(gather(step, point.nodes, point.weights), -1, gather(step, facet.nodes, shape));
      // A point that came from across a gap has slid or not, according to which normal it is taken to have followed.
      const before = this.lies?.get(point);
      const turn = before ? distance(before.normal, normal) + before.normalDoubt : 0;
      const slipDoubt = Math.abs(before?.gap ?? 0) * turn + lengthOf(motion) * normalDoubt;
      return { gap, normal, normalDoubt, slip: tangential(motion, normal), slipDoubt };
    };
    return new Map(this.points.map((point) => [point, lieOf(point)]));
  }
}

function meanOf(lies: readonly Lie[], shares: readonly number[]): Lie {
  const mean = (read: (lie: Lie) => number) => dot(lies.map(read), shares);
  const meanVector = (read: (lie: Lie) => Vector) => combine(lies.map(read), shares);
  const normal = directionOf(meanVector((lie) => lie.normal));
  return {
    gap: mean((lie) => lie.gap),
    normal,
    normalDoubt: Math.max(...lies.map((lie) => lie.normalDoubt + distance(lie.normal, normal))),
    slip: meanVector((lie) => lie.slip),
    slipDoubt: mean((lie) => lie.slipDoubt),
  };
}
