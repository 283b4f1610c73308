export { writeGmsh } from "./gmsh/write-gmsh.ts";
export { writeMed } from "./med/write-med.ts";
export { type ReadOptions, readMesh } from "./read-mesh.ts";
export type { Field, Frame } from "./results.ts";
export { formatOf } from "./signature.ts";
export { readPvd } from "./vtk/read-pvd.ts";
export { type Grid, readVtu } from "./vtk/read-vtu.ts";
export { writePvd } from "./vtk/write-pvd.ts";
export { type VtuOptions, writeVtu } from "./vtk/write-vtu.ts";
