import { expect, test } from "vitest";
import { cellCount, cellLabel, MeshError, nodeCount, referenceCell, selectNodes } from "../src/index.ts";
import { readMesh } from "../src/io/index.ts";
import { enclosed, measure, midsideError, positionOf, rows, typesIn, valuesAlong } from "./support.ts";

const read = (text, files = {}) =>
  readMesh(Buffer.from(text), "a.inp", {
    readFile(path) {
      if (!(path in files)) throw new Error(`no ${path}`);
      return Buffer.from(files[path]);
    },
  });

const CORNERS = [0, 0, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0, 0, 0, 4, 2, 0, 4, 2, 3, 4, 0, 3, 4];
const nodeLines = (points) => points.map((point, k) => `${k + 1}, ${point.join(", ")}`).join("\n");
const NODES = `*NODE, NSET=all\n${nodeLines(rows(CORNERS, 3))}\n`;
const BRICK = `${NODES}*ELEMENT, TYPE=C3D8R, ELSET=Brick\n7, 1, 2, 3, 4, 5, 6, 7, 8\n`;

test.each([
  ["C3D10", "TETRA10", [0, 1, 3, 4], "12 23 31 14 24 34", 4, 4],
  ["C3D15", "PENTA15", [0, 1, 3, 4, 5, 7], "12 23 31 45 56 64 14 25 36", 5, 12],
  ["C3D20R", "HEXA20", [0, 1, 2, 3, 4, 5, 6, 7], "12 23 34 41 56 67 78 85 15 26 37 48", 6, 24],
])("%s has its midside nodes in place, and its faces close it", async (name, type, picked, edges, faces, volume) => {
  const corners = picked.map((k) => rows(CORNERS, 3)[k]);
  const middles = edges.split(" ").map(([a, b]) => corners[a - 1].map((x, i) => (x + corners[b - 1][i]) / 2));
  const tags = [...corners, ...middles].map((_, k) => k + 1);
  const labels = Array.from({ length: faces }, (_, k) => `1, S${k + 1}`).join("\n");
  const mesh = await read(`*NODE\n${nodeLines([...corners, ...middles])}
*ELEMENT, TYPE=${name}, ELSET=e\n1, ${tags.slice(0, 7)},\n${tags.slice(7)}\n*SURFACE, NAME=skin\n${labels}`);
  expect(typesIn(mesh, "e")).toEqual([type]);
  expect(mesh.cellGroups.get("skin")).toHaveLength(referenceCell(type).sides.length);
  expect(midsideError(mesh)).toBe(0);
  expect([measure(mesh, "e", 3), enclosed(mesh, "skin", 3)]).toEqual([expect.closeTo(volume), expect.closeTo(volume)]);
});

test.each([
  ["S1", 2, 0],
  ["S2", 2, 4],
  ["S3", 1, 0],
  ["S4", 0, 2],
  ["S5", 1, 3],
  ["S6", 0, 0],
])("the face %s of a brick", async (label, axis, value) => {
  expect(valuesAlong(await read(`${BRICK}*Surface, name=f\nBRICK, ${label}`), "f", axis)).toEqual([value]);
});

test("the middle node of a beam stands between its ends", async () => {
  const mesh = await read("*NODE\n1,0\n2,1\n3,2\n*ELEMENT,TYPE=B32\n1,1,2,3");
  expect([typesIn(mesh), midsideError(mesh)]).toEqual([["SEG3"], 0]);
});

test("sets take ranges, other sets and the nodes of elements, in any letter case", async () => {
  const mesh = await read(`** a comment\n*Heading\n words, 1, 2\n${BRICK}*nset, nset=odd, generate\n1, 99, 2
*NSET,\n NSET="two words"\n ODD, 2,\n*Nset, nset=of, elset=brick\n*MATERIAL, NAME=steel\n*ELASTIC\n210000., .3`);
  expect([...selectNodes(mesh, "odd")]).toEqual([0, 2, 4, 6]);
  expect([...selectNodes(mesh, "two words")]).toEqual([0, 1, 2, 4, 6]);
  expect(selectNodes(mesh, "of")).toHaveLength(8);
  expect(cellLabel(mesh, 0)).toBe("7");
});

test("instances are moved and then turned, and the assembly's sets reach into them", async () => {
  const mesh = await read(`*Part, name=P\n${BRICK}*End Part\n*Assembly, name=A
*Instance, name=one, part=P\n*End Instance
*Instance, name=two, part=p\n10, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance
*Nset, nset=tip, instance=two\n2\n*Elset, elset=both\none.7, two.Brick\n*End Assembly`);
  expect([nodeCount(mesh), cellCount(mesh), measure(mesh, "both", 3)]).toEqual([16, 2, expect.closeTo(48)]);
  expect(positionOf(mesh, selectNodes(mesh, "tip")[0])).toEqual([0, 12, 0]);
  expect(valuesAlong(mesh, "two.Brick", 0)).toEqual([-3, 0]);
});

test("local and cylindrical coordinates", async () => {
  const mesh = await read("*NODE, SYSTEM=C\n1, 2, 90, 5\n*SYSTEM\n1, 1, 1, 1, 2, 1\n*NODE\n2, 3, 0, 1");
  expect([positionOf(mesh, 0), positionOf(mesh, 1)]).toEqual([
    [0, 2, 5],
    [1, 4, 2],
  ]);
});

test("an included file may be in the middle of a block, and include others from its own folder", async () => {
  const files = { "sub/nodes.inp": "2, 1.d0\n*INCLUDE, INPUT=more.inp", "sub/more.inp": "3, 2" };
  const mesh = await read("*NODE\n1, 0\n*INCLUDE, INPUT=sub\\nodes.inp\n4, 3", files);
  expect(valuesAlong(mesh, { all: true }, 0)).toEqual([0, 1, 2, 3]);
});

const numbered = (count, textOf) => Object.fromEntries(Array.from({ length: count }, (_, k) => [`${k}`, textOf(k)]));

test.each([
  ["line 2: node 1 has more than three coordinates. Decimals need a point", "*NODE\n1, 0,5, 1,5, 2,5"],
  ["line 3: node 1 is defined twice", "*NODE\n1, 0\n1, 1"],
  ["line 2", "*NODE\n1, NaN, 0"],
  ["line 2", "*NODE\n1, 1e999, 0"],
  ["element 1 uses node 9", `${NODES}*ELEMENT, TYPE=T3D2\n1, 1, 9`],
  ["element 1 has 3 nodes, but a C3D4 has 4", `${NODES}*ELEMENT, TYPE=C3D4\n1, 1, 2, 3`],
  ['the element type "U1" is not supported', `${NODES}*ELEMENT, TYPE=U1`],
  ['no node or node set "nobody"', `${NODES}*NSET, NSET=a\nnobody`],
  ["*NGEN is not supported", `${NODES}*NGEN\n1, 2`],
  ["may be truncated", `*PART, NAME=p\n${NODES}`],
  ["no gone.inp", "*INCLUDE, INPUT=gone.inp"],
  ['"b" includes itself', "*INCLUDE, INPUT=b", { b: "*INCLUDE, INPUT=c", c: "*INCLUDE, INPUT=b" }],
  ["more than 32 deep", "*INCLUDE, INPUT=0", numbered(40, (k) => `*INCLUDE, INPUT=${k + 1}`)],
  [
    "more than 10000 files",
    "*INCLUDE, INPUT=0",
    numbered(30, (k) => (k < 29 ? `*INCLUDE, INPUT=${k + 1}\n`.repeat(2) : "** leaf")),
  ],
])("refused: %s", async (message, text, files = {}) => {
  const error = await read(text, files).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MeshError);
  expect(error.message).toContain(message);
});
