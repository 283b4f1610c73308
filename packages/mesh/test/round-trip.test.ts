// What other programs make of the same files is checked by .ci/read-back.
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { addNodeGroup, box, CELL_TYPES, MeshError, nodesOf, selectCells, selectNodes } from "../src/index.ts";
import { formatOf, readMesh, readPvd, readVtu, writeGmsh, writeMed, writePvd, writeVtu } from "../src/io/index.ts";
import { measure, positionOf, singleCell, typesIn } from "./support.ts";

const positions = (mesh, nodes) => Array.from(nodes, (node) => positionOf(mesh, node));
const cellsIn = (mesh, name) =>
  Array.from(selectCells(mesh, name), (cell) => JSON.stringify(positions(mesh, nodesOf(mesh, cell)))).sort();

describe.each([
  ["vtu", writeVtu],
  ["med", writeMed],
  ["msh", writeGmsh],
])("%s", (format, write) => {
  const again = (mesh) => readMesh(write(mesh), `a.${format}`);

  test.each(CELL_TYPES.filter((type) => format !== "msh" || type !== "TRIA7"))("%s comes back", async (type) => {
    const mesh = await again(singleCell(type));
    expect(typesIn(mesh)).toEqual([type]);
    expect(cellsIn(mesh, "cell")).toEqual(cellsIn(singleCell(type), "cell"));
  });

  test("groups that overlap come back under their names, and coordinates bit for bit", async () => {
    const body = box({ name: "pièce n° <1> &", to: [Math.PI, 1e-7, 3e9], divisions: 3, grading: 7, cell: "PENTA15" });
    const given = addNodeGroup(body, { name: "some", where: ([x]) => x > 1 });
    const mesh = await again(given);
    expect([...mesh.coordinates]).toEqual([...given.coordinates]);
    for (const name of given.cellGroups.keys()) expect(cellsIn(mesh, name)).toEqual(cellsIn(given, name));
    expect(selectNodes(mesh, "some")).toEqual(selectNodes(given, "some"));
  });

  test("the file is known as ours", () => {
    expect(formatOf(write(singleCell("QUAD4")))).toBe(1);
  });
});

test("what a format cannot hold is refused", () => {
  expect(() => writeGmsh(singleCell("TRIA7"))).toThrow(MeshError);
  expect(() => writeMed(box({ name: "x".repeat(81), to: [1, 1, 1], divisions: 1 }))).toThrow(MeshError);
});

test("a time series comes back", () => {
  const steps = [
    { time: 0.1, file: 'a & "b".vtu' },
    { time: 1e-300, file: "é.vtu" },
  ];
  expect(readPvd(writePvd(steps), "a.pvd")).toEqual(steps);
});

describe("the VTU of others", () => {
  const ARRAYS = [
    ["Points", 'type="Float32" NumberOfComponents="3"', Float32Array.of(0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3)],
    ["Cells", 'type="Int64" Name="connectivity"', BigInt64Array.of(0n, 1n, 2n, 3n)],
    ["Cells", 'type="Int32" Name="offsets"', Int32Array.of(4)],
    ["Cells", 'type="UInt8" Name="types"', Uint8Array.of(10)],
    ["CellData", 'type="Int16" Name="Material"', Int16Array.of(7)],
  ];
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

  function fileOf(form, isPacked, counts = 'NumberOfPoints="4" NumberOfCells="1"') {
    const appended = [];
    const element = ([, attributes, values]) => {
      if (form === "ascii") return `<DataArray ${attributes} format="ascii">${values.join(" ")}</DataArray>`;
      const data = isPacked ? deflateSync(values) : Buffer.from(values.buffer);
      const parts = [isPacked ? words(1, 32768, values.byteLength, data.length) : words(data.length), data];
      const text = (isPacked ? parts : [Buffer.concat(parts)]).map((part) => part.toString("base64")).join("");
      if (form === "binary") return `<DataArray ${attributes} format="binary">\n ${text}\n</DataArray>`;
      const offset = Buffer.concat(appended).length;
      appended.push(form === "raw" ? Buffer.concat(parts) : Buffer.from(text));
      return `<DataArray ${attributes} format="appended" offset="${offset}"/>`;
    };
    const section = (name) =>
      `<${name}>${ARRAYS.filter(([own]) => own === name)
        .map(element)
        .join("")}</${name}>`;
    const head = `<?xml version="1.0"?><VTKFile type="UnstructuredGrid"${isPacked ? ' compressor="vtkZLibDataCompressor"' : ""}>
<UnstructuredGrid><Piece ${counts}>${["Points", "Cells", "CellData"].map(section).join("")}</Piece></UnstructuredGrid>`;
    const tail = appended.length > 0 ? [`<AppendedData encoding="${form}">\n_`, ...appended, "\n</AppendedData>"] : [];
    return Buffer.concat([head, ...tail, "</VTKFile>"].map((part) => Buffer.from(part)));
  }

  const FORMS = ["ascii", "binary", "raw", "base64"].flatMap((form) => [false, true].map((is) => [form, is]));

  test.each(FORMS)("as %s, deflated: %s", (form, isPacked) => {
    expect(measure(readVtu(fileOf(form, isPacked), "a.vtu").mesh, "Material.7", 3)).toBeCloseTo(1, 12);
  });

  test.each(FORMS)("as %s, deflated: %s, with a count that the data cannot hold", (form, isPacked) => {
    const file = fileOf(form, isPacked, 'NumberOfPoints="90000000" NumberOfCells="1"');
    expect(() => readVtu(file, "a.vtu")).toThrow(/a.vtu, line 2: .*270000000 numbers/);
  });

  test.each([
    ["32", "<a>".repeat(100_000)],
    ["newer fe", "<!-- fe results, format 2 --><VTKFile/>"],
    ["no VTK UnstructuredGrid", "<VTKFile><PolyData/></VTKFile>"],
  ])("refused: %s", (message, text) => {
    expect(() => readVtu(Buffer.from(text), "a.vtu")).toThrow(message);
  });
});
