// @fe/linalg alone: Poisson's equation −Δu = 1 on the unit square, by finite differences.
import { mkdirSync, writeFileSync } from "node:fs";
import { directSolver, fromTriplets } from "@fe/linalg";

const side = 99;
const size = side ** 2;

// A symmetric matrix is given by its upper triangle.
const entries = Array.from({ length: size }, (_, k) => [
  [k, k, 4],
  ...((k + 1) % side > 0 ? [[k, k + 1, -1]] : []),
  ...(k + side < size ? [[k, k + side, -1]] : []),
]).flat();
const [rowIndices, columnIndices, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
const matrix = fromTriplets({ rows: size, columns: size, rowIndices, columnIndices, values, symmetric: true });

// Analyse a pattern once, factor each matrix that has it, and solve as often as you like.
const factorization = directSolver().analyse(matrix);
factorization.factor(matrix.values);
const u = factorization.solve(new Float64Array(size).fill((side + 1) ** -2));
factorization.dispose();

const term = (n: number) => (-1) ** ((n - 1) / 2) / (n ** 3 * Math.cosh((n * Math.PI) / 2));
const series = 1 / 8 - (4 / Math.PI ** 3) * (term(1) + term(3) + term(5));
console.log(`At the centre: ${u[(size - 1) / 2].toFixed(6)}; closed form: ${series.toFixed(6)}`);

const dot = (value: number, k: number) =>
  `<path d="M${k % side} ${Math.floor(k / side)}h1v1h-1" fill="#2c728e" opacity="${(value / series).toFixed(1)}"/>`;
const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${side} ${side}" shape-rendering="crispEdges">`;
mkdirSync("results", { recursive: true });
writeFileSync("results/04-sparse-solver.svg", `${head}${Array.from(u, dot).join("")}</svg>`);
console.log("Open results/04-sparse-solver.svg in a browser.");
