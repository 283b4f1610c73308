import { expect, test } from "vitest";
import { cellCount, createMesh } from "../src/index.ts";
import { Scanner } from "../src/io/scanner.ts";
import { withoutRepeatedCells } from "../src/repeated-cells.ts";
import { seededRandom } from "./support.ts";

test("numbers of any length are rounded as the runtime rounds them, halfway cases too", () => {
  const random = seededRandom(7);
  const words = ["9007199254740993", "4503599627370496.5", "4503599627370497.5", "0.50000000000000005551115123125783"];
  for (let k = 0; k < 50_000; k++) {
    const [value, digits] = [(random() - 0.5 + 1e-9 * random()) * 10 ** Math.floor(24 * random() - 8), 1 + (k % 28)];
    words.push(`${value}`, value.toPrecision(digits), value.toExponential(digits).replace(/(?<=e.)(?=\d$)/, "0"));
  }
  const scanner = new Scanner(Buffer.from(words.join(" ")), "a");
  expect(words.filter((word) => scanner.real("a number") !== Number(word))).toEqual([]);
});

test("repeated cells are found in a fan of many about one node", () => {
  const nodes = Array.from({ length: 200 }, (_, k) => [k, 0]);
  const spokes = nodes.slice(1).map(([k]) => ({ type: "SEG2", nodes: [0, k] }));
  const cells = [...spokes, ...spokes.map(({ type, nodes: ends }) => ({ type, nodes: ends.toReversed() }))];
  expect(cellCount(withoutRepeatedCells(createMesh({ nodes, cells })))).toBe(199);
});
