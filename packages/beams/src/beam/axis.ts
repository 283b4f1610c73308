import { cellLabel, type Mesh, nodesOf, positionOf } from "@fe/mesh";
import { InputError } from "@fe/model";
import { cross, dot, frameOf, locateErrors, memberFrame, requireNeeded, unitVector } from "@fe/model/internal";
import { legsOf } from "../member.ts";

export interface AxisOptions {
  /** The section's y axis leans this way. By default it is Z × x, or Y for a member along Z. */
  readonly yAxis?: readonly number[];
  /** Turns the default axes about x, in degrees. */
  readonly roll?: number;
  /** Makes each cell an arc about this point. Without it, a SEG2 is straight, and a SEG3 the arc through its nodes. */
  readonly centre?: readonly number[];
}

/** A straight or circular piece of a beam between two nodes. */
export interface Axis {
  readonly cell: number;
  readonly nodes: readonly number[];
  readonly length: number;
  readonly isStraight: boolean;
  /** The middle of the chord, and the section's axes halfway along. All else is given in this frame. */
  readonly origin: readonly number[];
  readonly frame: readonly number[][];
  /** The place and the section's axes, from −1 at the first node to 1 at the second. */
  at(xi: number): { readonly position: number[]; readonly axes: readonly number[][] };
}

const minus = (a: readonly number[], b: readonly number[]) => a.map((x, i) => x - (b[i] ?? 0));

const AXES = [0, 1, 2].map((i) => [0, 0, 0].with(i, 1));

/** Of a cell's pieces. `angle` turns the section on, in degrees. */
export function axesOf(mesh: Mesh, cell: number, options: AxisOptions, angle: number): Axis[] {
  const { yAxis, roll = 0 } = options;
  requireNeeded(options, !yAxis, "the default yAxis", "roll");
  const points = Array.from(nodesOf(mesh, cell), (node) => positionOf(mesh, node));
  return locateErrors(`element ${cellLabel(mesh, cell)}`, () => {
    const centre = options.centre ?? circumcentre(points);
    return legsOf(mesh, cell).map((nodes) => {
      const [start, end] = nodes.map((node) => positionOf(mesh, node));
      const [chord, origin] = [minus(end, start), start.map((x, i) => (x + end[i]) / 2)];
      const plain = yAxis ? frameOf(chord, yAxis) : memberFrame(chord);
      const frame = plain.map((axis) => turned(axis, plain[0], ((roll + angle) * Math.PI) / 180));
      const half = Math.hypot(...chord) / 2;
      const outward = centre && frame.map((axis) => dot(axis, minus(origin, centre)));
      return { cell, nodes, origin, frame, ...(outward ? arc(half, outward) : straight(half)) };
    });
  });
}

function straight(half: number): Pick<Axis, "length" | "isStraight" | "at"> {
  return { length: 2 * half, isStraight: true, at: (xi) => ({ position: [xi * half, 0, 0], axes: AXES }) };
}

/** `outward` leads from the centre to the middle of the chord. */
function arc(half: number, [along, y, z]: readonly number[]): Pick<Axis, "length" | "isStraight" | "at"> {
  const height = Math.hypot(y, z);
  const radius = Math.hypot(height, half);
  if (Math.abs(along) * half > 1e-3 * radius ** 2)
    throw new InputError("its nodes do not lie equally far from the centre");
  if (height < 1e-6 * radius) throw new InputError("it spans half a turn, which lies in no one plane");
  const [sweep, out] = [Math.atan2(half, height), unitVector([0, y, z], "the radius")];
  const at = (xi: number) => {
    const rise = 2 * radius * Math.sin(((1 + xi) * sweep) / 2) * Math.sin(((1 - xi) * sweep) / 2);
    const position = [radius * Math.sin(xi * sweep), rise * out[1], rise * out[2]];
    return { position, axes: AXES.map((axis) => turned(axis, cross(out, AXES[0]), xi * sweep)) };
  };
  return { length: 2 * radius * sweep, isStraight: false, at };
}

/** Of the three nodes of a cell. Nothing if it has two, or if they lie on a line. */
function circumcentre([start, end, middle]: readonly number[][]): number[] | undefined {
  if (!middle) return undefined;
  const [a, b] = [minus(start, middle), minus(end, middle)];
  if (dot(a, b) > 1e-6 * dot(a, a)) throw new InputError("it is folded, or curves through more than half a turn");
  const normal = cross(a, b);
  if (dot(normal, normal) < 1e-12 * dot(a, a) * dot(b, b)) return undefined;
  const lever = b.map((x, i) => dot(a, a) * x - dot(b, b) * a[i]);
  return cross(lever, normal).map((x, i) => middle[i] + x / (2 * dot(normal, normal)));
}

/** Rodrigues' formula. */
function turned(vector: readonly number[], about: readonly number[], angle: number): number[] {
  const [across, along] = [cross(about, vector), dot(about, vector) * (1 - Math.cos(angle))];
  return vector.map((x, i) => x * Math.cos(angle) + across[i] * Math.sin(angle) + about[i] * along);
}
