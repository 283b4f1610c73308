import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cellCount, cellLabel, MeshError, nodeLabel, selectCells, selectNodes } from "../src/index.ts";
import { readMesh } from "../src/io/index.ts";
import { measure, midsideError, positionOf, typesIn, valuesAlong } from "./support.ts";

const fixture = (file: string) => readFileSync(new URL(`fixtures/${file}`, import.meta.url));
const read = (text: string, file = "a.msh") => readMesh(Buffer.from(text), file);

const LINEAR = ["HEXA8", "PENTA6", "PYRAM5", "TETRA4"];

test.each([
  ["linear-2.2-binary.msh", LINEAR, 3],
  ["linear-4.1-partitioned.msh", LINEAR, 3],
  ["serendipity-2.2.msh", ["HEXA20", "PENTA15", "PYRAM13", "TETRA10"], 3],
  ["complete-4.1-binary.msh", ["HEXA27", "PENTA18"], 2],
])("%s, as Gmsh wrote it", async (file, types, volume) => {
  const mesh = await readMesh(fixture(file), file);
  expect(typesIn(mesh)).toEqual(expect.arrayContaining(types));
  expect(measure(mesh, { all: true }, 3)).toBeCloseTo(volume, 10);
  expect(measure(mesh, "brick", 3)).toBeCloseTo(1, 10);
  expect(midsideError(mesh)).toBeLessThan(1e-10);
  expect(selectCells(mesh, "lower row")).toHaveLength(3);
  expect(selectCells(mesh, "base")).toHaveLength(3);
  expect(valuesAlong(mesh, "200", 1)).toEqual([0]);
  expect(positionOf(mesh, selectNodes(mesh, "origin")[0])).toEqual([0, 0, 0]);
});

test("format 1 has no names, so groups go by number", async () => {
  const mesh = await readMesh(fixture("linear-1.msh"), "linear-1.msh");
  expect(["1", "2", "3"].map((group) => measure(mesh, group, 3))).toEqual([1, 2, 1].map((v) => expect.closeTo(v, 10)));
});

test.each(["linear-2.2-binary.msh", "linear-4.1-partitioned.msh", "complete-4.1-binary.msh"])(
  "%s, cut short or damaged anywhere, gives a mesh or a MeshError",
  async (file) => {
    const bytes = Uint8Array.from(fixture(file));
    const property = fc.asyncProperty(fc.nat(bytes.length - 20), fc.nat(255), async (position, byte) => {
      await expect(readMesh(bytes.subarray(0, position), file)).rejects.toThrow(MeshError);
      await readMesh(bytes.with(position, byte), file).catch((error) => expect(error).toBeInstanceOf(MeshError));
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  },
);

const TRIANGLE = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 5 "tôle"
$EndPhysicalNames
$Nodes
3
30 0 0 0
4000000000 2.5 0 0
7 0 2e0 0
$EndNodes
$Elements
2
11 2 2 5 1 30 4000000000 7
12 2 2 -6 1 7 4000000000 30
$EndElements
`;

test("labels are the file's numbers, and a repeated cell counts once", async () => {
  const mesh = await read(TRIANGLE);
  expect([nodeLabel(mesh, 1), cellLabel(mesh, 0), cellCount(mesh)]).toEqual(["4000000000", "11", 1]);
  for (const group of ["tôle", "6"]) expect(measure(mesh, group, 2)).toBeCloseTo(2.5, 12);
});

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${TRIANGLE}`)],
  ["UTF-16", Buffer.from(`\ufeff${TRIANGLE}`, "utf16le")],
  ["Latin-1", Buffer.from(TRIANGLE, "latin1")],
  ["CRLF and tabs", Buffer.from(TRIANGLE.replaceAll("\n", "\r\n").replaceAll(" ", "\t"))],
  ["an unknown section", Buffer.from(TRIANGLE.replace("$Nodes", "$Notes\n1 $ 2\n$EndNotes\n$Nodes"))],
])("%s makes no difference", async (_, bytes) => {
  expect(await readMesh(bytes, "A.MSH")).toEqual(await read(TRIANGLE));
});

test("coordinates are rounded correctly in any notation", async () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => n / 977),
  );
  const property = fc.asyncProperty(number, fc.integer({ min: 1, max: 21 }), async (value, digits) => {
    const text = value.toPrecision(digits);
    fc.pre(Number.isFinite(Number(text)));
    expect((await read(TRIANGLE.replace("2.5", text))).coordinates[3]).toBe(Number(text));
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

test.each([
  ["2.2 0", "4.0 0", "a.msh, line 2: Gmsh's format 4 is not supported"],
  ["2.5", "2,5", 'a.msh, line 11: expected a coordinate, but found "2,5"'],
  ["7 0 2e0", "30 0 2e0", "a.msh, line 12: node 30 is defined twice"],
  ["1 30 4", "1 31 4", "a.msh, line 16: element 11 uses node 31"],
  ["000 7\n", "000\n", "a.msh, line 16: element 11 has 2 nodes"],
  ["11 2 2", "11 21 2", "a.msh, line 16: the element type 21 is not supported"],
  ["$Elements\n2", "$Elements\n1", "a.msh, line 17: expected $EndElements"],
])("%j written as %j is refused", async (right, wrong, message) => {
  await expect(read(TRIANGLE.replace(right, wrong))).rejects.toThrow(message);
});

test("other formats and empty files are refused by name", async () => {
  await expect(read("solid", "a.stl")).rejects.toThrow("a.stl: the extension names no mesh format");
  await expect(read("")).rejects.toThrow("a.msh: the file is empty");
});
