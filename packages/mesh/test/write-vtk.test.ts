// Node order and geometry are checked against VTK itself, by .ci/read-back.
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { createMesh, line, MeshError } from "../src/index.ts";
import { formatOf, type ResultField, writePvd, writeVtu } from "../src/io/index.ts";

const mesh = line({ name: "l", to: [1], divisions: 1 });
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const field = (name: string, components: string[], ...values: number[]): ResultField => ({
  name,
  components,
  values: Float64Array.from(values),
});

function valuesIn(file: Uint8Array, name: string): number[] {
  const stored = text(file).match(`Name="${name}"[^>]*>([^<]*)<`)?.[1] ?? "";
  // The header of one block has four words of eight bytes, which take 44 characters.
  const bytes = inflateSync(Buffer.from(stored.slice(44), "base64"));
  return Array.from({ length: bytes.length / 8 }, (_, i) => bytes.readDoubleLE(8 * i));
}

test.each([1, 2, 3])("values of %i cells come back bit for bit, whatever padding they need", (count) => {
  const values = [Math.PI, Number.NaN, -5e-324];
  const cells = [2, 0, 1].slice(0, count);
  const file = writeVtu(mesh, { cells, cellFields: [field("f", [], ...values)] });
  expect(valuesIn(file, "f")).toEqual(cells.map((cell) => values[cell]));
});

test("plane vectors and tensors are filled up, and stay undefined where they are", () => {
  const missing = (count: number) => new Array(count).fill(Number.NaN);
  const nodeFields = [
    field("u", ["y", "x"], 1, 2, ...missing(2)),
    field("s", ["xx", "yy", "zz", "xy"], 1, 2, 3, 4, ...missing(4)),
    field("other", ["b", "a"], 1, 2, 3, 4),
  ];
  const file = writeVtu(mesh, { nodeFields });
  expect(valuesIn(file, "u")).toEqual([2, 1, 0, ...missing(3)]);
  expect(valuesIn(file, "s")).toEqual([1, 2, 3, 4, 0, 0, ...missing(6)]);
  expect(valuesIn(file, "other")).toEqual([1, 2, 3, 4]);
});

test("names stay text", () => {
  const name = '"/><a>&\n\u0001é';
  const escaped = '="&#34;/&#62;&#60;a&#62;&#38;&#10;\ufffdé"';
  expect(text(writeVtu(mesh, { nodeFields: [field(name, [name], 1, 2)] })).split(escaped)).toHaveLength(3);
  expect(text(writePvd([{ time: 0.5, file: name }]))).toContain(`timestep="0.5" part="0" file${escaped}`);
});

test("our files are known by their first 128 bytes, and others are not", () => {
  for (const file of [writeVtu(mesh), writeVtu(createMesh({ nodes: [], cells: [] })), writePvd([])]) {
    expect(formatOf(file.subarray(0, 128))).toBe(1);
  }
  for (const foreign of ["", '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="UnstructuredGrid">']) {
    expect(formatOf(Buffer.from(foreign))).toBeUndefined();
  }
});

test.each<[string, () => unknown]>([
  ['"f" has 3 values, not 1 for each of 2 nodes', () => writeVtu(mesh, { nodeFields: [field("f", [], 1, 2, 3)] })],
  [
    'two node fields are called "f"',
    () => writeVtu(mesh, { nodeFields: [field("f", [], 1, 2), field("f", [], 1, 2)] }),
  ],
  ['"cells" must be indices', () => writeVtu(mesh, { cells: [3] })],
  ['the time of "a.vtu" is NaN', () => writePvd([{ time: Number.NaN, file: "a.vtu" }])],
])("refused: %s", (message, call) => {
  expect(call).toThrow(MeshError);
  expect(call).toThrow(message);
});
