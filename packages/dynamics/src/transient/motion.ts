import { diagonalOf, multiply, multiplyTransposed, type SparseMatrix } from "@fe/linalg";
import type { MassKind, State, Term } from "@fe/model";
import { addScaled, dot, type Residual, type Saved } from "@fe/model/internal";
import type { Run } from "@fe/nonlinear/internal";
import { dampingOf, massOf, reduced, sumOf } from "../matrices.ts";
import { blended } from "../vectors.ts";
import { impactOf } from "./impact.ts";
import { type Inertia, incrementOf, type Outset } from "./inertia.ts";
import { accelerationOf } from "./initial.ts";
import { type Forces, forcesOf, Ledger } from "./ledger.ts";
import type { Rule } from "./scheme.ts";

/** All that a transient knows beside the state: its rates, its forces and its energies. */
export class Motion {
  outset!: Outset;
  /** Of contact, in the last step. */
  impulse: Float64Array;
  private forces: Forces;
  private initial = 0;
  private readonly ledger = new Ledger();
  /** All but the inertia. */
  private readonly terms: readonly Term[];
  private readonly mass: SparseMatrix;
  private readonly freeMass: SparseMatrix;
  /** The terms whose damping turns with them, and the damping of the others. */
  private readonly turning: readonly Term[];
  private readonly steady: SparseMatrix;

  /** The system must be at `rest`. Its terms end with the inertia. */
  constructor(
    private readonly run: Run,
    private readonly inertia: Inertia,
    private readonly rule: Rule,
    private readonly kind: MassKind,
    rest: State,
  ) {
    const { system } = run;
    this.terms = system.terms.slice(0, system.terms.indexOf(inertia));
    this.mass = massOf(system, kind);
    this.freeMass = reduced(system, this.mass);
    this.turning = this.terms.filter(({ tangent, rayleigh }) => tangent?.geometric && rayleigh?.stiffness);
    const others = this.terms.filter((term) => !this.turning.includes(term));
    this.steady = dampingOf(system, others, rest, kind);
    this.impulse = rest.values;
    this.forces = forcesOf([], { values: rest.values, scales: rest.values });
  }

  /** Notes a state that has been reached at no speed. */
  settle(state: State, residual: Residual): void {
    const forces = {
      ...forcesOf(this.terms, residual),
      supports: this.run.system.reduction.reactions(residual.values),
    };
    this.ledger.add(this.forces, forces, incrementOf(state));
    this.forces = forces;
  }

  /** Sets off from the settled state, under the loads of its time. Returns the residual that gives its reactions. */
  start(state: State, velocity: Float64Array): Float64Array {
    const { system } = this.run;
    const { mass, freeMass, rule } = this;
    const { parts, loads } = forcesOf(this.terms, system.residual(state));
    const damping = this.dampingAt(state);
    const [dampers, { contact }] = [multiply(damping, velocity), this.forces];
    const balance = blended([1, 1, 1, 1], [parts, loads, dampers, contact]);
    const acceleration = accelerationOf(system, freeMass, balance);
    const forces = blended([1, rule.impulsive ? -1 : 0], [balance, contact]);
    // What has no mass would never get over a force that starts unbalanced.
    const [unbalanced, diagonal] = [multiplyTransposed(system.reduction.basis, balance), diagonalOf(freeMass)];
    for (const [i, unknown] of system.reduction.free.entries()) if (diagonal[i] === 0) forces[unknown] -= unbalanced[i];
    addScaled(balance, 1, multiply(mass, acceleration));
    this.forces = { parts, loads, contact, dampers, supports: system.reduction.reactions(balance) };
    this.outset = { mass, damping, velocity, acceleration, forces };
    this.initial = -this.energies().numerical;
    return balance;
  }

  begin(timeStep: number): void {
    if (this.inertia.begin(this.rule, this.outset, timeStep)) this.run.system.weigh(this.rule.weight);
  }

  /** Follows a step that has just been committed. Returns the residual that gives its reactions. */
  end(state: State, residual: Residual): Float64Array {
    const { mass, rule, ledger } = this;
    const { reactions } = this.run.system.reduction;
    const { velocity, acceleration } = this.inertia.ratesAt(state);
    const balance = blended([1 / (rule.weight + rule.lag)], [residual.values]);
    const found = forcesOf(this.terms, residual);
    const forces = { ...found, dampers: multiply(this.outset.damping, velocity), supports: reactions(balance) };
    ledger.add(this.forces, forces, incrementOf(state), rule.impulsive);
    this.impulse = blended([-state.timeStep], [found.contact]);

    const impact = rule.impulsive ? impactOf(this.run, this.freeMass, velocity) : undefined;
    if (impact) {
      const { change, impulse } = impact;
      const held = blended([1, -1], [multiply(mass, change), impulse]);
      ledger.addImpact(impulse, reactions(held), blended([1, 0.5], [velocity, change]));
      addScaled(velocity, 1, change);
      addScaled(acceleration, 1 / state.timeStep, change);
      addScaled(balance, 1 / state.timeStep, held);
      addScaled(this.impulse, 1, impulse);
    }
    const damping = this.dampingAt(state);
    this.forces = { ...forces, dampers: multiply(damping, velocity) };
    const { parts, loads, dampers, contact } = this.forces;
    const lagging = blended([1, 1, 1, rule.impulsive ? 0 : 1], [parts, loads, dampers, contact]);
    this.outset = { mass, damping, velocity, acceleration, forces: lagging };
    return balance;
  }

  save() {
    const { impulse, forces, initial, ledger, inertia, outset } = this;
    const { mass: _, damping: __, ...rates } = outset;
    return { impulse, forces, initial, rates, works: { ...ledger.works }, timeStep: inertia.timeStep };
  }

  /** The system must have been restored to the `state`. */
  restore({ impulse, forces, initial, rates, works, timeStep }: Saved<Motion>, state: State): void {
    [this.impulse, this.forces, this.initial] = [impulse, forces, initial];
    Object.assign(this.ledger.works, works);
    this.outset = { ...rates, mass: this.mass, damping: this.dampingAt(state) };
    if (timeStep) this.begin(timeStep);
  }

  /** Leaves what earlier solutions have dissipated out of the energies. */
  countFromHere(): void {
    this.ledger.works.earlier = this.plastic();
  }

  energies(): Record<string, number> {
    return this.ledger.totals(this.initial, this.kinetic(), this.plastic() - this.ledger.works.earlier);
  }

  private plastic(): number {
    return this.terms.reduce((sum, term) => sum + (term.dissipated?.() ?? 0), 0);
  }

  private kinetic(): number {
    const { velocity } = this.outset;
    return dot(velocity, multiply(this.mass, velocity)) / 2;
  }

  /** A stiffness that stayed as it was would brake a rigid rotation. */
  private dampingAt(state: State): SparseMatrix {
    const { steady, turning } = this;
    return turning.length === 0 ? steady : sumOf([steady, dampingOf(this.run.system, turning, state, this.kind)]);
  }
}
