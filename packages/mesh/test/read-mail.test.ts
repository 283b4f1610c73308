import { expect, test } from "vitest";
import { cellLabel, nodeLabel, selectNodes } from "../src/index.ts";
import { readMesh } from "../src/io/index.ts";
import { measure, typesIn } from "./support.ts";

const read = (text: string) => readMesh(Buffer.from(text), "a.mail");

const PLATE = `TITRE
  A plate, 3 by 2
FINSF
GROUP_MA NOM = PLATE
  M1
FINSF
COOR_2D  NBOBJ=4
  A 0. 0.   % the origin
  B 3.0D+00, 0
  C +3 .2E1
  D 0 2
FINSF
quad4
  M1 A B
     C D
finsf
SEG2
  EDGE D A
FINSF
GROUP_NO
  TIP B C
FINSF
FIN
Anything may follow.`;

test("sections come in any order, with comments, headers and Fortran's numbers", async () => {
  const mesh = await read(PLATE);
  expect(typesIn(mesh)).toEqual(["QUAD4", "SEG2"]);
  expect(measure(mesh, "PLATE", 2)).toBeCloseTo(6, 12);
  expect(Array.from(selectNodes(mesh, "TIP"), (node) => nodeLabel(mesh, node))).toEqual(["B", "C"]);
  expect(cellLabel(mesh, 1)).toBe("EDGE");
});

test.each([
  ["D 0 2", "C 0 2", 'a.mail, line 11: the node "C" is defined twice'],
  ["D 0 2", "D 0 2,5", 'a.mail, line 11: the node "D" has more than 2 coordinates'],
  ["EDGE D A", "EDGE D E", 'a.mail, line 18: the SEG2 "EDGE" uses the node "E"'],
  ["     C D", "     C", 'the QUAD4 "M1" has 3 nodes rather than 4'],
  ["TIP B C", "TIP B Z", 'a.mail, line 21: the group "TIP" uses the node "Z"'],
  ["quad4", "QUAD12", 'the cell type "QUAD12" is not supported'],
  ["FINSF\nFIN\nAnything may follow.", "", "truncated"],
])("%j written as %j is refused", async (right, wrong, message) => {
  await expect(read(PLATE.replace(right, wrong))).rejects.toThrow(message);
});
