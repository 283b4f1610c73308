import { afterEach, expect, test, vi } from "vitest";
import * as guess from "../src/eigen/guess.ts";
import { vibrationPairs } from "../src/eigen.ts";
import { multiply } from "../src/index.ts";
import { Workspace } from "../src/runtime/workspace.ts";
import { type Entry, fromEntries } from "./matrices.ts";

afterEach(() => vi.restoreAllMocks());

/** Masses of 3 on a grid, with unit springs to their neighbours and to the walls, and the closed form of their spectrum. */
function lattice(sides: number[]) {
  const size = sides[0] * sides[1] * sides[2];
  const strides = [1, sides[0], sides[0] * sides[1]];
  const placeOf = (k: number) => sides.map((side, axis) => Math.floor(k / strides[axis]) % side);
  const springs = Array.from({ length: size }, (_, k): Entry[] => [
    [k, k, 6],
    ...placeOf(k).flatMap((at, axis): Entry[] => (at + 1 < sides[axis] ? [[k, k + strides[axis], -1]] : [])),
  ]);
  const masses = Array.from({ length: size }, (_, k): Entry => [k, k, 3]);
  const spectrum = Float64Array.from({ length: size }, (_, k) =>
    placeOf(k).reduce((sum, at, axis) => sum + (2 - 2 * Math.cos((Math.PI * (at + 1)) / (sides[axis] + 1))) / 3, 0),
  ).sort();
  return { stiffness: fromEntries(size, springs.flat(), true), mass: fromEntries(size, masses, true), spectrum };
}

const [brick, cube] = [lattice([26, 29, 33]), lattice([28, 28, 28])];

/** Checks the lowest pairs, and returns how many factorisations they took. */
function factorizationsFor({ stiffness, mass, spectrum }: typeof brick, count: number): number {
  let factorizations = 0;
  const onWork = (kind: string) => (factorizations += Number(kind === "factorization"));
  const pairs = vibrationPairs(stiffness, mass, { count }, { onWork });
  expect(pairs).toHaveLength(count);
  for (const [k, { value, vector }] of pairs.entries()) {
    expect(value / spectrum[k]).toBeCloseTo(1, 10);
    const misfit = multiply(stiffness, vector).reduce((sum, force, i) => sum + (force - 3 * value * vector[i]) ** 2, 0);
    expect(Math.sqrt(misfit)).toBeLessThan(1e-6 * spectrum[count]);
    for (const other of pairs.slice(0, k + 1))
      expect(vector.reduce((sum, x, i) => sum + 3 * x * other.vector[i], 0)).toBeCloseTo(
        Number(other.vector === vector),
        8,
      );
  }
  return factorizations;
}

test.each([30, 100, 1000])("a guess has %i eigenvalues below it, give or take half", (count) => {
  const value = guess.guessEigenvalue(brick.stiffness, brick.mass, count, 100, Workspace.acquire(false));
  const below = brick.spectrum.findIndex((other) => other > (value ?? 0));
  expect(Math.abs(below / count - 1)).toBeLessThan(0.5);
});

test("a slender body gets no guess", () => {
  const { stiffness, mass } = lattice([2, 2, 3000]);
  const loose = stiffness.values.map((value) => (value === 6 ? 4 + 1e-9 : value));
  expect(
    guess.guessEigenvalue({ ...stiffness, values: loose }, mass, 20, 40, Workspace.acquire(false)),
  ).toBeUndefined();
});

test("one factorisation finds and counts the lowest modes of a bulky body", () => {
  expect(factorizationsFor(brick, 12)).toBe(1);
});

test("it also finds all six vectors of an eigenvalue, which no block of four holds", () => {
  expect(cube.spectrum[16] - cube.spectrum[11]).toBeLessThan(1e-15);
  expect(factorizationsFor(cube, 17)).toBe(1);
});

test.each([
  ["below all", 0.5 * brick.spectrum[0], 2],
  ["too low", (brick.spectrum[3] + brick.spectrum[4]) / 2, 2],
  ["far too high", 1.001 * brick.spectrum[200], 3],
  ["on an eigenvalue", (1 + 1e-9) * brick.spectrum[9], 3],
])("a guess that is %s costs only time", (_name, shift, factorizations) => {
  vi.spyOn(guess, "guessEigenvalue").mockReturnValue(shift);
  expect(factorizationsFor(brick, 8)).toBe(factorizations);
});
