import { Means, type NodePairing, openAt, reachOf, type Sites, Tractions } from "@fe/contact";
import { hasFriction } from "@fe/contact/internal";
import type { Closure, Context, Couplings, Restraint, State, TangentSink } from "@fe/model";
import type { Saved } from "@fe/model/internal";
import { type Layout, layOut, paired } from "./layout.ts";
import { Multipliers } from "./multipliers.ts";
import { nodeResults, type WornResult } from "./node-results.ts";
import type { ContinuousOptions } from "./options.ts";

/** A subdivision is laid anew once the slave has slid this share of a face from it, but only so often in a step. */
const STALE = 0.02;
const MOST_LAYOUTS = 2;

/**
 * The equations of a continuous zone. It needs the stiffness of the bodies, so it is built at the first trial state.
 */
export class SurfaceContact {
  /** Of the last converged state, for each slave node. */
  results: readonly WornResult[];
  private readonly multipliers: Multipliers;
  private readonly tractions: Tractions;
  private readonly resultsOf;
  private layout: Layout;
  private committed: Layout;
  private layouts = 0;
  private means!: Means;

  /** `nodes` pairs the slave's nodes, which serves the results and the subdivision. */
  constructor(
    private readonly context: Context,
    private readonly options: ContinuousOptions,
    private readonly nodes: NodePairing,
    unknowns: Sites["unknowns"],
    private readonly symmetric: boolean,
  ) {
    this.multipliers = new Multipliers(context, nodes, options.quadrature ?? {}, unknowns);
    this.tractions = new Tractions(context, options, this.multipliers, symmetric);
    this.layout = this.committed = layOut(context, options, this.multipliers, nodes);
    this.resultsOf = nodeResults(nodes, this.multipliers);
    this.results = nodes.initial.map(({ gap }) => ({ ...openAt(gap), wear: 0 }));
  }

  couplings(): Couplings[] {
    return this.tractions.couplings();
  }

  update(state: State): boolean {
    const { pairing, points } = this.layout;
    pairing.update(state, (q) => Number(points[q].indices.some((s) => this.tractions.isClosed(s))));
    this.means = new Means(pairing, points, state);
    return this.tractions.update(state, this.means, pairing.resolution);
  }

  /** The means stand in for the points, which may each sink in a little. */
  reach(increment: Float64Array, restraint: Restraint): number {
    const { pairing, points } = this.layout;
    const gapOf = (q: number) =>
      Math.min(...points[q].indices.map((s) => this.means.all[s]?.gap ?? Infinity)) -
      (this.options.roughness?.height ?? 0);
    return reachOf(pairing, increment, {
      restraint,
      gapOf,
      isClosed: (q) => points[q].indices.some((s) => this.tractions.acts(s)),
    });
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { tractions, means, options } = this;
    const sliding = hasFriction(options) || !!options.wear;
    if (tangent) means.differentiate(tangent, (s) => tractions.acts(s), sliding);
    const outcomes = tractions.assemble(state, residual, tangent);
    // While statuses change, the tractions are too far off to say how stiff their turning is.
    if (tangent) means.addTurning(tractions.settled ? outcomes : [], this.symmetric);
  }

  accept(state: State, restraint: Restraint): boolean {
    return this.tractions.accept(state, restraint, () => this.layout.pairing.accept(state) && this.acceptLayout(state));
  }

  commit(state: State): void {
    const { nodes, layout } = this;
    const outcomes = this.tractions.commit(state);
    nodes.update(state);
    nodes.warnOfImposedOverlap();
    this.results = this.resultsOf(state, this.means, outcomes, this.results);
    this.committed = layout;
    this.layouts = 0;
    for (const part of [nodes, layout.pairing]) part.commit();
  }

  closures(): Closure[] {
    return this.tractions.closures();
  }

  rollback(): void {
    this.layout = this.committed;
    this.layouts = 0;
    for (const part of [this.nodes, this.layout.pairing, this.tractions]) part.rollback();
  }

  save() {
    const { points, whole, pairing } = this.committed;
    return { results: this.results, tractions: this.tractions.save(), points, whole, pairing: pairing.save() };
  }

  restore({ results, tractions, points, whole, pairing }: Saved<SurfaceContact>): void {
    this.results = results;
    this.tractions.restore(tractions);
    this.layout = this.committed = paired(this.context, this.options, this.nodes, { points, whole });
    this.layout.pairing.restore(pairing);
  }

  private acceptLayout(state: State): boolean {
    const { nodes, options } = this;
    const { points, pairing, whole } = this.layout;
    const subdivided = (options.quadrature?.rule ?? "subdivided") === "subdivided" && options.sliding !== "small";
    if (!subdivided || this.layouts === MOST_LAYOUTS) return true;
    if (
      !points.some(
        ({ indices, face }, q) =>
          indices.every((s) => this.tractions.acts(s)) && (whole.has(face) || pairing.strayed(q) > STALE),
      )
    )
      return true;
    this.layouts++;
    nodes.update(state);
    this.layout = layOut(this.context, options, this.multipliers, nodes);
    this.layout.pairing.catchUp(state);
    return false;
  }
}
