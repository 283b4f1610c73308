import { multiply } from "@fe/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tangentAssembler } from "../src/assembly/tangent.ts";

const SIZE = 25;

/** A few single unknowns, some of them absent, and then triples, which may repeat and overlap. */
const lists = fc
  .tuple(
    fc.array(fc.integer({ min: -1, max: SIZE - 1 }), { maxLength: 6 }),
    fc.array(
      fc.oneof(
        fc.nat(7).map((node) => 3 * node),
        fc.nat(SIZE - 3),
      ),
      { maxLength: 5 },
    ),
  )
  .map(([singles, firsts]) => [...singles, ...firsts.flatMap((first) => [first, first + 1, first + 2])]);

test("blocks add up as in a dense matrix, whether the pattern has foreseen them or not", () => {
  const property = (blocks, foreseen, symmetric) => {
    const entryOf = (i, j) => 1 + ((i * j + i + (symmetric ? j : 3 * j)) % 7);
    const dense = Array.from({ length: SIZE }, () => Array(SIZE).fill(0));
    for (const own of blocks)
      for (const [i, row] of own.entries())
        for (const [j, column] of own.entries()) if (row >= 0 && column >= 0) dense[row][column] += entryOf(i, j);
    const term = {
      tangent: { constant: false, symmetric },
      couplings: () => blocks.slice(0, foreseen).map((own) => ({ size: own.length, unknowns: Int32Array.from(own) })),
      assemble(_state, _residual, sink) {
        for (const own of blocks)
          sink.add(
            own,
            own.flatMap((_, i) => own.map((_, j) => entryOf(i, j))),
          );
      },
    };
    const matrix = tangentAssembler(SIZE, [term], () => 1)({});
    for (let j = 0; j < SIZE; j++)
      expect([...multiply(matrix, new Float64Array(SIZE).fill(1, j, j + 1))]).toEqual(dense.map((row) => row[j]));
  };
  fc.assert(fc.property(fc.array(lists, { maxLength: 5 }), fc.nat(5), fc.boolean(), property), {
    seed: 1,
    numRuns: 400,
  });
});
