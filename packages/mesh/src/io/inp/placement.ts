import { cosineAndSine } from "../../angles.ts";
import { cross, turned } from "../../vector.ts";
import { type Block, forEachLine, readNumbers } from "./deck.ts";

/** Where a point of a part, or of a local system, lies in the whole. */
export type Placement = (point: readonly number[]) => number[];

const minus = (a: readonly number[], b: readonly number[]) => a.map((x, i) => x - b[i]);

function unit(block: Block, vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  if (!(length > 0 && length < Infinity)) throw block.error("its points give no direction.");
  return vector.map((x) => x / length);
}

/** Each is filled up with zeros to the `lengths`, and may not be longer. */
function linesOf(block: Block, lengths: readonly number[]): { numbers: number[]; count: number }[] {
  const lines: { numbers: number[]; count: number }[] = [];
  forEachLine(block, (scanner) => {
    const numbers: number[] = Array(lengths[lines.length] ?? 0).fill(0);
    const count = readNumbers(scanner, "real", "a number", numbers);
    if (count > (lengths[lines.length] ?? 0)) throw scanner.error(`*${block.keyword} takes fewer numbers.`);
    lines.push({ numbers, count });
  });
  return lines;
}

/** An instance is moved, and then turned about the line through two points. Nothing if it stays. */
export function instancePlacement(block: Block): Placement | undefined {
  const [shift, turn] = linesOf(block, [3, 7]).map(({ numbers }) => numbers);
  if (!shift) return undefined;
  const moved: Placement = (point) => point.map((x, i) => x + shift[i]);
  if (!turn?.[6]) return moved;
  const through = turn.slice(0, 3);
  const [axis, angle] = [unit(block, minus(turn.slice(3, 6), through)), cosineAndSine(turn[6])];
  return (point) => turned(minus(moved(point), through), axis, angle).map((x, i) => through[i] + x);
}

/** *SYSTEM gives an origin, a point on its x axis, and one in its x-y plane. Nothing stands for the global system. */
export function systemPlacement(block: Block): Placement | undefined {
  const [first, second] = linesOf(block, [6, 3]);
  if (!first) return undefined;
  const origin = first.numbers.slice(0, 3);
  const x = first.count > 3 ? unit(block, minus(first.numbers.slice(3, 6), origin)) : [1, 0, 0];
  const y = unit(block, cross(second ? cross(x, minus(second.numbers.slice(0, 3), origin)) : [0, 0, 1], x));
  const z = cross(x, y);
  return (point) => origin.map((start, i) => start + point[0] * x[i] + point[1] * y[i] + point[2] * z[i]);
}

/** Of the coordinates of a *NODE block: cylindrical or spherical ones have their angles in degrees. */
export function curvedPlacement(block: Block): Placement | undefined {
  const system = (block.parameters.get("SYSTEM") ?? "R").toUpperCase();
  if (system === "R") return undefined;
  if (system !== "C" && system !== "S") throw block.error("SYSTEM must be R, C or S.");
  return ([radius, around, third]) => {
    const [[cosine, sine], [level, height]] = [cosineAndSine(around), cosineAndSine(third)];
    const reach = system === "C" ? radius : radius * level;
    return [reach * cosine, reach * sine, system === "C" ? third : radius * height];
  };
}
