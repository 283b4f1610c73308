import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addNodeGroup, box, cellCount, cellOf, MeshError, nodeCount, nodesOf } from "../src/index.ts";
import { readMesh, writeGmsh, writeMed, writeVtu } from "../src/io/index.ts";
import { mutated, ROUNDS } from "./mutations.ts";

const folder = join(import.meta.dirname, "fixtures");
const cube = addNodeGroup(box({ name: "b", to: [1, 1, 1], divisions: 1 }), { name: "n", where: ([x]) => x > 0 });
const FILES = {
  ...Object.fromEntries(
    readdirSync(folder)
      .filter((name) => !name.endsWith(".geo"))
      .map((name) => [name, readFileSync(join(folder, name))]),
  ),
  "ours.msh": writeGmsh(cube),
  "ours.vtu": writeVtu(cube),
  "ours.med": writeMed(cube),
};

function isSound(mesh) {
  const within = (count) => (members) => members.every((member) => member >= 0 && member < count);
  return (
    mesh.coordinates.every(Number.isFinite) &&
    mesh.cellTypes.every((_, cell) => nodesOf(mesh, cell).length === cellOf(mesh, cell).nodeCount) &&
    [mesh.cellNodes, ...mesh.nodeGroups.values()].every(within(nodeCount(mesh))) &&
    [...mesh.cellGroups.values()].every(within(cellCount(mesh)))
  );
}

test.each(Object.keys(FILES))("%s, damaged, gives a sound mesh or an error that names it", async (name) => {
  // The HDF5 library outlasts only so many errors.
  const rounds = name.endsWith(".med") ? Math.min(ROUNDS, 3000) : ROUNDS;
  const faults = [];
  for (let seed = 0; seed < rounds; seed++) {
    const fault = await readMesh(mutated(FILES[name], seed), name).then(
      (mesh) => !isSound(mesh) && "an unsound mesh",
      (error) => !(error instanceof MeshError && error.message.startsWith(name)) && error.stack,
    );
    if (fault) faults.push(`seed ${seed}: ${fault}`);
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(isSound(await readMesh(FILES[name], name))).toBe(true);
});
