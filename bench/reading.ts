import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { box, type Mesh, nodesOf, selectCells } from "@fe/mesh";
import { readMesh, writeGmsh, writeMed, writeVtu } from "@fe/mesh/io";
import { nodeLines } from "./peers/gmsh-file.ts";
import { inFolder, runProcess } from "./peers/process.ts";

const REPEATS = 5;

const MESHIO = `
import meshio, sys, time
def once():
    start = time.perf_counter()
    mesh = meshio.read(sys.argv[1], sys.argv[2])
    return time.perf_counter() - start, sum(len(block.data) for block in mesh.cells if block.type == "hexahedron")
print(*min(once() for _ in range(${REPEATS})))`;

function deckOf(mesh: Mesh): string {
  const cells = Array.from(selectCells(mesh, "b"), (cell) => [cell, ...nodesOf(mesh, cell)].map((k) => k + 1));
  return `*NODE\n${nodeLines(mesh, ", ").join("\n")}\n*ELEMENT, TYPE=C3D8, ELSET=b\n${cells.map((cell) => cell.join(", ")).join("\n")}\n`;
}

/** Debian's gmsh turns our text into binary. */
function writeBinaryGmsh(mesh: Mesh, folder: string): Uint8Array {
  writeFileSync(join(folder, "text.msh"), writeGmsh(mesh));
  runProcess(folder, ["gmsh", "text.msh", "-save", "-bin", "-format", "msh41", "-o", "binary.msh"]);
  return readFileSync(join(folder, "binary.msh"));
}

/** With the extension, and meshio's name for it. */
const FORMATS: readonly (readonly [string, string, string, (mesh: Mesh, folder: string) => Uint8Array | string])[] = [
  ["Gmsh 4.1, text", "msh", "gmsh", (mesh) => writeGmsh(mesh)],
  ["Gmsh 4.1, binary", "msh", "gmsh", writeBinaryGmsh],
  [".inp", "inp", "abaqus", deckOf],
  ["VTU, compressed", "vtu", "vtu", (mesh) => writeVtu(mesh)],
  ["MED", "med", "med", (mesh) => writeMed(mesh)],
];

/** Reads a graded box in each format, against Debian's meshio. Neither time counts the start of the process. */
export async function benchmarkReading(): Promise<void> {
  const rows = [];
  for (const divisions of [50, 100]) {
    const whole = box({ name: "b", to: [1, 2, 3], divisions, grading: 1.7 });
    for (const [name, extension, format, write] of FORMATS) {
      const row = await inFolder(async (folder) => {
        const path = join(folder, `box.${extension}`);
        writeFileSync(path, write(whole, folder));
        let [seconds, loading, cells] = [Infinity, Infinity, 0];
        for (let repeat = 0; repeat < REPEATS; repeat++) {
          const start = performance.now();
          const bytes = readFileSync(path);
          loading = Math.min(loading, (performance.now() - start) / 1000);
          const mesh = await readMesh(bytes, path);
          seconds = Math.min(seconds, (performance.now() - start) / 1000);
          cells = selectCells(mesh, "b").length;
        }
        const { stdout } = runProcess(folder, ["/usr/bin/python3", "-c", MESHIO, path, format]);
        const [theirs, theirCells] = stdout.trim().split(" ").map(Number);
        if (cells !== theirCells) throw new Error(`${name}: ${cells} cells against ${theirCells}.`);
        const short = (value: number) => Number(value.toPrecision(3));
        return {
          format: name,
          cells,
          "fe s": short(seconds),
          "of which readFile s": short(loading),
          "meshio s": short(theirs),
          ratio: short(theirs / seconds),
        };
      });
      rows.push(row);
    }
  }
  console.table(rows);
}
