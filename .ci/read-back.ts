// Writes the files that `read-back` checks into the directory given as the argument.
import { writeFileSync } from "node:fs";
import * as fe from "../packages/mesh/src/index.ts";
import {
  type Frame,
  type ResultField,
  writeGmsh,
  writeMed,
  writePvd,
  writeVtu,
} from "../packages/mesh/src/io/index.ts";

const save = (file: string, bytes: Uint8Array) => writeFileSync(`${process.argv[2]}/${file}`, bytes);

/** The cells of a type that fill the unit line, square or cube, in the group "body". */
function unitMesh(cell: fe.CellType): fe.Mesh {
  const { dimension } = fe.referenceCell(cell);
  if (dimension === 0) {
    return fe.createMesh({ nodes: [[1, 1]], cells: [{ type: cell, nodes: [0] }], cellGroups: { body: [0] } });
  }
  const generate = [fe.line, fe.rectangle, fe.box][dimension - 1];
  return generate({ name: "body", to: new Array(dimension).fill(1), divisions: 2, grading: 3, cell });
}

function fieldOf(name: string, components: string[], count: number, at: (item: number) => number[]): ResultField {
  return { name, components, values: Float64Array.from(Array.from({ length: count }, (_, item) => at(item)).flat()) };
}

function resultOf(mesh: fe.Mesh): Frame {
  const nodeField = (name: string, components: string[], at: (x: number, y: number, z: number) => number[]) =>
    fieldOf(name, components, fe.nodeCount(mesh), (n) =>
      at(mesh.coordinates[3 * n], mesh.coordinates[3 * n + 1], mesh.coordinates[3 * n + 2]),
    );
  const meanX = (cell: number) => {
    const nodes = fe.nodesOf(mesh, cell);
    return [nodes.reduce((sum, node) => sum + mesh.coordinates[3 * node], 0) / nodes.length];
  };
  return {
    nodeFields: [
      nodeField("displacement", ["x", "y"], (x, y, z) => [y + z, -x]),
      nodeField("stress", ["xx", "yy", "zz", "xy", "xz", "yz"], (x, y, z) => [
        x * x,
        y * y,
        z * z,
        x * y,
        x * z,
        y * z,
      ]),
      nodeField('<gap> & "é" 𝜎', ["a<b"], (x) => [x > 1 ? Number.NaN : x]),
    ],
    cellFields: [fieldOf("mean x", [], fe.cellCount(mesh), meanX)],
  };
}

const steps = fe.CELL_TYPES.flatMap((type) =>
  [1, -1].map((sign) => {
    const mesh = fe.mapNodes(unitMesh(type), ([x, y, z]) => [sign * (2 * x + y), 3 * y + z, 5 * z]);
    const [name, frame] = [`${type} ${sign > 0 ? "plain" : "& mirrored"}`, resultOf(mesh)];
    // Backwards, so that a cell's place in the file is not its index.
    save(`${name}.vtu`, writeVtu(mesh, { ...frame, cells: fe.selectCells(mesh, "body").reverse() }));
    save(`${name}.med`, writeMed(mesh, [frame]));
    if (type !== "TRIA7") save(`${name}.msh`, writeGmsh(mesh, [frame]));
    return `${name}.vtu`;
  }),
).map((file, step) => ({ time: step / 10, file }));
save("all.pvd", writePvd(steps));
