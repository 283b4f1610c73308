import { expect, test } from "vitest";
import { createMesh, extent, join, MeshError, type Selection, selectCells, selectNodes } from "../src/index.ts";
import { cellsAtNodes, cellsBehind } from "../src/internal.ts";
import { rows } from "./support.ts";

// 3 - 4 - 5    The right square is numbered clockwise.
// |   |   |    Node 6 lies on node 0, and node 7 far away; no cell uses them.
// 0 - 1 - 2
const mesh = createMesh({
  nodes: rows([0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 0, 1e9, 0], 2),
  cells: [
    { type: "QUAD4", nodes: [0, 1, 4, 3] },
    { type: "QUAD4", nodes: [1, 4, 5, 2] },
    { type: "SEG2", nodes: [1, 0] },
    { type: "SEG2", nodes: [1, 2] },
    { type: "SEG2", nodes: [1, 4] },
    { type: "SEG2", nodes: [0, 4] },
  ],
  cellGroups: { left: [2, 0, 0], right: [1], base: [2, 3] },
  nodeGroups: { base: [1], tip: [5] },
});

test.each<[Selection, number[], number[]]>([
  ["left", [0, 1, 3, 4], [0, 2]],
  ["base", [1], [2, 3]],
  [
    ["tip", "left"],
    [0, 1, 3, 4, 5],
    [0, 2],
  ],
  [{ of: "right", except: ["left"] }, [2, 5], [1]],
  [{ all: true, except: "left" }, [2, 5, 6, 7], [1, 3, 4, 5]],
  [{ at: [0, 1e-6] }, [0], []],
  [{ at: rows([2, 1, 1, 0], 2) }, [1, 5], []],
])("%j selects its nodes and cells", (selection, nodes, cells) => {
  expect([...selectNodes(mesh, selection)]).toEqual(nodes);
  expect([...selectCells(mesh, selection)]).toEqual(cells);
});

test("cells can be narrowed to a dimension, and stray nodes add nothing to the extent", () => {
  expect([...selectCells(mesh, "left", 1)]).toEqual([2]);
  expect(extent(mesh)).toBe(2);
});

test("coincident nodes are told apart by their group", () => {
  const twice = join([mesh, { ...mesh, cellGroups: new Map([["copy", Int32Array.of(0)]]) }]);
  expect(() => selectNodes(twice, { at: [1, 1] })).toThrow("2 nodes lie at [1, 1]");
  expect([...selectNodes(twice, { at: [1, 1], of: "copy" })]).toEqual([12]);
});

test("faces know the cells behind them, mirrored ones too", () => {
  const solids = Int32Array.of(0, 1);
  const { count, cell, outward } = cellsBehind(mesh, Int32Array.of(2, 3, 4, 5), solids);
  expect([...count]).toEqual([1, 1, 2, 0]);
  expect([...cell]).toEqual([0, 1, 0, -1]);
  expect([...outward]).toEqual([-1, 1, 1, 0]);
  const { offsets, cells } = cellsAtNodes(mesh, solids);
  expect([...cells.subarray(offsets[4], offsets[5])]).toEqual([0, 1]);
});

test.each<[string, () => unknown]>([
  ['no group "rihgt". Did you mean "right"?', () => selectCells(mesh, "rihgt")],
  ["No node lies at [2, 1.1]. The nearest is node 6", () => selectNodes(mesh, { at: [2, 1.1] })],
  ["is not a selection", () => selectNodes(mesh, {} as never)],
  ["cells[0] has 1 nodes", () => createMesh({ nodes: [[0, 0]], cells: [{ type: "SEG2", nodes: [0] }] })],
  ["refers to node 1", () => createMesh({ nodes: [[0, 0]], cells: [{ type: "POI1", nodes: [1] }] })],
])("refused: %s", (message, call) => {
  expect(call).toThrow(MeshError);
  expect(call).toThrow(message);
});
