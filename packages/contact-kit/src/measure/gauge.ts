import type { Mesh } from "@fe/mesh";
import type { Vector } from "@fe/model";
import { dot } from "@fe/model/internal";
import type { Formulation } from "../formulation.ts";
import type { ContactProblem } from "../problem/problem.ts";
import { asSeen, cornersOf, type Facet, facetsOf } from "./facet.ts";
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

/** What a formulation tells of its patches, as three values for each cell. Nodes cannot show it. */
export interface Offered {
  /** The mean displacement that an enrichment adds to the nodes'. */
  readonly bulges?: Float64Array;
  readonly forces?: Float64Array;
}

/** Reads the gaps, slips and forces of one solution in a formulation's measure, step after step. */
export class Gauge {
  private readonly sites: readonly Site[];
  private readonly master: readonly Facet[];
  private readonly patchOf: ReadonlyMap<Blend, number | undefined>;
  private displacements: Float64Array;
  private bulges?: Float64Array;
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
    this.patchOf = new Map(this.sites.flatMap(({ samples, cell }) => samples.map(({ point }) => [point, cell])));
    this.master = facetsOf(mesh, zone.master).map(seen);
    this.displacements = new Float64Array(coordinates.length);
    this.lies = this.advance(this.displacements);
  }

  /** Moves on to the next converged state. Both fields have three values for each node. */
  read(displacements: Float64Array, forces: Float64Array, offered: Offered = {}): Reading[] {
    const lies = this.advance(displacements, offered.bulges);
    [this.lies, this.displacements, this.bulges] = [lies, displacements, offered.bulges];
    const means = this.sites.map(({ node, samples }) => ({
      node,
      ...meanOf(
        samples.flatMap(({ point }) => lies.get(point) ?? []),
        samples.map(({ share }) => share),
      ),
    }));
    return this.sites.map(({ force, neighbours, cell }, s) => {
      const mean = means[s];
      const around = neighbours ? means.filter(({ node }) => neighbours.has(node)) : [mean];
      return {
        ...mean,
        force:
          offered.forces && cell !== undefined
            ? gather(offered.forces, [cell])
            : gather(forces, force.nodes, force.weights),
        leastGap: Math.min(...around.map(({ gap }) => gap)),
        slipDoubt: Math.max(...around.map(({ slip, slipDoubt }) => slipDoubt + distance(slip, mean.slip))),
      };
    });
  }

  /**
   * The largest nodal force that the `readings`, spread evenly over their patches, do not explain, beyond what the
   * turning of the normal across each allows. It is how forces that a formulation offers are held to those that act.
   */
  unexplained(readings: readonly Reading[], forces: Float64Array): number {
    const left = new Map<number, { force: Vector; doubt: number }>();
    this.sites.forEach(({ samples }, s) => {
      const { force, normalDoubt } = readings[s];
      for (const { point, share } of samples) {
        for (let a = 0; a < point.nodes.length; a++) {
          const [node, part] = [point.nodes[a], share * point.weights[a]];
          const rest = left.get(node) ?? { force: gather(forces, [node]), doubt: 0 };
          const doubt = rest.doubt + Math.abs(part) * normalDoubt * lengthOf(force);
          left.set(node, { force: plus(rest.force, -part, force), doubt });
        }
      }
    });
    return Math.max(...Array.from(left.values(), ({ force, doubt }) => lengthOf(force) - doubt));
  }

  private advance(displacements: Float64Array, bulges?: Float64Array): Map<Blend, Lie> {
    const positions = this.mesh.coordinates.map((x, k) => x + displacements[k]);
    const step = displacements.map((u, k) => u - this.displacements[k]);
    const feetOf = feetFinder(this.master, positions);
    const lieOf = (point: Blend): Lie => {
      const cell = this.patchOf.get(point);
      const [bulge, earlier] = [bulges, this.bulges].map(
        (field): Vector => (field && cell !== undefined ? gather(field, [cell]) : [0, 0, 0]),
      );
      const position = plus(gather(positions, point.nodes, point.weights), 1, bulge);
      const [nearest, ...others] = feetOf(position, this.tie);
      // The many points of a mean cover both sides of a corner by themselves.
      if (point.nodes.length === 1) others.push(...otherSides(this.master, positions, position, nearest));
      const { facet, shape, normal, gap } = nearest;
      const normalDoubt = Math.max(0, ...others.map((other) => distance(other.normal, normal)));
      const own = plus(gather(step, point.nodes, point.weights), 1, plus(bulge, -1, earlier));
      const motion = plus(own, -1, gather(step, facet.nodes, shape));
      // A point that came from across a gap has slid or not, according to which normal it is taken to have followed.
      const before = this.lies?.get(point);
      const turn = before ? distance(before.normal, normal) + before.normalDoubt : 0;
      // The slip of a patch may be given in the frame that the master has turned to.
      const spin = cell === undefined ? 0 : spinOf(facet, positions, step);
      const slipDoubt = Math.abs(before?.gap ?? 0) * turn + lengthOf(motion) * (normalDoubt + spin);
      return { gap, normal, normalDoubt, slip: tangential(motion, normal), slipDoubt };
    };
    return new Map(Array.from(this.patchOf.keys(), (point) => [point, lieOf(point)]));
  }
}

/** A bound on the angle by which a `step` has turned a facet. */
function spinOf(facet: Facet, positions: Float64Array, step: Float64Array): number {
  const { nodes } = cornersOf(facet);
  const sideOf = (field: Float64Array, a: number) => gather(field, [nodes[a], nodes[(a + 1) % nodes.length]], [1, -1]);
  return Math.max(...Array.from(nodes, (_, a) => lengthOf(sideOf(step, a)) / lengthOf(sideOf(positions, a))));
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
