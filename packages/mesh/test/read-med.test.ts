import * as h5wasm from "h5wasm";
import { expect, test } from "vitest";
import { cellLabel, nodeLabel, selectNodes } from "../src/index.ts";
import { readMesh } from "../src/io/index.ts";
import { measure, midsideError, rows, sum, typesIn } from "./support.ts";

const { FS } = await h5wasm.ready;

interface Entry {
  readonly data?: Float64Array | Int32Array | Int8Array;
  readonly attributes?: Record<string, number>;
}

/** An HDF5 file with a group or dataset at each path. */
function hdf5(entries: Record<string, Entry>): Uint8Array {
  const file = new h5wasm.File("/test.h5", "w");
  const groups = new Set<string>();
  for (const [path, { data, attributes = {} }] of Object.entries(entries)) {
    const steps = path.split("/");
    for (let depth = 1; depth < steps.length; depth++) {
      const parent = steps.slice(0, depth).join("/");
      if (!groups.has(parent)) file.create_group(parent);
      groups.add(parent);
    }
    const owner = data ? file.create_dataset({ name: path, data }) : file.create_group(path);
    groups.add(path);
    for (const [name, value] of Object.entries(attributes)) owner.create_attribute(name, value, [], "<i");
  }
  file.close();
  return FS.readFile("/test.h5");
}

const groupNames = (...names: string[]) => Int8Array.from(Buffer.from(names.map((name) => name.padEnd(80)).join("")));

/** One cell, whose nodes are `points` in order, in the layout of a version of MED. */
function medFile(version: number, kind: string, points: number[][], more: Record<string, Entry> = {}): Uint8Array {
  const geometry = version < 3 ? "ENS_MAA/m" : "ENS_MAA/m/-0000000000000000001-0000000000000000001";
  const families = version < 3 ? "ENS_MAA/m/FAS" : "FAS/m";
  const columns = points[0].flatMap((_, k) => points.map((point) => point[k]));
  return hdf5({
    "ENS_MAA/m": { attributes: { [version < 3 ? "DIM" : "ESP"]: points[0].length } },
    [`${geometry}/NOE/COO`]: { data: Float64Array.from(columns), attributes: { NBR: points.length } },
    [`${geometry}/NOE/NUM`]: { data: Int32Array.from(points, (_, n) => 100 - n) },
    [`${geometry}/NOE/FAM`]: { data: Int32Array.from(points, (_, n) => (n === 1 ? 2 : 0)) },
    [`${geometry}/MAI/${kind}/NOD`]: { data: Int32Array.from(points, (_, n) => n + 1), attributes: { NBR: 1 } },
    [`${geometry}/MAI/${kind}/FAM`]: { data: Int32Array.of(-1) },
    [`${families}/ELEME/F1`]: { attributes: { NUM: -1 } },
    [`${families}/ELEME/F1/GRO/NOM`]: { data: groupNames("cell", "pièce 1") },
    [`${families}/NOEUD/F2`]: { attributes: { NUM: 2 } },
    [`${families}/NOEUD/F2/GRO/NOM`]: { data: groupNames("tip") },
    ...more,
  });
}

const TRIANGLE = rows([0, 0, 3, 0, 0, 2], 2);

test.each([2.3, 4])("MED %d gives groups and numbers", async (version) => {
  const mesh = await readMesh(medFile(version, "TR3", TRIANGLE), "a.MED");
  expect([...mesh.cellGroups.keys()]).toEqual(["cell", "pièce 1"]);
  expect(measure(mesh, "pièce 1", 2)).toBeCloseTo(3, 12);
  expect(Array.from(selectNodes(mesh, "tip"), (node) => nodeLabel(mesh, node))).toEqual(["99"]);
  expect(cellLabel(mesh, 0)).toBe("1");
});

// MED's bases run clockwise as seen from the rest of the cell. Further nodes are given by their corners, from 1.
const PRISM = [0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 1, 0, 1];
const CUBE = [0, 0, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 0, 1];
test.each([
  ["T10", "TETRA10", 1 / 6, PRISM.slice(0, 12), "12 23 31 14 24 34"],
  ["P13", "PYRAM13", 1 / 3, CUBE.slice(0, 15), "12 23 34 41 15 25 35 45"],
  ["P15", "PENTA15", 1 / 2, PRISM, "12 23 31 45 56 64 14 25 36"],
  ["P18", "PENTA18", 1 / 2, PRISM, "12 23 31 45 56 64 14 25 36 1254 2365 1364"],
  ["H20", "HEXA20", 1, CUBE, "12 23 34 41 56 67 78 85 15 26 37 48"],
  ["H27", "HEXA27", 1, CUBE, "12 23 34 41 56 67 78 85 15 26 37 48 1234 1265 2376 3487 4158 5678 12345678"],
])("%s is a %s with a positive volume", async (kind, type, volume, coordinates, between) => {
  const corners = rows(coordinates, 3);
  const others = between
    .split(" ")
    .map((word) => [0, 1, 2].map((k) => sum(Array.from(word, (a) => corners[Number(a) - 1][k])) / word.length));
  const mesh = await readMesh(medFile(4, kind, [...corners, ...others]), "a.med");
  expect(typesIn(mesh)).toEqual([type]);
  expect(midsideError(mesh)).toBeLessThan(1e-14);
  expect(measure(mesh, "cell", 3)).toBeCloseTo(volume, 12);
});

test.each<[string, () => Uint8Array]>([
  ["the file is truncated or damaged", () => medFile(4, "TR3", TRIANGLE).slice(0, 3000)],
  ["the file is truncated or damaged, or is not MED", () => Buffer.from("Some text")],
  ["the file holds no MED mesh", () => hdf5({ other: {} })],
  ['the file holds several meshes ("m", "n")', () => medFile(4, "TR3", TRIANGLE, { "ENS_MAA/n": {} })],
  ['cells of the MED type "POG" are not supported', () => medFile(4, "POG", TRIANGLE)],
  [
    "cell 1 uses node 9",
    () => medFile(2.3, "TR3", TRIANGLE, { "ENS_MAA/m/MAI/TR3/NOD": { data: Int32Array.of(1, 2, 9) } }),
  ],
])("refused: %s", async (cause, bytes) => {
  await expect(readMesh(bytes(), "a.med")).rejects.toThrow(`a.med: ${cause}`);
});
