import type { Mesh } from "@fe/mesh";

export type Axis = "x" | "y" | "z";

/**
 * What a group's nodes are given along an axis, at the end of each stage. It starts from zero, and changes linearly.
 */
export interface History {
  readonly on: string;
  readonly axis: Axis;
  readonly values: readonly number[];
}

/** A problem on one elastic material, in terms that every solver of the benchmarks can be told. */
export interface Problem {
  readonly name: string;
  readonly mesh: Mesh;
  readonly bodies: readonly string[];
  readonly young: number;
  readonly poisson: number;
  /** Makes the bodies shells. */
  readonly thickness?: number;
  readonly large?: boolean;
  /** Asks for so many natural frequencies, with a density, in place of the stages and the answers. */
  readonly modes?: { readonly count: number; readonly density: number };
  /** The number of steps in each stage. */
  readonly stages: readonly number[];
  readonly fixed: readonly { readonly on: string; readonly axes: readonly Axis[] }[];
  readonly moves?: readonly History[];
  readonly forces?: readonly History[];
  /** In a problem of one stage. */
  readonly pressure?: { readonly on: string; readonly value: number };
  readonly contact?: { readonly slave: string; readonly master: string; readonly friction?: number };
  /** What solvers must agree on: the displacement of a node, or the sum of the reactions on a group. */
  readonly answers: readonly {
    readonly field: "displacement" | "reaction";
    readonly on: string;
    readonly axis: Axis;
  }[];
}

/** The groups that a problem names, other than its bodies. */
export function boundariesOf({ fixed, moves = [], forces = [], pressure, contact, answers }: Problem): string[] {
  const named = [...fixed, ...moves, ...forces, ...answers, ...(pressure ? [pressure] : [])].map(({ on }) => on);
  return [...new Set([...named, ...(contact ? [contact.slave, contact.master] : [])])];
}
