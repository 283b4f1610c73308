import { cellLabel, nodesOf } from "@fe/mesh";
import {
  type Context,
  displacement,
  type Given,
  rotation,
  type State,
  StepFailure,
  type TangentSink,
  toChart,
  type Vector,
  valueAt,
} from "@fe/model";
import { type Kernels, Scratch } from "../kernels.ts";
import type { RecalledPoint } from "../section/outputs.ts";
import type { Section } from "../section/section.ts";
import type { CellGeometry } from "./cell-geometry.ts";
import { CellMotion } from "./cell-motion.ts";
import { Drilling } from "./drilling.ts";
import { SampledStrains } from "./sampled-strains.ts";
import { D1, D2, dotAt, X1, X2 } from "./station.ts";

/** The cells of one type in a shell, and the loops over them. */
export class Block {
  /** The unknowns of each cell, `size` at a time: the translations of its rim, then the rotations of all its nodes. */
  readonly unknowns: Int32Array;
  readonly size: number;
  private readonly kernels: Kernels;
  private readonly motion: CellMotion;
  private readonly sampled: SampledStrains;
  private readonly drilling: Drilling;
  /** The undeformed cells, kept where the tangent will be renewed often. */
  private readonly records?: Float64Array[];
  private readonly heatings: readonly (readonly Given[])[];
  /** The sampled strains, the forces that do work on them, and the derivative of those. */
  private readonly strains: Float64Array;
  private readonly stresses: Float64Array;
  private readonly moduli: Float64Array;
  /** B: a row for each sampled strain. */
  private readonly slopes: Float64Array;
  private readonly forces: Float64Array;
  private readonly matrix: Float64Array;
  private readonly work: Record<"nodal" | "forces" | "samples" | "scalars" | "half", Float64Array>;

  constructor(
    private readonly context: Context,
    readonly cells: Int32Array,
    private readonly geometry: CellGeometry,
    readonly section: Section,
    private readonly traits: { readonly large: boolean; readonly symmetric: boolean },
  ) {
    const [translations, rotations] = [displacement, rotation].map((field) => context.unknowns.table(field));
    const size = geometry.nodal.length;
    this.size = size;
    this.unknowns = new Int32Array(cells.length * size);
    cells.forEach((cell, c) => {
      const nodes = [...nodesOf(context.mesh, cell)];
      const of = (table: Int32Array, some: number[]) =>
        some.flatMap((node) => [...table.subarray(3 * node, 3 * node + 3)]);
      this.unknowns.set([...of(translations, nodes.slice(0, -1)), ...of(rotations, nodes)], c * size);
    });
    if (traits.large) this.records = [];
    this.motion = new CellMotion(context, geometry, traits.large);
    this.sampled = new SampledStrains(geometry);
    this.drilling = new Drilling(geometry, this.motion, section.shear);
    this.heatings = ["temperatureRise", "temperatureGradient"].map((name) =>
      context.givens.filter((given) => given.name === name),
    );
    const { count } = this.sampled;
    const { kernels, take } = new Scratch(`block of ${geometry.rule.cell.type}`);
    this.kernels = kernels;
    [this.strains, this.stresses, this.moduli] = [count, count, count * count].map(take);
    [this.slopes, this.forces, this.matrix] = [size * count, size, size * size].map(take);
    this.work = {
      nodal: take(size),
      forces: take(size),
      samples: take(count),
      half: take(size * count),
      scalars: take((size / 3) ** 2),
    };
  }

  assemble(state: State, residual: Float64Array, tangent?: TangentSink): void {
    const { forces, matrix, motion, size } = this;
    const { large } = this.traits;
    const calm = tangent && large ? this.context.orientations.calmOf(state) : 1;
    for (let c = 0; c < this.cells.length; c++) {
      const unknowns = this.unknownsOf(c);
      this.visit(c);
      const predicts = !!tangent && large && this.predict(unknowns, state);
      this.respond(c, state, !!tangent);
      this.fillForces(forces);
      motion.toMoments(forces);
      if (tangent) {
        this.fillMatrix();
        if (predicts) this.takePredictedStresses();
        if (large) this.addGeometric(calm);
        else motion.toSpins(matrix);
      }
      const drilled = this.work.nodal.fill(0);
      this.drilling.add(c, drilled, tangent && matrix);
      for (let k = 0; k < size; k++) {
        forces[k] += drilled[k];
        this.work.forces[k] += drilled[k];
      }
      motion.turns.forEach(({ psi }, a) => {
        toChart(psi, this.spinOf(a), forces);
        if (tangent) toChart(psi, this.spinOf(a), this.work.forces, matrix);
      });
      for (let k = 0; k < size; k++) residual[unknowns[k]] += forces[k];
      tangent?.add(unknowns, matrix);
    }
  }

  geometricStiffness(state: State, sink: TangentSink): void {
    for (let c = 0; c < this.cells.length; c++) {
      this.visit(c);
      this.respond(c, state, false);
      this.matrix.fill(0);
      this.addGeometric();
      for (let a = 0; a < this.geometry.nodes.length; a++)
        toChart(this.motion.turns[a]?.psi ?? [0, 0, 0], this.spinOf(a), this.work.forces, this.matrix);
      sink.add(this.unknownsOf(c), this.matrix);
    }
  }

  /** Takes up the cell at index `c` in a committed state, and returns what takes up each of its points. */
  recall(c: number, state: State): (q: number) => RecalledPoint {
    const { geometry } = this;
    this.visit(c);
    this.strain(c, state);
    return (q) => {
      this.moveTo(c, q, state);
      const [point, { rest, change }, moved] = [geometry.points[q], geometry.full[q], Number(this.traits.large)];
      const axisAt = (z: number, x: number, d: number): Vector => {
        const part = (i: number) => rest[3 * x + i] + moved * (change[3 * x + i] + z * change[3 * d + i]);
        return [part(0), part(1), part(2)];
      };
      return { index: c * geometry.full.length + q, point, axesAt: (z) => [axisAt(z, X1, D1), axisAt(z, X2, D2)] };
    };
  }

  unknownsOf(c: number): Int32Array {
    return this.unknowns.subarray(c * this.size, (c + 1) * this.size);
  }

  private visit(c: number): void {
    const { geometry, records } = this;
    if (records?.[c]) geometry.resume(this.cells[c], records[c]);
    else geometry.visit(this.cells[c]);
    if (records) records[c] ??= geometry.record.slice();
    this.sampled.visit();
  }

  private spinOf(a: number): number {
    return 3 * (this.geometry.rule.rim + a);
  }

  /** Bᵀ times the stresses. */
  private fillForces(out: Float64Array): void {
    this.kernels.combineRows(
      this.slopes.byteOffset,
      this.stresses.byteOffset,
      out.byteOffset,
      this.sampled.count,
      this.size,
    );
  }

  /** Bᵀ M B, where the moduli M are stored by columns. */
  private fillMatrix(): void {
    const { kernels, size } = this;
    const [slopes, half, { count }] = [this.slopes.byteOffset, this.work.half.byteOffset, this.sampled];
    kernels.multiplyColumns(this.moduli.byteOffset, slopes, half, count, size, count, false);
    kernels.multiplyColumns(slopes, half, this.matrix.byteOffset, size, size, count, this.traits.symmetric);
  }

  private strain(c: number, state: State): void {
    this.motion.visit(this.unknownsOf(c), state);
    this.sampled.add(this.motion.nodal, 1, Number(this.traits.large), this.strains.fill(0));
  }

  /** Gives the section the strains and the temperature of a full point. */
  private moveTo(c: number, q: number, { time, timeStep, loadFactor }: State): void {
    const { section } = this;
    this.sampled.gather(q, this.strains, section.strains);
    for (const { point } of section.matters) point.timeStep = timeStep;
    if (this.heatings[0].length + this.heatings[1].length === 0) return;
    [section.rise, section.gradient] = this.heatings.map((givens) =>
      givens.reduce(
        (sum, { cells, value }) =>
          cells.has(this.cells[c]) ? sum + loadFactor * valueAt(value, this.geometry.placeOf(q, time)) : sum,
        0,
      ),
    );
  }

  /** Fills the strains, their slopes, their stresses and, if `stiffening`, the moduli. */
  private respond(c: number, state: State, stiffening: boolean): void {
    const { section, geometry, sampled, stresses, moduli } = this;
    this.strain(c, state);
    sampled.slopes(this.traits.large, this.slopes);
    stresses.fill(0);
    if (stiffening) moduli.fill(0);
    for (let q = 0; q < geometry.full.length; q++) {
      this.moveTo(c, q, state);
      if (!section.respond(c * geometry.full.length + q, geometry.points[q], stiffening))
        throw new StepFailure(
          `element ${cellLabel(this.context.mesh, this.cells[c])} has a strain for which its material finds no stress`,
        );
      sampled.addForces(q, section.forces, stresses);
      if (stiffening) sampled.addModuli(q, section.tangent, moduli);
    }
  }

  /**
   * A straight step along a turn stretches a thin shell, whose forces are then far beyond any that it will bear. The
   * strains that the last iteration predicted lack that stretch. Keeps them in `work.samples`, if there was one.
   */
  private predict(unknowns: Int32Array, { origin, values, previous }: State): boolean {
    if (!origin) return false;
    const { motion, sampled } = this;
    const { nodal, samples } = this.work;
    motion.visit(unknowns, { values: origin, previous });
    motion.linearStep(origin, values, nodal);
    sampled.add(nodal, 0, -1, samples.fill(0));
    for (let k = 0; k < nodal.length; k++) nodal[k] += motion.nodal[k];
    sampled.add(nodal, 1, 1, samples);
    return true;
  }

  private takePredictedStresses(): void {
    const { strains, stresses } = this;
    const { samples } = this.work;
    for (let k = 0; k < samples.length; k++) strains[k] -= samples[k];
    this.kernels.combineRows(
      this.moduli.byteOffset,
      strains.byteOffset,
      samples.byteOffset,
      samples.length,
      samples.length,
    );
    for (let k = 0; k < samples.length; k++) stresses[k] -= samples[k];
  }

  /**
   * Adds the stiffness of the stresses to the matrix, and turns it to spins. Their forces are left in `work.forces`, with
   * the share `calm` of their moments.
   */
  private addGeometric(calm = 1): void {
    const { kernels, matrix, motion, size } = this;
    const { forces, scalars } = this.work;
    const { directors } = motion;
    this.sampled.curvatures(this.stresses, scalars);
    kernels.addOnEachAxis(scalars.byteOffset, matrix.byteOffset, size / 3);
    motion.toSpins(matrix);
    this.fillForces(forces);
    for (let a = 0, at = this.spinOf(0); at < size; a++, at += 3) {
      const coupling = motion.turns[a]?.loaded ? 1 : calm;
      const along = (1 - coupling) * dotAt(directors, 3 * a, forces, at);
      for (let i = 0; i < 3; i++) forces[at + i] = coupling * forces[at + i] + along * directors[3 * a + i];
      kernels.addTurning(directors.byteOffset + 24 * a, forces.byteOffset + 8 * at, 1, matrix.byteOffset, size, at);
    }
    motion.toMoments(forces);
  }
}
