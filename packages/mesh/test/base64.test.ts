import fc from "fast-check";
import { expect, test } from "vitest";
import { fromBase64, toBase64 } from "../src/io/vtk/base64.ts";

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64");

test("pieces that were padded one by one come back joined, with or without blanks between them", () => {
  const pieces = fc.array(fc.uint8Array({ maxLength: 20 }), { maxLength: 5 });
  const property = fc.property(pieces, fc.constantFrom("", "\n", "    "), (some, blank) => {
    expect(some.map((piece) => Buffer.from(toBase64(piece)).toString())).toEqual(some.map(text));
    expect(fromBase64(Buffer.from(` ${some.map(text).join(blank)}\n`))).toEqual(new Uint8Array(Buffer.concat(some)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a long text comes back whole, and not at all with a stray character anywhere", () => {
  const bytes = Uint8Array.from({ length: 200_000 }, (_, k) => (k * k) % 251);
  const digits = toBase64(bytes);
  expect(Buffer.from(fromBase64(digits) ?? []).equals(bytes)).toBe(true);
  for (const at of [0, 1, 65_535, 65_536, 200_002, digits.length - 2])
    for (const stray of "-_!é") expect(fromBase64(digits.with(at, stray.charCodeAt(0)))).toBeUndefined();
});
