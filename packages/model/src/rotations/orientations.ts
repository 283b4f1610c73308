import type { State } from "../term.ts";
import type { Vector } from "../vector.ts";
import { composed, type Quaternion, quaternionOf, UNTURNED, vectorNear } from "./quaternion.ts";

/** An orientation in a trial state: a `base`, turned on by the rotation vector ψ, which changes as the unknowns do. */
export interface Turn {
  readonly base: Quaternion;
  readonly psi: Vector;
  /** Whether a load turns it. Its moments then never cancel, and must stay in the tangent whole. */
  readonly loaded?: boolean;
}

interface Memory {
  readonly unknowns: ArrayLike<number>;
  orientation: Quaternion;
  /** The rotation vector, continued from step to step. */
  vector: Vector;
  /** Of the step that was committed last, and the values that it ended with. */
  last?: Turn & { readonly values: Float64Array };
  prescribed?: boolean;
  loaded?: boolean;
}

/** In radians. */
const CALM = 0.01;

/**
 * Large rotations. Each orientation is a quaternion, and the change of its three unknowns in a step is the rotation
 * vector that turns it on. So unknowns add up, supports and links stay linear, and a conservative model has a symmetric
 * tangent, at any angle. Where supports give all three unknowns, they are the whole rotation vector instead.
 */
export class Orientations {
  /** By the unknown about z, which every space has. */
  private readonly memories = new Map<number, Memory>();

  /** `tracked` are followed from the start. Any others must be asked for in the first step. */
  constructor(
    tracked: readonly ArrayLike<number>[],
    private readonly isPrescribed: (unknown: number) => boolean,
  ) {
    for (const unknowns of tracked) this.memoryOf(unknowns);
  }

  /** `unknowns` turn about x, y and z, with −1 for those that the space lacks. */
  turnOf(unknowns: ArrayLike<number>, { values, previous }: Pick<State, "values" | "previous">): Turn {
    const memory = this.memoryOf(unknowns);
    // Results are read from a state after it has been committed.
    if (memory.last?.values === values && values !== previous) return memory.last;
    memory.prescribed ??= Array.from(unknowns).every((unknown) => unknown < 0 || this.isPrescribed(unknown));
    const whole = vectorAt(values, unknowns);
    if (!memory.prescribed) {
      const before = vectorAt(previous, unknowns);
      for (let i = 0; i < 3; i++) whole[i] -= before[i];
      return { base: memory.orientation, psi: whole, loaded: memory.loaded };
    }
    // The chart of a rotation vector ends at a whole turn.
    return Math.hypot(...whole) < Math.PI
      ? { base: UNTURNED, psi: whole }
      : { base: quaternionOf(whole), psi: [0, 0, 0] };
  }

  /**
   * The share of their moments that terms should put in the tangent: 1, but less after an iteration that has turned
   * far. Moments that do not balance yet couple bending with the spin about a shell's normal, which has next to no
   * stiffness.
   */
  calmOf({ values, origin }: State): number {
    let farthest = 0;
    for (const { unknowns } of origin ? this.memories.values() : [])
      for (let i = 0; origin && i < 3; i++)
        farthest = Math.max(farthest, Math.abs(values[unknowns[i]] - origin[unknowns[i]]) || 0);
    return 1 / (1 + (farthest / CALM) ** 2);
  }

  noteMoment(unknowns: ArrayLike<number>): void {
    this.memoryOf(unknowns).loaded = true;
  }

  /** In the last converged state. It goes on past a half turn without a jump. */
  vectorOf(unknowns: ArrayLike<number>): Vector {
    return this.memoryOf(unknowns).vector;
  }

  commit(state: State): void {
    const { values, previous } = state;
    for (const memory of this.memories.values()) {
      const turn = this.turnOf(memory.unknowns, state);
      const q = orientationOf(turn);
      const length = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
      const guess = vectorAt(values, memory.unknowns);
      const before = vectorAt(previous, memory.unknowns);
      for (let i = 0; i < 3; i++) guess[i] = memory.vector[i] + guess[i] - before[i];
      memory.orientation = [q[0] / length, q[1] / length, q[2] / length, q[3] / length];
      memory.vector = memory.prescribed ? guess : vectorNear(memory.orientation, guess);
      memory.last = { base: turn.base, psi: turn.psi, loaded: turn.loaded, values };
    }
  }

  /**
   * For each memory: its unknowns, its orientation and its rotation vector, the base and the turn of its last step, and
   * whether it is loaded.
   */
  save(): Float64Array {
    return Float64Array.from(
      [...this.memories.values()].flatMap(({ unknowns, orientation, vector, last, loaded }) => [
        ...Array.from(unknowns),
        ...[...orientation, ...vector, ...(last?.base ?? UNTURNED), ...(last?.psi ?? [0, 0, 0])],
        loaded ? 1 : 0,
      ]),
    );
  }

  /** `values` are those of the state that was committed last. */
  restore(saved: Float64Array, values: Float64Array): void {
    for (let at = 0; at < saved.length; at += 18) {
      const part = <T>(from: number, to: number) => Array.from(saved.subarray(at + from, at + to)) as T;
      const memory = this.memoryOf(part<number[]>(0, 3));
      [memory.orientation, memory.vector] = [part(3, 7), part(7, 10)];
      memory.loaded = saved[at + 17] === 1;
      memory.last = { base: part(10, 14), psi: part(14, 17), loaded: memory.loaded, values };
    }
  }

  private memoryOf(unknowns: ArrayLike<number>): Memory {
    let memory = this.memories.get(unknowns[2]);
    if (!memory) {
      memory = { unknowns: Array.from(unknowns), orientation: UNTURNED, vector: [0, 0, 0] };
      this.memories.set(unknowns[2], memory);
    }
    return memory;
  }
}

function vectorAt(values: Float64Array, unknowns: ArrayLike<number>): Vector {
  return [unknowns[0] < 0 ? 0 : values[unknowns[0]], unknowns[1] < 0 ? 0 : values[unknowns[1]], values[unknowns[2]]];
}

export function orientationOf({ base, psi }: Turn): Quaternion {
  return composed(base, quaternionOf(psi));
}
