export { writeGmsh } from "./gmsh/write-gmsh.ts";
export { writeMed } from "./med/write-med.ts";
export { type ReadOptions, readMesh } from "./read-mesh.ts";
export type { Frame, ResultField } from "./results.ts";
export { formatOf } from "./signature.ts";
export { readPvd } from "./vtk/read-pvd.ts";
export { readVtu, type VtuContent } from "./vtk/read-vtu.ts";
export { writePvd } from "./vtk/write-pvd.ts";
export { type VtuOptions, writeVtu } from "./vtk/write-vtu.ts";
